#include "base/matrix.h"

#include <string.h>

enum { WORDS_PER_TICK = 4 };

void rc_matrix_clear(rc_matrix *matrix, uint32_t columns) {
    matrix->columns = columns;
    matrix->rows = 0;
    matrix->words = rc_words_for((size_t)columns + 1);
    matrix->bits.size = 0;
    matrix->pivots.size = 0;
    matrix->contradictory = false;
}

uint64_t *rc_matrix_add_row(rc_pool *pool, rc_matrix *matrix) {
    rc_resize(pool, matrix->bits, ((size_t)matrix->rows + 1) * matrix->words);
    return rc_matrix_row(matrix, matrix->rows++);
}

/* Half of the rows have the column, at random, so a mask is quicker than a branch while rows are short. */
static inline void clear_column(uint64_t *rows, size_t count, size_t words,
                                const uint64_t *restrict pivot_row, uint32_t column) {
    for (uint64_t *row = rows; row < rows + count * words; row += words) {
        uint64_t mask = -(uint64_t)rc_bit(row, column);
        if (words <= 8 || mask)
            for (size_t i = 0; i < words; i++)
                row[i] ^= pivot_row[i] & mask;
    }
}

static inline void clear_around(rc_matrix *matrix, size_t words, uint32_t row, uint32_t column) {
    uint64_t *pivot_row = matrix->bits.items + row * words;
    clear_column(matrix->bits.items, row, words, pivot_row, column);
    clear_column(pivot_row + words, matrix->pivots.size - row - 1, words, pivot_row, column);
}

uint64_t rc_matrix_pivot(rc_matrix *matrix, uint32_t row, uint32_t column) {
    /* Constant lengths let the compiler unroll the common cases. */
    if (matrix->words == 1)
        clear_around(matrix, 1, row, column);
    else if (matrix->words == 2)
        clear_around(matrix, 2, row, column);
    else
        clear_around(matrix, matrix->words, row, column);
    matrix->pivots.items[row] = column;
    return 4 + matrix->pivots.size * matrix->words / WORDS_PER_TICK;
}

static void reduce_next_row(rc_pool *pool, rc_matrix *matrix, rc_ticks *ticks) {
    uint32_t next = (uint32_t)matrix->pivots.size;
    uint64_t *row = rc_matrix_row(matrix, next);
    for (uint32_t i = 0; i < next; i++)
        if (rc_bit(row, matrix->pivots.items[i]))
            rc_bits_add(row, rc_matrix_row(matrix, i), matrix->words);
    uint32_t column = rc_bits_first(row, matrix->words);
    if (column < matrix->columns) {
        rc_push(pool, matrix->pivots, column);
        ticks->spent += 3 * rc_matrix_pivot(matrix, next, column);
        return;
    }
    ticks->spent += next * matrix->words / WORDS_PER_TICK;
    matrix->contradictory |= column == matrix->columns;
    memmove(row, rc_matrix_row(matrix, --matrix->rows), matrix->words * sizeof *row);
    matrix->bits.size -= matrix->words;
}

bool rc_matrix_reduce(rc_pool *pool, rc_matrix *matrix, rc_ticks *ticks) {
    while (matrix->pivots.size < matrix->rows && !rc_ticks_stopped(ticks))
        reduce_next_row(pool, matrix, ticks);
    return matrix->pivots.size == matrix->rows;
}

void rc_matrix_free_columns(rc_pool *pool, const rc_matrix *matrix, rc_u32s *columns) {
    columns->size = 0;
    rc_resize(pool, *columns, matrix->columns);
    for (size_t i = 0; i < matrix->pivots.size; i++)
        columns->items[matrix->pivots.items[i]] = 1;
    columns->size = 0;
    for (uint32_t column = 0; column < matrix->columns; column++)
        if (!columns->items[column])
            columns->items[columns->size++] = column;
}
