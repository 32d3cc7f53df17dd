/* From the chance that random inputs satisfy a target to the count or weight of a reply. */
#ifndef RC_COUNT_SIMULATE_MASS_H
#define RC_COUNT_SIMULATE_MASS_H

#include "count/query.h"
#include "prepare/netlist/extraction.h"

/* Of all assignments of the projected inputs that have some fixed literals: 2^bits, times `weight`. */
typedef struct rc_mass {
    uint64_t bits;
    mpf_ptr weight; /* NULL without weights */
    mpq_ptr scratch;
} rc_mass;

typedef enum rc_rounding { RC_ROUND_DOWN, RC_ROUND_NEAREST, RC_ROUND_UP } rc_rounding;

rc_mass rc_mass_new(rc_pool *pool, const rc_extraction *extraction, const rc_i32s *fixed);

/* Sets `number` to the share `chance` of the mass, or to all of it if the chance is above 1. */
void rc_mass_express(const rc_mass *mass, mpq_srcptr chance, rc_rounding way, rc_number *number);

/* Completes an answer that has its `exact` and `epsilon`. */
void rc_mass_answer(const rc_mass *mass, mpq_srcptr chance, rc_pool *pool, rc_answer *answer);

#endif
