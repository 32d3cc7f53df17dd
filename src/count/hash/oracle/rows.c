#include "count/hash/oracle/rows.h"

#include "base/random.h"

enum { BLOCK = 64 };

void rc_rows_init(rc_rows *rows, rc_pool *pool, uint64_t seed, const int32_t *variables, uint32_t columns) {
    *rows = (rc_rows){.pool = pool,
                      .seed = seed,
                      .variables = variables,
                      .columns = columns,
                      .words = rc_words_for((size_t)columns + 1)};
}

/* Turns 64 columns of 64 rows each into those rows. */
static void transpose(uint64_t square[BLOCK]) {
    uint64_t mask = UINT32_MAX;
    for (unsigned half = BLOCK / 2; half > 0; half /= 2, mask ^= mask << half)
        for (unsigned i = 0; i < BLOCK; i = (i + half + 1) & ~half) {
            uint64_t differing = (square[i] >> half ^ square[i + half]) & mask;
            square[i] ^= differing << half;
            square[i + half] ^= differing;
        }
}

/* The constant draws its coins as variable 0. */
static void draw_block(rc_rows *rows) {
    size_t start = rows->bits.size;
    uint64_t seed = rc_seed_derive(rows->seed, start / rows->words / BLOCK);
    rc_resize(rows->pool, rows->bits, start + BLOCK * rows->words);
    for (size_t word = 0; word < rows->words; word++) {
        uint64_t square[BLOCK] = {0};
        for (size_t i = 0, column = word * BLOCK; i < BLOCK && column <= rows->columns; i++, column++)
            square[i] = rc_seed_derive(seed, column < rows->columns ? (uint64_t)rows->variables[column] : 0);
        transpose(square);
        for (size_t i = 0; i < BLOCK; i++)
            rows->bits.items[start + i * rows->words + word] = square[i];
    }
}

void rc_rows_make(rc_rows *rows, uint32_t count) {
    for (uint32_t next = (uint32_t)rows->pivots.size; next < count; next++) {
        if (next * rows->words == rows->bits.size)
            draw_block(rows);
        uint64_t *row = rows->bits.items + next * rows->words;
        for (uint32_t i = 0; i < next; i++)
            if (rows->pivots.items[i] < rows->columns && rc_bit(row, rows->pivots.items[i]))
                rc_bits_add(row, rc_rows_at(rows, i), rows->words);
        rc_push(rows->pool, rows->pivots, RC_MIN(rc_bits_first(row, rows->words), rows->columns));
    }
}

uint32_t rc_rows_depth(rc_rows *rows, const uint64_t *key) {
    for (uint32_t depth = 0;; depth++) {
        if (depth == rows->pivots.size)
            rc_rows_make(rows, depth + 1);
        if (rc_rows_broken(rows, depth, key))
            return depth;
    }
}
