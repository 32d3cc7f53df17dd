/* Almost uniform samples by hashing, as in UniGen3 (Soos, Gocht and Meel, CAV 2020): from the count, pick the
 * levels at which a cell has a few dozen points; under new rows, list a cell of such a size and draw from it.
 */
#ifndef RC_SAMPLE_UNIGEN_H
#define RC_SAMPLE_UNIGEN_H

#include "count/hash/hash.h"

typedef struct rc_unigen rc_unigen;

/* Counts, with the cache. The sampler lives in the query's pool, and is valid until the engine's next call.
 * Returns NULL if the meter halts; fails with `unsatisfiable` if there is nothing to draw. */
rc_unigen *rc_unigen_new(rc_hash *hash, const rc_query *query, rc_meter *meter, uint64_t samples);

/* About the work that all the samples will take, from a trial with rows of its own. */
double rc_unigen_predict_work(rc_unigen *sampler);

/* Draws until there are enough or the meter halts. */
void rc_unigen_draw(rc_unigen *sampler, rc_sink sink, rc_sampling *sampling);

#endif
