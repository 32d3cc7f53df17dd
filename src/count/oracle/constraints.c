#include "count/oracle/constraints.h"

#include <stdlib.h>

enum { LONGEST_XOR_AS_CLAUSES = 4, FEW_CONSTRAINTS = 64, SCOPES_CONSIDERED = 64 };

static int by_original_number(const void *a, const void *b, void *numbering) {
    int32_t left = rc_numbering_original(numbering, *(const uint32_t *)a);
    int32_t right = rc_numbering_original(numbering, *(const uint32_t *)b);
    return (left > right) - (left < right);
}

void rc_numbering_sort(const rc_numbering *numbering, rc_u32s *variables) {
    if (variables->size > 1)
        qsort_r(variables->items, variables->size, sizeof *variables->items, by_original_number,
                (void *)numbering);
}

/* A clause with both literals of a variable always holds, and such a term never does: both say nothing. */
static void read_clause(rc_pool *pool, rc_cnf *cnf, rc_numbering *numbering, const rc_constraint *clause) {
    for (uint32_t i = 1; i < clause->size; i++)
        if (clause->literals[i] == -clause->literals[i - 1])
            return;
    rc_reserve(pool, cnf->literals, cnf->literals.size + clause->size);
    for (uint32_t i = 0; i < clause->size; i++)
        cnf->literals.items[cnf->literals.size++] = rc_numbering_literal(numbering, clause->literals[i]);
    rc_cnf_end_clause(pool, cnf);
}

/* One clause against each assignment of the wrong parity. */
static void spell_out(rc_pool *pool, rc_cnf *cnf, rc_lits variables, bool odd) {
    for (unsigned assignment = 0; assignment < 1U << variables.size; assignment++) {
        if (__builtin_parity(assignment) == odd)
            continue;
        for (size_t i = 0; i < variables.size; i++)
            rc_push(pool, cnf->literals, variables.items[i] + (assignment >> i & 1));
        rc_cnf_end_clause(pool, cnf);
    }
}

static void read_xor(rc_pool *pool, rc_constraints *constraints, rc_numbering *numbering,
                     const rc_constraint *parity) {
    rc_u32s *literals = &constraints->xors.literals;
    rc_reserve(pool, *literals, literals->size + parity->size + 1);
    rc_lit *variables = literals->items + literals->size;
    size_t size = 0;
    bool odd = true;
    for (uint32_t i = 0; i < parity->size; i++) {
        odd ^= parity->literals[i] < 0;
        rc_lit positive = rc_numbering_literal(numbering, abs(parity->literals[i]));
        if (size > 0 && variables[size - 1] == positive)
            size--;
        else
            variables[size++] = positive;
    }
    if (size <= LONGEST_XOR_AS_CLAUSES) {
        spell_out(pool, &constraints->clauses, (rc_lits){variables, size}, odd);
        return;
    }
    variables[0] += !odd;
    literals->size += size;
    rc_cnf_end_clause(pool, &constraints->xors);
}

void rc_constraints_read(rc_pool *pool, rc_constraints *constraints, rc_numbering *numbering,
                         const rc_formula *formula, const rc_ranges *ids) {
    size_t count = rc_ranges_count(ids);
    rc_reserve(pool, constraints->clauses.ends, constraints->clauses.ends.size + count);
    rc_reserve(pool, constraints->clauses.literals, constraints->clauses.literals.size + 3 * count);
    rc_cursor cursor = rc_formula_walk(formula, ids);
    for (rc_constraint constraint; rc_cursor_next(&cursor, &constraint);)
        if (constraint.kind == RC_XOR)
            read_xor(pool, constraints, numbering, &constraint);
        else
            read_clause(pool, &constraints->clauses, numbering, &constraint);
}

void rc_constraints_mention(rc_pool *pool, const rc_constraints *constraints, rc_bitset *variables) {
    const rc_u32s *lists[] = {&constraints->clauses.literals, &constraints->xors.literals};
    for (size_t i = 0; i < RC_COUNT_OF(lists); i++)
        for (size_t j = 0; j < lists[i]->size; j++)
            rc_bitset_add(pool, variables, rc_lit_variable(lists[i]->items[j]));
}

const rc_ranges *rc_constraints_lasting(const rc_formula *formula) {
    const rc_ranges *now = rc_formula_constraints(formula);
    uint64_t count = rc_ranges_count(now);
    size_t scopes = rc_formula_scopes(formula);
    for (size_t scope = scopes - RC_MIN(scopes, SCOPES_CONSIDERED); scope < scopes; scope++) {
        const rc_ranges *then = rc_formula_constraints_at(formula, scope);
        uint64_t kept = rc_ranges_count(then);
        if (!rc_formula_is_dnf(formula) && count <= kept + RC_MIN(kept, FEW_CONSTRAINTS + kept / 32) &&
            rc_ranges_include(now, then))
            return then;
    }
    return now;
}
