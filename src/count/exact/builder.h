/* Brings a root for the current formula into the circuit, spending on preparation only as much as the
 * search has shown to be worth it.
 *
 * It first searches with the order that it has, which after an edit finds most components in the cache. If
 * that takes long it simplifies the clauses and orders the variables. From then on it gives a share of the
 * work to finding a better order. No step loses what the earlier ones compiled.
 *
 * Late clauses are left out of a first search and added as layers, until a layer costs a good part of what a
 * search does. */
#ifndef RC_COUNT_EXACT_BUILDER_H
#define RC_COUNT_EXACT_BUILDER_H

#include "count/exact/input/fold.h"
#include "count/exact/layers.h"
#include "count/exact/order/orderer.h"
#include "count/exact/search/simplify.h"

/* The literals that a query adds to the clauses: its assumptions, and the unit constraints. */
typedef struct rc_conditions {
    rc_u32s literals;      /* none twice */
    RC_VECTOR(bool) holds; /* by literal */
} rc_conditions;

/* What a root is, or will be, the circuit of. */
typedef struct rc_goal {
    uint64_t revision;
    uint32_t covered;
    rc_u32s literals; /* the conditions that are compiled in */
} rc_goal;

typedef enum rc_stage {
    RC_STAGE_IDLE,
    RC_STAGE_FOLDING,
    RC_STAGE_SIMPLIFYING,
    RC_STAGE_LOADING,
    RC_STAGE_FINDING_GATES,
    RC_STAGE_SPLITTING_TOP,
    RC_STAGE_ORDERING,
    RC_STAGE_SEARCHING,
    RC_STAGE_DONE
} rc_stage;

enum { RC_KEPT_ROOTS = 8 };

typedef struct rc_builder {
    rc_pool *pool;
    rc_pace *pace;
    rc_mirror *mirror;
    const rc_conditions *conditions;
    rc_circuit circuit;
    rc_collector collector;
    rc_gate_finder gates;
    rc_folder folder;
    rc_compiler compiler;
    rc_layers layers; /* on the latest of `roots` */
    rc_simplifier *simplifier;
    rc_orderer *orderer;

    rc_stage stage;
    rc_goal goal;
    rc_ranges asked_projection;
    rc_u32s asked;  /* the conditions that the work began for */
    bool thorough;  /* the first search was not enough */
    bool impatient; /* it never is */
    bool lean;      /* the search leaves out what a finished circuit can take in later */
    bool may_fold;
    bool half_simplified;     /* the simplifier ran out of its allowance */
    uint64_t began;           /* in ticks, like the next three */
    uint64_t deadline;        /* of the stage */
    uint64_t layers_deadline; /* or 0 if no layers are under way */
    uint64_t effort;          /* that the hardest recent root took */
    uint64_t allowance;       /* of the simplifier */
    rc_interval known;        /* from the searches for this goal that were given up */
    double order_cost;        /* of the order in use */
    size_t simplified_length; /* of the formula when it was last simplified */

    rc_u32s roots;        /* the latest last; their nodes stay cached */
    size_t collected;     /* the circuit's bytes after the last collection */
    bool squeezed;        /* the last collection was for the cap, which has not been checked since */
    size_t memory;        /* the cap */
    size_t next_weighing; /* the circuit's bytes at which the cap is checked again */
} rc_builder;

void rc_builder_start(rc_builder *builder, rc_pool *pool, rc_mirror *mirror, const rc_conditions *conditions,
                      rc_pace *pace);

/* Whether the latest root, conditioned, answers for the formula and the conditions as they are now. */
bool rc_builder_has_root(const rc_builder *builder);

static inline uint32_t rc_builder_root(const rc_builder *builder) {
    return builder->layers.roots.size > 0 ? rc_last(builder->layers.roots) : rc_last(builder->roots);
}

/* Whether work is under way for exactly the formula and the conditions as they are now. If so it sets certain
 * bounds on the count over the covered variables, and a guess at the share that is done. */
bool rc_builder_bounds(const rc_builder *builder, rc_pool *pool, rc_interval bounds, double *done);

/* The values that a solution over the catalog's projection forces on the folded variables, by literal. They
 * are valid until the next call; the builder has a root. */
const int8_t *rc_builder_unfold(rc_builder *builder, const rc_u32s *solution);

/* Returns whether it has such a root now. Node numbers may change. */
bool rc_builder_run(rc_builder *builder, size_t memory);

#endif
