#include "base/slab.h"

#include "base/vector.h"

#include <string.h>

enum { SMALLEST_BLOCK = 16, SMALLEST_CHUNK = 1 << 12, LARGEST_CHUNK = 1 << 20 };

static unsigned class_of(size_t bytes) { return 64 - (unsigned)__builtin_clzll(bytes - 1); }

static void *take_block(rc_slab *slab, unsigned class) {
    void *block = slab->unused[class];
    if (block) {
        memcpy(&slab->unused[class], block, sizeof block);
        return block;
    }
    size_t bytes = (size_t)1 << class;
    if (slab->left < bytes) {
        slab->chunk_size = RC_MIN(2 * slab->chunk_size + SMALLEST_CHUNK, LARGEST_CHUNK);
        size_t size = RC_MAX(slab->chunk_size, bytes);
        slab->next = rc_reallocate(slab->pool, NULL, size, 1);
        slab->left = size;
    }
    block = slab->next;
    slab->next += bytes;
    slab->left -= bytes;
    return block;
}

void *rc_slab_grow(rc_slab *slab, void *items, uint32_t *capacity, uint32_t wanted, size_t item_size) {
    unsigned class = class_of(RC_MAX(wanted * item_size, SMALLEST_BLOCK));
    void *block = take_block(slab, class);
    if (items) {
        size_t bytes = *capacity * item_size;
        memcpy(block, items, bytes);
        memcpy(items, &slab->unused[class_of(bytes)], sizeof items);
        slab->unused[class_of(bytes)] = items;
    }
    *capacity = (uint32_t)(((size_t)1 << class) / item_size);
    return block;
}
