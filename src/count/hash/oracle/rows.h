/* The endless sequence of random XORs of one round, made as far as it is needed.
 *
 * A coefficient depends only on the seed, the row and the variable's own number, so a variable that joins
 * the hashed ones brings fresh coins and leaves the others as they were. Each row is stored cleared of the
 * pivots of earlier ones, which shortens it and leaves every cell the same.
 *
 * A key is an assignment of the hashed variables, laid out like a row, with the constant's bit set. */
#ifndef RC_COUNT_HASH_ORACLE_ROWS_H
#define RC_COUNT_HASH_ORACLE_ROWS_H

#include "base/bits.h"

typedef struct rc_rows {
    rc_pool *pool;
    uint64_t seed;
    const int32_t *variables; /* by column; borrowed */
    uint32_t columns;
    size_t words;
    rc_u64s bits;
    rc_u32s pivots; /* of the rows that are ready; `columns` for one that follows from earlier ones */
} rc_rows;

void rc_rows_init(rc_rows *rows, rc_pool *pool, uint64_t seed, const int32_t *variables, uint32_t columns);

/* Makes the first `count` rows ready. */
void rc_rows_make(rc_rows *rows, uint32_t count);

static inline const uint64_t *rc_rows_at(const rc_rows *rows, uint32_t row) {
    return rows->bits.items + row * rows->words;
}

static inline bool rc_rows_broken(const rc_rows *rows, uint32_t row, const uint64_t *key) {
    return rc_bits_dot(rc_rows_at(rows, row), key, rows->words);
}

/* How many leading rows a point satisfies: it lies in the cells up to that level. */
uint32_t rc_rows_depth(rc_rows *rows, const uint64_t *key);

/* The points that satisfy the first `level` rows, but break the last but i of them if bit i of `flips` is
 * set. Or, if `point` is given, that one point. */
typedef struct rc_region {
    rc_rows *rows;
    uint32_t level;
    uint64_t flips;
    const uint64_t *point;
    /* Or 0. While it stays the same the formula only gains constraints, and no point that was known or found
     * is wanted again; so what a solver has ruled out of a region stays ruled out. */
    uint64_t generation;
} rc_region;

static inline bool rc_region_flips(const rc_region *region, uint32_t row) {
    uint32_t from_last = region->level - 1 - row;
    return from_last < 64 && region->flips >> from_last & 1;
}

#endif
