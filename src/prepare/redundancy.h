/* Whether constraints that were removed follow from others. Then the formula has the solutions that it had,
 * and all that was derived with them stays true. A clause follows if the others refute its negation. */
#ifndef RC_PREPARE_REDUNDANCY_H
#define RC_PREPARE_REDUNDANCY_H

#include "prepare/working.h"

/* False also where that is not settled within about `allowance` ticks of search. It does not pause. */
bool rc_constraints_are_redundant(const rc_working *working, const rc_ranges *removed,
                                  const rc_ranges *others, rc_pool *pool, uint64_t allowance,
                                  rc_ticks *ticks);

#endif
