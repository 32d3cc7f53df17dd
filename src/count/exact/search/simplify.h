/* Rewrites the working clauses into an equivalent set with fewer and shorter ones, and finds the literals
 * that hold in every solution. The tree decomposition is made from what is left.
 *
 * Only clauses over projected variables change, so gates keep their shapes. */
#ifndef RC_COUNT_EXACT_SEARCH_SIMPLIFY_H
#define RC_COUNT_EXACT_SEARCH_SIMPLIFY_H

#include "count/exact/search/prover.h"

typedef enum rc_simplifier_phase {
    RC_SIMPLIFIER_LOADING,
    RC_SIMPLIFIER_PROBING,
    RC_SIMPLIFIER_SHORTENING,
    RC_SIMPLIFIER_DONE
} rc_simplifier_phase;

typedef struct rc_simplifier {
    rc_pool *pool;
    rc_mirror *mirror;
    rc_prover prover; /* it learns nothing: a clause must not be dropped for what follows from itself */
    rc_simplifier_phase phase;
    size_t cursor;
    uint64_t deadline; /* in ticks, of the phase */
    uint64_t allowance;
    bool overdue; /* some phase ended at its deadline */
    unsigned round;
    size_t gains;           /* of the round */
    rc_lit implied_literal; /* of the clause, by the negations of the others; or RC_NONE */
    rc_u32s clause, needed, occurrences;
    RC_VECTOR(bool) implied; /* by literal: a probe that did not fail made it true */
} rc_simplifier;

/* It lives in a pool of its own, below `parent`, and gives up after about `allowance` ticks. */
rc_simplifier *rc_simplifier_new(rc_pool *parent, rc_mirror *mirror, rc_pace *pace, uint64_t allowance);

/* Returns whether it has finished. The working clauses are equivalent to the formula at every pause. */
bool rc_simplifier_run(rc_simplifier *simplifier);

#endif
