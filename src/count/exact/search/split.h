/* Splits what is left of a component under the assignment into smaller ones, and looks them up in the cache.
 *
 * A component is a stretch of one array of variables and of one array of clauses. Splitting it permutes
 * those stretches and hands out children of them, so the search needs no more memory however deep it goes.
 * The satellites of those variables belong to it too, but lie elsewhere. */
#ifndef RC_COUNT_EXACT_SEARCH_SPLIT_H
#define RC_COUNT_EXACT_SEARCH_SPLIT_H

#include "count/exact/circuit/circuit.h"
#include "count/exact/search/satellites.h"

typedef struct rc_component {
    rc_stretch variables, clauses;
    size_t key_start; /* in the splitter's `keys` */
    uint32_t key_size, version, hash;
    uint32_t projected; /* variables */
    uint32_t node;      /* RC_NONE until it is compiled */
    bool unsolved;      /* the model is not one of it */
} rc_component;

/* What one split knows about a set of variables that binary clauses join. */
typedef struct rc_cluster {
    uint32_t leader;    /* of the clusters that longer clauses join */
    uint32_t component; /* of a leader */
} rc_cluster;

typedef struct rc_splitter {
    rc_pool *pool;
    rc_ticks *ticks;
    const rc_input *input;
    const rc_gate_finder *gates;
    const rc_satellites *satellites;
    const rc_circuit *circuit;
    const int8_t *values;

    rc_lists neighbours;  /* by variable: over the native binary clauses that have no gate or satellite */
    rc_lists definitions; /* by gate: its clauses */
    rc_u32s variables;
    rc_u32s clauses; /* all that neither `neighbours` nor the satellites stand for */

    /* Stacks, which the compiler cuts back. */
    RC_VECTOR(rc_component) components;
    rc_u64s keys;

    RC_VECTOR(bool) model; /* by variable: whether it is false */
    rc_u32s degrees;       /* by variable: its open clauses, as of its last split */

    /* Of the last split: the projected variables that are in no child. */
    rc_u32s literals, free;

    rc_u32s labels;   /* by variable */
    rc_bools foreign; /* by clause: it is not native */
    rc_u32s anchors;  /* by clause */
    rc_u32s open, needed, places, sorted, bits;
    RC_VECTOR(bool) is_needed;
    RC_VECTOR(rc_cluster) clusters;
} rc_splitter;

/* Lays out the input's clauses, and returns the component of everything. */
rc_component rc_splitter_load(rc_splitter *splitter);

/* Pushes the children of a component that have a clause, smallest first. The model must agree with the
 * assignment; a child is unsolved if the model breaks one of its clauses, of those in `clauses`.
 */
void rc_splitter_split(rc_splitter *splitter, rc_component whole);

static inline uint32_t *rc_component_variables(const rc_splitter *splitter, const rc_component *component) {
    return splitter->variables.items + component->variables.start;
}

static inline rc_key rc_component_key(const rc_splitter *splitter, const rc_component *component) {
    return (rc_key){splitter->keys.items + component->key_start, component->key_size, component->version,
                    component->hash};
}

#endif
