/* Memory for very many short lists, such as watches and occurrences: no header per list, and a list stays
 * where it is while others grow. */
#ifndef RC_BASE_SLAB_H
#define RC_BASE_SLAB_H

#include "base/pool.h"

#include <stdint.h>

enum { RC_SLAB_CLASSES = 40 };

/* Zeroed but for its pool, it is empty. */
typedef struct rc_slab {
    rc_pool *pool;
    char *next;
    size_t left, chunk_size;
    void *unused[RC_SLAB_CLASSES]; /* linked blocks of 2^i bytes */
} rc_slab;

/* Moves a list to a block with room for `wanted` items, and updates `capacity`. An empty list is NULL with
 * capacity 0. `item_size` is a power of two. */
__attribute__((returns_nonnull)) void *rc_slab_grow(rc_slab *slab, void *items, uint32_t *capacity,
                                                    uint32_t wanted, size_t item_size);

#endif
