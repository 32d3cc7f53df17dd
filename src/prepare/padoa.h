/* Shrinks a support by Padoa's method, as B+E (Lagniez, Lonca and Marquis, IJCAI 2016) does: a variable can
 * go if no two models differ in it and agree on the rest of the support. That is one SAT call on two copies
 * of the formula. Only a refutation drops a variable, so giving up on a call is safe. */
#ifndef RC_PREPARE_PADOA_H
#define RC_PREPARE_PADOA_H

#include "base/bits.h"
#include "base/ticks.h"
#include "sat/cnf.h"

typedef struct rc_padoa rc_padoa;

/* The last of `support` is tried first. The variables in `given`, which may be NULL, count as part of the
 * support and are not tried. Everything is copied, into `pool`. */
rc_padoa *rc_padoa_new(rc_pool *pool, const rc_cnf *cnf, uint32_t variables, const rc_u32s *support,
                       const rc_bitset *given, rc_ticks *ticks);

/* Goes on until `*allowance` is used up or the ticks are over; returns whether every variable has been tried.
 * One that would take too long to settle is kept. */
bool rc_padoa_run(rc_padoa *padoa, uint64_t *allowance, rc_ticks *ticks);

/* Whether the variable at this position of the support has been shown to be determined by those that stay. */
bool rc_padoa_dropped(const rc_padoa *padoa, size_t position);

/* The SAT calls since this was last asked. */
uint64_t rc_padoa_take_calls(rc_padoa *padoa);

#endif
