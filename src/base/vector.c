#include "base/vector.h"

#include <string.h>

enum { SMALLEST_CAPACITY = 4 };

void *rc_vector_grow(rc_pool *pool, void *items, size_t *capacity, size_t wanted, size_t item_size) {
    size_t grown = RC_MAX(2 * *capacity, wanted);
    grown = RC_MAX(grown, SMALLEST_CAPACITY);
    items = rc_reallocate(pool, items, grown, item_size);
    *capacity = grown;
    return items;
}

void rc_vector_zero_tail(void *items, size_t *size, size_t wanted, size_t item_size) {
    if (wanted > *size)
        memset((char *)items + *size * item_size, 0, (wanted - *size) * item_size);
    *size = wanted;
}

void rc_vector_copy_tail(void *items, size_t *size, const void *more, size_t count, size_t item_size) {
    if (count > 0)
        memcpy((char *)items + *size * item_size, more, count * item_size);
    *size += count;
}
