/* A binary heap of small numbers, the one with the largest key first. The keys are the caller's. */
#ifndef RC_COUNT_EXACT_QUEUE_H
#define RC_COUNT_EXACT_QUEUE_H

#include "count/exact/table.h"

typedef struct rc_ranked_queue {
    rc_u32s members;
    rc_u32s places; /* by number: its index in `members` plus 1, or 0 */
    const double *keys;
} rc_ranked_queue;

/* Makes an empty queue with room for the numbers below `count`. */
void rc_ranked_start(rc_pool *pool, rc_ranked_queue *queue, const double *keys, size_t count);
void rc_ranked_clear(rc_ranked_queue *queue);

/* Adds a number, or moves it after its key changed. */
void rc_ranked_place(rc_ranked_queue *queue, uint32_t member);
uint32_t rc_ranked_take(rc_ranked_queue *queue);

static inline bool rc_ranked_has(const rc_ranked_queue *queue, uint32_t member) {
    return queue->places.items[member] != 0;
}

#endif
