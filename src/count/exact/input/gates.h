/* Finds the variables outside the projection whose values follow from it. The search may branch on them
 * without counting a projected solution twice.
 *
 * Most are gates: some of their clauses allow exactly one value for any values of variables found earlier.
 * A gate that nothing else needs can be left out with those clauses, and the count stays the same. */
#ifndef RC_COUNT_EXACT_INPUT_GATES_H
#define RC_COUNT_EXACT_INPUT_GATES_H

#include "count/exact/input/catalog.h"
#include "count/exact/pace.h"

typedef enum rc_role { RC_HIDDEN, RC_PROJECTED, RC_SEED, RC_DETERMINED, RC_GATE } rc_role;

typedef struct rc_gate_candidate {
    uint32_t ready; /* its newest clause whose other variables are all determined, or RC_NONE */
    uint32_t ready_count;
    bool queued;
} rc_gate_candidate;

typedef struct rc_gate_finder {
    RC_VECTOR(uint8_t) roles; /* the result, by variable */
    rc_u32s owners;           /* the result, by clause: the gate that it defines or RC_NONE; may be empty */
    const rc_catalog *catalog;
    rc_table occurrences;
    rc_u32s unknowns;   /* by clause */
    rc_u32s next_ready; /* by clause */
    rc_u32s implying;   /* by literal: a ready binary clause of it and the candidate, plus 1 */
    RC_VECTOR(rc_gate_candidate) candidates;
    rc_u32s queue;
    size_t queue_head;
    rc_u32s seeds; /* variables to take as determined when nothing else is left, the last one first */
} rc_gate_finder;

/* Gives every variable the role RC_HIDDEN, and empties the seeds. The caller then changes either. */
void rc_gate_finder_reset(rc_gate_finder *finder, const rc_catalog *catalog);
void rc_gate_finder_start(rc_gate_finder *finder, rc_pace *pace);

/* All of that for the catalog's projection. `values` is nonzero at the literals whose values are fixed. */
void rc_gate_finder_start_projected(rc_gate_finder *finder, const rc_catalog *catalog, const int8_t *values,
                                    rc_pace *pace);

/* Returns whether it has finished. */
bool rc_gate_finder_run(rc_gate_finder *finder, rc_pace *pace);

static inline uint32_t rc_gate_owning(const rc_gate_finder *finder, uint32_t clause) {
    return finder->owners.size > 0 ? finder->owners.items[clause] : RC_NONE;
}

#endif
