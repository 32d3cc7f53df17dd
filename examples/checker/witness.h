/* Counterexamples in AIGER's witness format. */
#ifndef CHECKER_WITNESS_H
#define CHECKER_WITNESS_H

#include "unrolling.h"

/* `choices` has ALWAYS or NEVER for all that the circuit leaves open in steps 0 to `depth`, and leads to a
 * bad state. The witness ends at the first. Properties are numbered from `first_property`. */
void witness_write(FILE *out, const aiger *circuit, unsigned first_property, const int *choices,
                   unsigned depth);

#endif
