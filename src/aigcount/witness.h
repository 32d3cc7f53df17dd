/* Counterexamples in AIGER's witness format. */
#ifndef RC_AIGCOUNT_WITNESS_H
#define RC_AIGCOUNT_WITNESS_H

#include "aigcount/unrolling.h"

#include <stdio.h>

/* `choices` has RC_ALWAYS or RC_NEVER for all that the circuit leaves open in steps 0 to `depth`, and leads
 * to a bad state. The witness ends at the first. Properties are numbered from `first_property`. */
void rc_witness_write(rc_pool *pool, FILE *out, const rc_aiger *circuit, unsigned first_property,
                      const int *choices, unsigned depth);

#endif
