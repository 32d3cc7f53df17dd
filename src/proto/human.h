/* An answer as people read it. The text lives in the pool. */
#ifndef RC_PROTO_HUMAN_H
#define RC_PROTO_HUMAN_H

#include "proto/numerals.h"

#include <recount/recount.h>

/* The reply to `count`, or a progress value, without the time: "1,024", "≈ 1.4 × 10^6 (7.8 × 10^5 to
 * 2.5 × 10^6, 80%)" or "at least 3.1 × 10^4 (80%)". A long exact count is cut to four digits. */
char *rc_human_answer(rc_pool *pool, const recount_value *answer, rc_charset charset);

#endif
