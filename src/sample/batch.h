/* The cells that samples come from. Cell number i has rows and choices of its own, so a sample depends
 * neither on the others nor on the thread that draws it. */
#ifndef RC_SAMPLE_BATCH_H
#define RC_SAMPLE_BATCH_H

#include "count/hash/cells/cells.h"

typedef struct rc_cell_rule {
    double low, high;  /* a cell is accepted if low <= size < high */
    uint32_t level;    /* the first that is tried */
    uint32_t per_cell; /* different points drawn from it */
} rc_cell_rule;

/* What was drawn from one cell: `count` models from `first` on. */
typedef struct rc_draw {
    const rc_models *models;
    size_t first, count;
} rc_draw;

typedef struct rc_batch rc_batch;

/* It lives in the query's pool. */
rc_batch *rc_batch_new(const rc_hashing *hashing, rc_cell_rule rule);

/* Draws from `count` cells from `first` on, with the query's threads. */
void rc_batch_run(rc_batch *batch, uint64_t first, size_t count);

/* The draw from the batch's `index`th cell; false if the ticks were over before that was finished. */
bool rc_batch_draw(const rc_batch *batch, size_t index, rc_draw *draw);

/* The points of a cell, in the order of their keys and not in that in which a solver found them. */
void rc_list_cell(rc_pool *pool, const rc_round *round, uint32_t level, rc_u32s *points);

#endif
