/* Shows the cells that the cache calls complete, so that a test can compare them with brute force. */
#ifndef RC_COUNT_HASH_INSPECT_H
#define RC_COUNT_HASH_INSPECT_H

#include "count/hash/cells/cells.h"

/* Rows and keys are `words` words each: bit i is for hashed[i], and the next bit is the row's constant, or
 * set in a key. A key satisfies a row if the two share an even number of set bits.
 *
 * Take the formula's solutions under `assumptions`, cut each down to the hashed variables, and keep those
 * that satisfy all `level` rows. They include every certain key, and each is a certain or a doubtful key. */
typedef struct rc_cell_view {
    const int32_t *assumptions, *hashed;
    size_t assumption_count, hashed_count, words;
    const uint64_t *rows, *certain, *doubtful;
    size_t level, certain_count, doubtful_count;
} rc_cell_view;

/* Visits each complete cell of each frame that has just the constraints now in force. */
void rc_cells_inspect(const rc_cells *cells, const rc_working *working, const rc_formula *formula,
                      rc_pool *pool, void (*visit)(void *context, const rc_cell_view *cell), void *context);

#endif
