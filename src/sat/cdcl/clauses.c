/* The clause database: one arena, in which lemmas are kept in three tiers by their glue (Audemard and Simon,
 * IJCAI 2009; Oh, SAT 2015). Those of the first tier stay, those of the second while conflicts use them, and
 * of the rest each reduction drops the worst. A lemma follows from the other clauses, so any may go. */
#include "sat/cdcl/state.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

void rc_cdcl_attach(rc_solver *solver, uint32_t place) {
    const cdcl_clause *clause = cdcl_clause_at(solver, place);
    for (int i = 0; i < 2; i++)
        cdcl_watch_add(solver, clause->literals[i],
                       (cdcl_watch){clause->literals[1 - i], clause->size == 2, clause->scope > 0,
                                    place & (ARENA_WORDS - 1U)});
}

void rc_cdcl_detach(rc_solver *solver, uint32_t place) {
    for (int i = 0; i < 2; i++) {
        cdcl_watches *list = &solver->watches.items[cdcl_clause_at(solver, place)->literals[i]];
        uint32_t position = 0;
        for (; list->items[position].clause != place; position++)
            assert(position + 1 < list->size);
        list->items[position] = list->items[--list->size];
        solver->ticks->spent += position / 4;
    }
}

static void enlist(rc_solver *solver, uint32_t place) {
    const cdcl_clause *clause = cdcl_clause_at(solver, place);
    rc_cdcl_attach(solver, place);
    if (clause->glue > 0)
        rc_push(solver->pool, solver->lemmas, place);
    if (clause->scope > 0)
        rc_push(solver->pool, solver->scoped, place);
}

uint32_t rc_cdcl_store(rc_solver *solver, rc_lits literals, uint32_t glue, uint32_t scope) {
    assert(literals.size >= 2 && scope <= solver->root);
    size_t place = solver->arena.size;
    size_t end = place + HEADER_WORDS + literals.size;
    if (end > ARENA_WORDS)
        rc_fail(RECOUNT_ERROR_MEMORY, "the SAT solver's clauses take more than 4 GiB");
    rc_reserve(solver->pool, solver->arena, end);
    solver->arena.size = end;
    cdcl_clause *clause = cdcl_clause_at(solver, place);
    *clause = (cdcl_clause){.size = (uint32_t)literals.size,
                            .scope = scope & MOST_SCOPES,
                            .glue = RC_MIN(glue, MOST_GLUE) & MOST_GLUE,
                            .used = 1};
    for (size_t i = 0; i < literals.size; i++)
        clause->literals[i] = literals.items[i];
    enlist(solver, (uint32_t)place);
    return (uint32_t)place;
}

/* The caller sees to its watches. */
void rc_cdcl_discard(rc_solver *solver, cdcl_clause *clause) {
    assert(!clause->locked);
    solver->wasted += clause->garbage ? 0 : HEADER_WORDS + clause->size;
    clause->garbage = true;
}

/* The literal that a clause implied is one of its watched ones. */
static void move_reason(rc_solver *solver, cdcl_clause *clause, uint32_t place) {
    rc_lit implied = clause->literals[solver->values.items[clause->literals[0]] < 0];
    assert(solver->values.items[implied] > 0);
    solver->variables.items[rc_lit_variable(implied)].reason = place;
    clause->locked = false;
}

/* The reasons of root literals are never read again, so only locked ones are kept up to date. */
static void compact(rc_solver *solver) {
    for (size_t i = 0; i < solver->watches.size; i++)
        solver->watches.items[i].size = 0;
    solver->lemmas.size = solver->scoped.size = 0;
    size_t kept = 0;
    for (size_t place = 0, words; place < solver->arena.size; place += words) {
        cdcl_clause *clause = cdcl_clause_at(solver, place);
        words = HEADER_WORDS + clause->size;
        if (clause->garbage)
            continue;
        if (clause->locked)
            move_reason(solver, clause, (uint32_t)kept);
        if (kept != place)
            memmove(solver->arena.items + kept, clause, words * sizeof(uint32_t));
        enlist(solver, (uint32_t)kept);
        kept += words;
    }
    solver->ticks->spent += solver->arena.size + solver->watches.size / 2;
    solver->arena.size = kept;
    solver->wasted = 0;
}

static void unwatch_garbage(rc_solver *solver, rc_lit literal) {
    cdcl_watches *list = &solver->watches.items[literal];
    uint32_t kept = 0;
    for (uint32_t i = 0; i < list->size; i++)
        if (!list->items[i].scoped ||
            (solver->root > 0 && !cdcl_clause_at(solver, list->items[i].clause)->garbage))
            list->items[kept++] = list->items[i];
    solver->ticks->spent += 4 + list->size / 2;
    list->size = kept;
}

void rc_cdcl_drop_closed_scopes(rc_solver *solver) {
    size_t kept = 0;
    for (size_t i = 0; i < solver->scoped.size; i++) {
        cdcl_clause *clause = cdcl_clause_at(solver, solver->scoped.items[i]);
        if (clause->scope <= solver->root) {
            solver->scoped.items[kept++] = solver->scoped.items[i];
            continue;
        }
        rc_cdcl_discard(solver, clause);
        cdcl_mark(solver, rc_lit_variable(clause->literals[0]), 1);
        cdcl_mark(solver, rc_lit_variable(clause->literals[1]), 1);
    }
    solver->ticks->spent += solver->scoped.size;
    solver->scoped.size = kept;
    for (size_t i = 0; i < 2 * solver->marked.size; i++)
        unwatch_garbage(solver, rc_lit_of(solver->marked.items[i / 2], i % 2));
    cdcl_unmark(solver);
    if (solver->wasted > solver->arena.size / 4 * 3)
        compact(solver);
}

static void lock_reasons(rc_solver *solver) {
    for (size_t i = 0; i < solver->trail.size; i++) {
        cdcl_variable variable = solver->variables.items[rc_lit_variable(solver->trail.items[i])];
        if (variable.level > solver->root && variable.reason < ROW_REASON)
            cdcl_clause_at(solver, variable.reason)->locked = true;
    }
}

/* Sorts first those that are unused, then of high glue, then long, then old. */
static uint64_t usefulness(const cdcl_clause *clause, bool recent, uint32_t place) {
    enum { LONGEST = (1 << 20) - 1 };
    uint64_t rank = (uint64_t)recent << 30 | (uint64_t)(MOST_GLUE - clause->glue) << 20 |
                    (LONGEST - RC_MIN(clause->size, LONGEST));
    return rank << 32 | place;
}

void rc_cdcl_reduce(rc_solver *solver) {
    const rc_tuning *tuning = solver->ticks->tuning;
    uint64_t *candidates = rc_new(solver->pool, uint64_t, solver->lemmas.size);
    size_t count = 0;
    lock_reasons(solver);
    for (size_t i = 0; i < solver->lemmas.size; i++) {
        cdcl_clause *clause = cdcl_clause_at(solver, solver->lemmas.items[i]);
        bool tier2 = clause->glue <= tuning->tier2_glue;
        bool recent = clause->used > !tier2;
        clause->used = clause->used > 1;
        if (!clause->garbage && !clause->locked && clause->glue > tuning->tier1_glue && !(recent && tier2))
            candidates[count++] = usefulness(clause, recent, solver->lemmas.items[i]);
    }
    rc_u64s_sort(candidates, count);
    for (size_t i = 0; i < count * tuning->reduce_percent / 100; i++)
        rc_cdcl_discard(solver, cdcl_clause_at(solver, (uint32_t)candidates[i]));
    rc_free(candidates);
    compact(solver);
    RC_TRACE("%zu lemmas stay", solver->lemmas.size);
    solver->next_reduction =
        solver->conflicts + (uint64_t)((double)tuning->reduce_interval * sqrt((double)++solver->reductions));
}
