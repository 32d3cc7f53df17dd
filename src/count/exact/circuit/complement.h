/* Turns a circuit whose nodes all decide a variable into one for the assignments that it rejects.
 *
 * The complement of a decision is the decision between the complements. That of a conjunction A & B is the
 * disjoint union of !A, with B's variables free, and A & !B. So nothing is subtracted, and weights, marginals
 * and samples work on the result as on any circuit. Halving each conjunction keeps it within a logarithmic
 * factor of the original's size. */
#ifndef RC_COUNT_EXACT_CIRCUIT_COMPLEMENT_H
#define RC_COUNT_EXACT_CIRCUIT_COMPLEMENT_H

#include "count/exact/circuit/circuit.h"

typedef struct rc_complement rc_complement;

/* `root` has a solution. Variable v of `source` becomes `renamed[v]` of `target`. */
rc_complement *rc_complement_new(rc_pool *pool, const rc_circuit *source, uint32_t root, uint32_t variables,
                                 const uint32_t *renamed, rc_circuit *target);

/* Does one node's work, unless all is done, which it returns. */
bool rc_complement_step(rc_complement *self, rc_ticks *ticks);

/* The target's node for the complement of the root, or RC_NONE if that is empty. */
uint32_t rc_complement_root(const rc_complement *self);

#endif
