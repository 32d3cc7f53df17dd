#include "session/census.h"

#include <stdlib.h>

rc_census rc_census_of(rc_pool *pool, const rc_formula *formula) {
    rc_census census = {.pool = pool};
    rc_cursor cursor = rc_formula_walk(formula, rc_formula_constraints(formula));
    for (rc_constraint constraint; rc_cursor_next(&cursor, &constraint);)
        rc_push(pool, census.entries, (rc_census_entry){.constraint = constraint});
    return census;
}

size_t rc_clause_length(const int32_t *clause, const int32_t *end) {
    const int32_t *at = clause;
    while (at < end && *at != 0)
        at++;
    return (size_t)(at - clause);
}

static int compare_literals(const void *a, const void *b) {
    int32_t left = *(const int32_t *)a, right = *(const int32_t *)b;
    return abs(left) != abs(right) ? abs(left) - abs(right) : (left > right) - (left < right);
}

/* As the store keeps it. Valid until the next call. */
static rc_constraint normal_form(rc_census *census, rc_constraint_kind kind, const int32_t *literals,
                                 size_t size) {
    rc_reserve(census->pool, census->normal, size + 1);
    rc_assign(census->pool, census->normal, literals, size);
    int32_t *sorted = census->normal.items;
    qsort(sorted, size, sizeof *sorted, compare_literals);
    uint32_t kept = 0;
    for (size_t i = 0; i < size; i++)
        if (kind == RC_XOR || kept == 0 || sorted[kept - 1] != sorted[i])
            sorted[kept++] = sorted[i];
    return (rc_constraint){.kind = kind, .size = kept, .literals = sorted};
}

static rc_slice bytes_of(rc_constraint constraint) {
    return (rc_slice){(const char *)constraint.literals, constraint.size * sizeof *constraint.literals};
}

void rc_census_add(rc_census *census, rc_constraint_kind kind, const int32_t *literals, size_t size) {
    rc_constraint constraint = normal_form(census, kind, literals, size);
    constraint.literals = rc_duplicate(census->pool, constraint.literals, constraint.size, sizeof *literals);
    rc_push(census->pool, census->entries, (rc_census_entry){.constraint = constraint});
}

static void index_entries(rc_census *census) {
    for (; census->indexed < census->entries.size; census->indexed++) {
        rc_census_entry *entry = &census->entries.items[census->indexed];
        struct rc_census_index *index = &census->of_kind[entry->constraint.kind];
        uint32_t content = rc_symbols_add(census->pool, &index->contents, bytes_of(entry->constraint));
        if (content == index->newest.size)
            rc_push(census->pool, index->newest, 0);
        entry->older = index->newest.items[content];
        index->newest.items[content] = (uint32_t)census->indexed + 1;
    }
}

bool rc_census_take(rc_census *census, rc_constraint_kind kind, const int32_t *literals, size_t size) {
    index_entries(census);
    struct rc_census_index *index = &census->of_kind[kind];
    uint32_t content = rc_symbols_find(&index->contents, bytes_of(normal_form(census, kind, literals, size)));
    if (content == RC_NO_SYMBOL || index->newest.items[content] == 0)
        return false;
    rc_census_entry *entry = &census->entries.items[index->newest.items[content] - 1];
    index->newest.items[content] = entry->older;
    entry->taken = true;
    return true;
}
