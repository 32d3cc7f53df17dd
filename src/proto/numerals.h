/* Counts and times as people read them. The texts live in the pool; each fails only for memory. */
#ifndef RC_PROTO_NUMERALS_H
#define RC_PROTO_NUMERALS_H

#include "base/pool.h"

#include <stdbool.h>

typedef enum rc_charset { RC_ASCII, RC_UNICODE } rc_charset;

typedef enum rc_rounding { RC_ROUND_NEAREST, RC_ROUND_DOWN, RC_ROUND_UP } rc_rounding;

/* A count, as a reply spells it, to `digits` significant digits: "1.4 × 10^6", "0.031". A whole number below
 * 100,000 keeps every digit: "12,345". Round a bound outwards, so that it stays one. */
char *rc_human_rounded(rc_pool *pool, const char *count, int digits, rc_rounding rounding,
                       rc_charset charset);

/* A whole number with commas, however long; any other count as it is. */
char *rc_human_grouped(rc_pool *pool, const char *count);

bool rc_count_is_whole(const char *count);

/* "0.4 ms", "12 ms", "3.2 s", "4 min 07 s". */
char *rc_human_duration(rc_pool *pool, double seconds);

/* "12.5%". Only 0 gives "0%" and only 1 gives "100%". */
char *rc_human_share(rc_pool *pool, double share);

#endif
