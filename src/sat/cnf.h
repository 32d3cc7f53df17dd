/* Clauses over dense variables 0, 1, 2, ..., in one array. A zeroed list is empty. */
#ifndef RC_SAT_CNF_H
#define RC_SAT_CNF_H

#include "base/lists.h"

#include <stdbool.h>

/* Twice the variable, plus 1 if negated. */
typedef uint32_t rc_lit;

static inline rc_lit rc_lit_of(uint32_t variable, bool negated) { return 2 * variable + negated; }
static inline uint32_t rc_lit_variable(rc_lit literal) { return literal >> 1; }
static inline bool rc_lit_negated(rc_lit literal) { return literal & 1; }
static inline rc_lit rc_lit_not(rc_lit literal) { return literal ^ 1; }

/* Where a literal is true among 64 assignments, given the same for each variable. */
static inline uint64_t rc_lit_lanes(const uint64_t *lanes, rc_lit literal) {
    return lanes[rc_lit_variable(literal)] ^ -(uint64_t)rc_lit_negated(literal);
}

/* As in DIMACS, where variable 0 is called 1. */
static inline int32_t rc_lit_dimacs(rc_lit literal) {
    int32_t variable = (int32_t)rc_lit_variable(literal) + 1;
    return rc_lit_negated(literal) ? -variable : variable;
}

typedef struct rc_lits {
    const rc_lit *items;
    size_t size;
} rc_lits;

static inline rc_lits rc_lits_of(const rc_u32s *literals) {
    return (rc_lits){literals->items, literals->size};
}

typedef struct rc_cnf {
    rc_u32s literals;
    rc_u32s ends; /* of each clause, in `literals` */
} rc_cnf;

static inline size_t rc_cnf_size(const rc_cnf *cnf) { return cnf->ends.size; }

static inline rc_lits rc_cnf_clause(const rc_cnf *cnf, size_t index) {
    uint32_t start = index > 0 ? cnf->ends.items[index - 1] : 0;
    return (rc_lits){start > 0 ? cnf->literals.items + start : cnf->literals.items,
                     cnf->ends.items[index] - start};
}

/* Closes the clause of the literals pushed since the last one. */
static inline void rc_cnf_end_clause(rc_pool *pool, rc_cnf *cnf) {
    rc_push(pool, cnf->ends, (uint32_t)cnf->literals.size);
}

static inline void rc_cnf_add(rc_pool *pool, rc_cnf *cnf, const rc_lit *literals, size_t size) {
    rc_reserve(pool, cnf->literals, cnf->literals.size + size);
    for (size_t i = 0; i < size; i++)
        cnf->literals.items[cnf->literals.size++] = literals[i];
    rc_cnf_end_clause(pool, cnf);
}

/* An XOR of n literals takes 2^(n-1) clauses. */
enum { RC_LONGEST_XOR_AS_CLAUSES = 4 };

/* Adds one clause against each assignment that makes an even number of a few literals true. */
void rc_cnf_add_xor(rc_pool *pool, rc_cnf *cnf, rc_lits literals);

static inline void rc_cnf_clear(rc_cnf *cnf) { cnf->literals.size = cnf->ends.size = 0; }

static inline void rc_cnf_release(rc_cnf *cnf) {
    rc_release(cnf->literals);
    rc_release(cnf->ends);
}

/* For each literal, the clauses that have it. */
rc_lists rc_cnf_occurrences(rc_pool *pool, const rc_cnf *cnf, uint32_t variables);

#endif
