/* The values that a model gives to bit-vector constants. */
#ifndef RC_SESSION_QUERY_CONSTANTS_H
#define RC_SESSION_QUERY_CONSTANTS_H

#include "formula/formula.h"

#include <recount/recount.h>

typedef struct rc_constant_reader {
    rc_pool *pool;
    const rc_constant *constants;
    size_t count;
    const char **keys; /* their names, kept with the result */
    rc_number *value;
} rc_constant_reader;

/* Its `count` is 0 if the formula has no constant. */
rc_constant_reader rc_constant_reader_new(rc_pool *pool, const rc_formula *formula, recount_value *result);

/* Adds a field for each constant whose bits are all among the literals, which come by rising variable. */
void rc_put_constants(recount_value *record, const rc_constant_reader *reader, const int32_t *literals,
                      size_t size);

#endif
