/* Keeps the random choices of the counters and samplers apart: each purpose has its own seeds. */
#ifndef RC_COUNT_STREAMS_H
#define RC_COUNT_STREAMS_H

#include "base/random.h"
#include "count/query.h"

typedef enum rc_purpose {
    RC_STREAM_CACHED_ROUNDS = 101,
    RC_STREAM_PILOT,
    RC_STREAM_FRESH_ROUNDS,
    RC_STREAM_PUBLISHED_ROUNDS,
    RC_STREAM_SAMPLE_ROUNDS,
    RC_STREAM_SAMPLE_CHOICES,
    RC_STREAM_SAMPLE_TRIALS,
    RC_STREAM_TRIALS = 51,
    RC_STREAM_SIMULATION_PILOT,
    RC_STREAM_IMPORTANCE,
    RC_STREAM_IMPORTANCE_PILOT
} rc_purpose;

/* The seed of the `index`th round or choice. Samples and fresh counts get other ones each time. */
static inline uint64_t rc_stream(const rc_query *query, rc_purpose purpose, uint64_t index) {
    bool renewed =
        purpose >= RC_STREAM_SAMPLE_ROUNDS || (purpose >= RC_STREAM_FRESH_ROUNDS && query->settings.fresh);
    uint64_t seed = rc_seed_derive(query->settings.seed, purpose);
    return rc_seed_derive(rc_seed_derive(seed, renewed ? query->serial + 1 : 0), index);
}

#endif
