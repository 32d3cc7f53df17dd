/* An independent support from the gates that the clauses spell out, without a solver. */
#ifndef RC_FORMULA_SUPPORT_GATES_H
#define RC_FORMULA_SUPPORT_GATES_H

#include "base/bits.h"
#include "base/meter.h"
#include "sat/cnf.h"

/* Cuts `candidates` down to some that, with `determined`, determine the others in every model of `cnf`.
 * Earlier candidates are kept sooner than later ones, and inputs of gates sooner than outputs. Adds to
 * `determined`, which lives in `pool`, all that is then known to be determined, candidate or not. */
void rc_support_by_gates(rc_pool *pool, const rc_cnf *cnf, uint32_t variables, rc_u32s *candidates,
                         rc_bitset *determined, rc_meter *meter);

#endif
