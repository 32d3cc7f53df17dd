/* What `count` does differently for a script that was written for ApproxMC or Ganak. */
#ifndef RC_CLI_ONE_SHOT_PEER_COUNT_H
#define RC_CLI_ONE_SHOT_PEER_COUNT_H

#include "cli/one_shot/one_shot.h"

/* Counts as the flags say. In Ganak's place that is exactly, unless --appmct or --method allows an estimate.
 */
recount_status rc_peer_count(rc_one_shot *shot);

/* A whole number as "A*2**B". A is odd, and is rounded where it would not fit an int. */
const char *rc_as_cells_and_hashes(rc_pool *pool, const char *count);

/* A count as Ganak prints floats: "1.20000000e+03". */
const char *rc_as_scientific(rc_pool *pool, const char *count);

#endif
