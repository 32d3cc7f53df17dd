/* Decodes a point into a sample: a literal for each projected variable. */
#ifndef RC_SAMPLE_DECODING_H
#define RC_SAMPLE_DECODING_H

#include "base/random.h"
#include "count/hash/counter.h"

typedef struct rc_decoding rc_decoding;

/* For the points of the count's estimation. It lives in the query's pool. */
rc_decoding *rc_decoding_new(const rc_count *count);

/* Variables in no constraint are drawn here, each by its weights. */
void rc_decoding_emit(rc_decoding *decoding, const rc_models *models, size_t model, rc_random *random,
                      rc_sink sink);

#endif
