/* Turns weights into numbers of solutions, with chain formulas (Chakraborty, Fried, Meel and Vardi, IJCAI
 * 2015). A variable whose literals weigh about p : q gets new bits that read as a number below p or below q.
 * A uniform solution of that formula is, as in PAWS (Ermon et al., NIPS 2013), a weighted one of the first.
 */
#ifndef RC_COUNT_HASH_WEIGHTS_EMBEDDING_H
#define RC_COUNT_HASH_WEIGHTS_EMBEDDING_H

#include "count/hash/weights/weighting.h"

/* Zeroed but for its pool, it is empty. The formula keeps the constraints that an edit leaves, so the cells
 * do too. */
typedef struct rc_embedding {
    rc_pool *pool;
    rc_formula *formula;
    rc_pool *cache_pool; /* of the next two */
    rc_working *working;
    rc_cells *cells;
    double rounding; /* each solution's weight is off by at most this factor */
    rc_ranges ids, projection;
    int32_t first_bit;
    rc_i32s chains;
} rc_embedding;

/* Makes the formula that of the query, with weights rounded by a factor of at most `rounding` in all.
 * Multiplies `constant` by the weight of one of its solutions. Fails with `unsupported` if it would be too
 * large to hash. */
void rc_embed(rc_embedding *embedding, const rc_query *query, const rc_weighting *weighting, double rounding,
              mpf_ptr constant);

/* Brings its working formula up to date, and makes its cells. Returns false if the query stops first. */
bool rc_embedding_follow(rc_embedding *embedding, const rc_query *query, rc_ticks *ticks);

#endif
