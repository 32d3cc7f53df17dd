/* A reduced formula as solvers get it: over densely numbered inner variables, and growing again wherever
 * something new mentions a variable that was removed. Outer variables are those of the reduced formula. */
#ifndef RC_PREPARE_REDUCE_ENCODING_H
#define RC_PREPARE_REDUCE_ENCODING_H

#include "prepare/reduce/reduced.h"

typedef struct rc_encoding {
    rc_pool *pool;
    const rc_reduced *reduced;
    rc_cnf clauses;       /* only ever appended to */
    rc_u32s outer;        /* by inner variable */
    rc_u32s inner;        /* by outer variable, plus 1; 0 for one that solvers do not have */
    uint32_t *removal_of; /* by outer variable, plus 1 */
    rc_u32s to_restore;
} rc_encoding;

rc_encoding *rc_encoding_new(rc_pool *pool, const rc_reduced *reduced);

/* The inner literal for an outer one, whose variable may be removed or altogether new. */
rc_lit rc_encoding_literal(rc_encoding *encoding, rc_lit outer);

/* Completes 64 models at once. `lanes` has a word for each outer variable, with one bit per model. */
void rc_encoding_extend(const rc_encoding *encoding, uint64_t *lanes);

#endif
