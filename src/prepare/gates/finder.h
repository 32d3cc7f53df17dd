/* Finds all variables that some given ones determine through gates.
 *
 * Determination spreads like unit propagation. A clause is ready for a variable once all its other variables
 * are determined, and the variable follows if its ready clauses define it. So the gates form no cycle, and
 * one that nothing else needs can be left out with its clauses without changing a count. */
#ifndef RC_PREPARE_GATES_FINDER_H
#define RC_PREPARE_GATES_FINDER_H

#include "base/bits.h"
#include "base/lists.h"
#include "base/ticks.h"
#include "prepare/gates/match.h"

typedef struct rc_gate_candidate {
    uint32_t ready; /* its newest ready clause, or RC_NONE */
    uint32_t ready_count;
    uint8_t signs; /* a bit for each that it has in those clauses */
    bool queued;
} rc_gate_candidate;

/* Zeroed but for its pool, it is ready for rc_gate_finder_reset. */
typedef struct rc_gate_finder {
    rc_pool *pool;
    RC_VECTOR(uint8_t) roles; /* the result, by variable */
    rc_u32s owners;           /* the result, by clause: the gate that it defines, or RC_NONE; may be empty */
    rc_u32s order;            /* the result: the variables that were hidden, as they became determined */
    rc_u32s seeds;            /* variables to take as given when nothing else follows, the last one first */

    const rc_cnf *cnf;
    rc_lists occurrences;
    rc_u32s unknowns, next_ready; /* by clause */
    RC_VECTOR(rc_gate_candidate) candidates;
    rc_u32s queue;
    size_t queue_head;
    rc_gate_matcher matcher;
} rc_gate_finder;

/* Makes every variable RC_HIDDEN, with no seeds. The caller then gives those that are known another role,
 * adds seeds, and starts the finder unless none is hidden. */
void rc_gate_finder_reset(rc_gate_finder *finder, const rc_cnf *cnf, uint32_t variables);
void rc_gate_finder_start(rc_gate_finder *finder, rc_ticks *ticks);

/* Returns whether it has finished. */
bool rc_gate_finder_run(rc_gate_finder *finder, rc_ticks *ticks);

/* Whether all clauses of a variable that was hidden at the start make it an AND or an OR of some others. */
bool rc_gate_finder_is_conjunction(rc_gate_finder *finder, uint32_t variable, rc_ticks *ticks);

static inline uint32_t rc_gate_owning(const rc_gate_finder *finder, uint32_t clause) {
    return finder->owners.size > 0 ? finder->owners.items[clause] : RC_NONE;
}

/* An independent support. Cuts `candidates` down to some that, with `determined`, determine the others in
 * every model of `cnf`. Earlier candidates are kept sooner than later ones, and inputs of gates sooner than
 * outputs. Adds to `determined`, which lives in `pool`, all that is then known to be determined, candidate or
 * not. */
void rc_support_by_gates(rc_pool *pool, const rc_cnf *cnf, uint32_t variables, rc_u32s *candidates,
                         rc_bitset *determined, rc_ticks *ticks);

#endif
