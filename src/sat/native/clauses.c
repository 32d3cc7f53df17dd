/* The clause arena: storing, watching, forgetting and compacting. */
#include "base/error.h"
#include "sat/native/solver.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_ARENA = 1 << 30, KEPT_GLUE = 2, USEFUL_GLUE = 6, LARGEST_GLUE = 1 << 20 };

static void watch(rc_native *solver, uint32_t place) {
    const native_clause *clause = native_clause_at(solver, place);
    for (int i = 0; i < 2; i++)
        native_watch_add(solver, clause->literals[i],
                         (native_watch){clause->literals[1 - i], clause->size == 2, clause->temporary,
                                        place & (LARGEST_ARENA - 1U)});
    if (clause->learned)
        rc_push(solver->pool, solver->learned, place);
    if (clause->temporary)
        rc_push(solver->pool, solver->temporaries, place);
}

uint32_t rc_native_store(rc_native *solver, rc_lits literals, uint32_t glue, bool temporary) {
    size_t place = solver->arena.size;
    size_t end = place + CLAUSE_HEADER_WORDS + literals.size;
    if (end > LARGEST_ARENA)
        rc_fail(RECOUNT_ERROR_MEMORY, "the SAT solver's clauses take more than 4 GiB");
    rc_reserve(solver->pool, solver->arena, end);
    solver->arena.size = end;
    native_clause *clause = native_clause_at(solver, (uint32_t)place);
    *clause = (native_clause){.size = (uint32_t)literals.size,
                              .glue = RC_MIN(glue, LARGEST_GLUE) & (2 * LARGEST_GLUE - 1U),
                              .used = 1,
                              .learned = glue > 0,
                              .temporary = temporary};
    for (size_t i = 0; i < literals.size; i++)
        clause->literals[i] = literals.items[i];
    watch(solver, (uint32_t)place);
    return (uint32_t)place;
}

/* Clauses move, so this runs only where no reason is needed again: at the cell's level or below. */
static void compact(rc_native *solver) {
    for (size_t i = 0; i < solver->watches.size; i++)
        solver->watches.items[i].size = 0;
    solver->learned.size = solver->temporaries.size = 0;
    size_t kept = 0;
    for (size_t place = 0, words; place < solver->arena.size; place += words) {
        const native_clause *clause = native_clause_at(solver, (uint32_t)place);
        words = CLAUSE_HEADER_WORDS + clause->size;
        if (clause->garbage)
            continue;
        if (kept != place)
            memmove(solver->arena.items + kept, clause, words * sizeof(uint32_t));
        watch(solver, (uint32_t)kept);
        kept += words;
    }
    solver->work += solver->arena.size / 4;
    solver->arena.size = kept;
    solver->wasted = 0;
}

static void unwatch_temporaries(rc_native *solver, rc_lit literal) {
    native_watches *list = &solver->watches.items[literal];
    uint32_t kept = 0;
    for (uint32_t i = 0; i < list->size; i++)
        if (!list->items[i].temporary)
            list->items[kept++] = list->items[i];
    solver->work += 1 + list->size / 8;
    list->size = kept;
}

void rc_native_drop_temporaries(rc_native *solver) {
    uint8_t *marks = solver->marks.items;
    for (size_t i = 0; i < solver->temporaries.size; i++) {
        native_clause *clause = native_clause_at(solver, solver->temporaries.items[i]);
        clause->garbage = true;
        solver->wasted += CLAUSE_HEADER_WORDS + clause->size;
        for (int j = 0; j < 2; j++) {
            uint32_t variable = rc_lit_variable(clause->literals[j]);
            if (!marks[variable])
                rc_push(solver->pool, solver->marked, variable);
            marks[variable] = 1;
        }
    }
    solver->temporaries.size = 0;
    while (solver->marked.size > 0) {
        uint32_t variable = rc_pop(solver->marked);
        marks[variable] = 0;
        unwatch_temporaries(solver, rc_lit_of(variable, false));
        unwatch_temporaries(solver, rc_lit_of(variable, true));
    }
    if (solver->wasted > solver->arena.size / 4 * 3)
        compact(solver);
}

static int by_falling_badness(const void *a, const void *b) {
    uint64_t left = *(const uint64_t *)a;
    uint64_t right = *(const uint64_t *)b;
    return (left < right) - (left > right);
}

void rc_native_forget_lemmas(rc_native *solver) {
    uint64_t *candidates = rc_new(solver->pool, uint64_t, solver->learned.size);
    size_t count = 0;
    for (size_t i = 0; i < solver->learned.size; i++) {
        native_clause *clause = native_clause_at(solver, solver->learned.items[i]);
        bool recent = clause->used > (clause->glue <= USEFUL_GLUE ? 0 : 1);
        clause->used = clause->used > 1;
        if (clause->garbage || clause->glue <= KEPT_GLUE || (recent && clause->glue <= USEFUL_GLUE))
            continue;
        uint64_t badness = (uint64_t)!recent << 30 | RC_MIN((uint64_t)clause->glue, 1023) << 20 |
                           RC_MIN(clause->size, LARGEST_GLUE - 1U);
        candidates[count++] = badness << 32 | (UINT32_MAX - solver->learned.items[i]);
    }
    qsort(candidates, count, sizeof *candidates, by_falling_badness);
    for (size_t i = 0; i < count / 4 * 3; i++)
        native_clause_at(solver, UINT32_MAX - (uint32_t)candidates[i])->garbage = true;
    rc_free(candidates);
    compact(solver);
}
