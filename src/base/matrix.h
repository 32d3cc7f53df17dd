/* A system of linear equations over GF(2), one bit row each. The bit after the last column is the constant:
 * an assignment with that bit set satisfies a row when their scalar product is 0. */
#ifndef RC_BASE_MATRIX_H
#define RC_BASE_MATRIX_H

#include "base/bits.h"
#include "base/ticks.h"

typedef struct rc_matrix {
    uint32_t columns, rows;
    size_t words; /* per row */
    rc_u64s bits;
    rc_u32s pivots; /* of the leading rows, which are reduced: no other such row has that column */
    bool contradictory;

} rc_matrix;

void rc_matrix_clear(rc_matrix *matrix, uint32_t columns);

static inline uint64_t *rc_matrix_row(const rc_matrix *matrix, size_t row) {
    return matrix->bits.items + row * matrix->words;
}

/* Appends a row of zeros and returns it. */
uint64_t *rc_matrix_add_row(rc_pool *pool, rc_matrix *matrix);

/* Gauss-Jordan elimination of the rows added since the last one. Rows that follow from others go. Returns
 * false if the query stopped. */
bool rc_matrix_reduce(rc_pool *pool, rc_matrix *matrix, rc_ticks *ticks);

/* Makes `column` the pivot of `row` by clearing it from the other reduced rows; returns the ticks. */
uint64_t rc_matrix_pivot(rc_matrix *matrix, uint32_t row, uint32_t column);

/* Replaces `columns` by those that are no row's pivot. Their values decide those of the pivots. */
void rc_matrix_free_columns(rc_pool *pool, const rc_matrix *matrix, rc_u32s *columns);

#endif
