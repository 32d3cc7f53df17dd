/* Counting, marginals and sampling by hashing, as one engine of the portfolio: every method but `exact`. */
#ifndef RC_SESSION_PORTFOLIO_HASHING_H
#define RC_SESSION_PORTFOLIO_HASHING_H

#include "count/engine.h"
#include "count/hash/marginals.h"
#include "sample/unigen.h"

typedef struct rc_hash_engine {
    rc_engine engine;
    rc_counter counter;

    /* Of the query in hand. */
    const rc_query *query;
    const rc_output *output;
    bool started, ready;
    rc_hash_marginals *marginals;
    rc_unigen *sampler;
    uint64_t opening_ticks; /* that went by before the rounds began */
} rc_hash_engine;

/* All its memory is in `pool`. After a failure for memory the caller frees that and makes a new engine. */
rc_hash_engine *rc_hash_engine_new(rc_pool *pool, const rc_working *working);

#endif
