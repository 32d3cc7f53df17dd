/* Inputs that are no fair coins. Their literals get their chances as weights, which add up to 1. */
#ifndef RC_AIGCOUNT_BIAS_H
#define RC_AIGCOUNT_BIAS_H

#include "aigcount/aiger.h"
#include "aigcount/flags.h"

/* Exact fractions; both NULL for an input without a bias. */
typedef struct rc_bias {
    const char *high, *low;
} rc_bias;

/* One for each input, from texts such as "reset=0.01". Of two that name an input, the later holds. */
const rc_bias *rc_biases_read(rc_pool *pool, const rc_aiger *circuit, const rc_arguments *texts);

#endif
