#include "base/vector.h"

#include <stdlib.h>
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

bool rc_u32s_equal(const rc_u32s *a, const rc_u32s *b) {
    return a->size == b->size &&
           (a->size == 0 || memcmp(a->items, b->items, a->size * sizeof *a->items) == 0);
}

static int by_rising_value(const void *a, const void *b) {
    uint32_t left = *(const uint32_t *)a;
    uint32_t right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

void rc_u32s_sort(rc_u32s *vector) {
    if (vector->size < 2)
        return;
    qsort(vector->items, vector->size, sizeof *vector->items, by_rising_value);
    size_t kept = 1;
    for (size_t i = 1; i < vector->size; i++)
        if (vector->items[i] != vector->items[kept - 1])
            vector->items[kept++] = vector->items[i];
    vector->size = kept;
}

static int by_rising_word(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

void rc_u64s_sort(uint64_t *items, size_t count) {
    if (count > 1)
        qsort(items, count, sizeof *items, by_rising_word);
}
