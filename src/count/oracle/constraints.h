/* Constraints of the store as the hashing engine holds them: over its own dense variables, with no variable
 * twice, without those that say nothing, and with short XORs as clauses. */
#ifndef RC_COUNT_ORACLE_CONSTRAINTS_H
#define RC_COUNT_ORACLE_CONSTRAINTS_H

#include "base/bits.h"
#include "base/renumber.h"
#include "formula/formula.h"
#include "sat/cnf.h"

/* A variable keeps its dense number for the engine's life. */
typedef struct rc_numbering {
    rc_pool *pool;
    rc_renumbering table;
} rc_numbering;

static inline uint32_t rc_numbering_size(const rc_numbering *numbering) {
    return (uint32_t)numbering->table.variables.size;
}

static inline int32_t rc_numbering_original(const rc_numbering *numbering, uint32_t variable) {
    return numbering->table.variables.items[variable];
}

static inline rc_lit rc_numbering_literal(rc_numbering *numbering, int32_t literal) {
    int32_t variable = literal < 0 ? -literal : literal;
    uint32_t index = rc_renumbering_find(&numbering->table, variable);
    if (index == RC_UNNUMBERED)
        index = rc_renumbering_add(numbering->pool, &numbering->table, variable);
    return rc_lit_of(index, literal < 0);
}

/* Sorts dense variables by the numbers that the user knows them by. */
void rc_numbering_sort(const rc_numbering *numbering, rc_u32s *variables);

typedef struct rc_constraints {
    rc_cnf clauses; /* or the terms of a DNF formula */
    rc_cnf xors;    /* an odd number of the literals is true */
} rc_constraints;

/* Appends the constraints with these ids. */
void rc_constraints_read(rc_pool *pool, rc_constraints *constraints, rc_numbering *numbering,
                         const rc_formula *formula, const rc_ranges *ids);

void rc_constraints_mention(rc_pool *pool, const rc_constraints *constraints, rc_bitset *variables);

/* The constraints in force that are likely to outlast the open scopes: those of the outermost scope to
 * which little has been added since, and nothing removed. What is slow to build is built for these. */
const rc_ranges *rc_constraints_lasting(const rc_formula *formula);

#endif
