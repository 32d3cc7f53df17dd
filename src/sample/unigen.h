/* Almost uniform samples by hashing, as in UniGen3 (Soos, Gocht and Meel, CAV 2020): from the count, pick the
 * levels at which a cell has a few dozen points; under new rows, list a cell of such a size and draw from it.
 */
#ifndef RC_SAMPLE_UNIGEN_H
#define RC_SAMPLE_UNIGEN_H

#include "count/hash/counter.h"

typedef struct rc_unigen rc_unigen;

/* The sampler lives in the query's pool. It does no work yet. */
rc_unigen *rc_unigen_new(rc_counter *counter, const rc_query *query, uint64_t samples);

/* Counts, with the cache, and returns whether it is ready to draw. Fails with `unsatisfiable` if there is
 * nothing to draw. */
bool rc_unigen_prepare(rc_unigen *sampler);

/* About the ticks that all the samples will take, from a trial with rows of its own. It does not pause. */
double rc_unigen_predict_ticks(rc_unigen *sampler);

/* Draws until there are enough or the query stops. */
void rc_unigen_draw(rc_unigen *sampler, rc_sink sink, rc_sampling *sampling);

#endif
