/* The circuit under one root as a query sees it: with weights, and conditioned on literals of projected
 * variables. It keeps every node's value, so the next query computes only those that its changes reach.
 *
 * A weight counts by its magnitude here; rational.c sees to signs. */
#ifndef RC_COUNT_EXACT_CIRCUIT_VALUATION_H
#define RC_COUNT_EXACT_CIRCUIT_VALUATION_H

#include "count/exact/circuit/circuit.h"
#include "formula/formula.h"
#include "prepare/working.h"

typedef enum rc_valuation_phase {
    RC_VALUATION_GATHERING,
    RC_VALUATION_INDEXING,
    RC_VALUATION_EVALUATING,
    RC_VALUATION_READY
} rc_valuation_phase;

typedef struct rc_literal_weights {
    mp_limb_t slots[2][RC_ROUNDED_SLOT]; /* true, then false */
    bool given;
} rc_literal_weights;

typedef struct rc_valuation {
    rc_pool *pool;
    const rc_circuit *circuit;
    const rc_working *working;
    const bool *counted; /* by covered variable */
    uint32_t variables;  /* of the working formula, when it was last aimed */
    uint32_t root;
    uint32_t covered; /* the root knows the variables below this; later ones are in no clause */
    bool rounded;

    RC_VECTOR(bool) banned; /* by literal: the conditions exclude it */
    RC_VECTOR(rc_literal_weights) weights;
    uint64_t weights_version;
    rc_u32s changed; /* variables whose literals changed since the last pass began */

    rc_valuation_phase phase;
    size_t cursor;
    unsigned passes;
    uint64_t *reached, *stale; /* sets of nodes */
    size_t *places;            /* by node: its slot in `values` */
    rc_limbs values;
    rc_lists users; /* the nodes that mention each node, and then each covered variable */
    rc_u32s top;    /* a branch with the root, and the later projected variables as free ones */
    rc_accumulator product, sum, either;
} rc_valuation;

/* The valuation lives in a pool of its own, below `parent`. */
rc_valuation *rc_valuation_new(rc_pool *parent, const rc_circuit *circuit, const rc_working *working,
                               const bool *counted, uint32_t root, uint32_t covered, bool rounded);

/* `holds` says which literals are conditions. Every weighted variable of the projection is numbered. */
void rc_valuation_aim(rc_valuation *valuation, const rc_formula *formula, const bool *holds, rc_ticks *ticks);

/* Returns whether the values are up to date. */
bool rc_valuation_evaluate(rc_valuation *valuation, rc_ticks *ticks);

static inline rc_circuit_value rc_valuation_value(const rc_valuation *valuation, uint32_t node) {
    return rc_value_at(valuation->values.items + valuation->places[node]);
}

/* Whether the top branch accounts for a variable. */
static inline bool rc_valuation_counts(const rc_valuation *valuation, uint32_t variable) {
    return variable < valuation->covered ? valuation->counted[variable]
                                         : rc_bitset_has(&valuation->working->projected, variable);
}

/* 0 if the literal is banned. */
rc_circuit_value rc_valuation_weight(const rc_valuation *valuation, rc_lit literal);

/* The weights of a variable's literals together; valid until the valuation computes again. */
rc_circuit_value rc_valuation_either(rc_valuation *valuation, uint32_t variable);

/* Under the conditions; for a valuation without weights. */
bool rc_valuation_has_solution(const rc_valuation *valuation, rc_branch branch);

/* Valid until the next call. */
rc_circuit_value rc_valuation_branch(rc_valuation *valuation, rc_branch branch);

#endif
