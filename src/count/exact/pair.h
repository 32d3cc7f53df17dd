/* The exact engine as the portfolio sees it: a search on the formula itself, and one on its preprocessed
 * stand-in.
 *
 * The first has a lead, since its circuit can take in any later edit or assumption. After that the second
 * gets most of the work. A session whose questions keep outdating the stand-in pays the first search as much
 * as those cost, so that it ends up with the circuit that serves them all. */
#ifndef RC_COUNT_EXACT_PAIR_H
#define RC_COUNT_EXACT_PAIR_H

#include "count/exact/exact.h"

/* It lives in the pool that `direct` does. */
rc_engine *rc_exact_pair_new(rc_pool *pool, rc_exact *direct);

#endif
