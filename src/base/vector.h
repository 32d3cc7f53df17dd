/* Growable arrays in a pool. A zeroed vector is empty. The macros take the vector itself, and may evaluate
 * it more than once. A vector whose growth failed is unchanged. */
#ifndef RC_BASE_VECTOR_H
#define RC_BASE_VECTOR_H

#include "base/pool.h"

#include <stdbool.h>
#include <stdint.h>

#define RC_VECTOR(type) \
    struct { \
        type *items; \
        size_t size, capacity; \
    }

typedef RC_VECTOR(int32_t) rc_i32s;
typedef RC_VECTOR(uint32_t) rc_u32s;
typedef RC_VECTOR(uint64_t) rc_u64s;
typedef RC_VECTOR(char) rc_chars;
typedef RC_VECTOR(bool) rc_bools;

__attribute__((returns_nonnull)) void *rc_vector_grow(rc_pool *pool, void *items, size_t *capacity,
                                                      size_t wanted, size_t item_size);
void rc_vector_zero_tail(void *items, size_t *size, size_t wanted, size_t item_size);
void rc_vector_copy_tail(void *items, size_t *size, const void *more, size_t count, size_t item_size);

#define rc_reserve(pool, vector, wanted) \
    ((vector).capacity < (wanted) \
         ? (void)((vector).items = rc_vector_grow(pool, (vector).items, &(vector).capacity, wanted, \
                                                  sizeof *(vector).items)) \
         : (void)0)

/* The item is evaluated after the vector has grown, and before its size has. */
#define rc_push(pool, vector, ...) \
    (rc_reserve(pool, vector, (vector).size + 1), (vector).items[(vector).size] = (__VA_ARGS__), \
     (void)(vector).size++)

/* New items are zeroed. */
#define rc_resize(pool, vector, wanted) \
    (rc_reserve(pool, vector, wanted), \
     rc_vector_zero_tail((vector).items, &(vector).size, wanted, sizeof *(vector).items))

/* `more` must lie outside the vector. */
#define rc_append(pool, vector, more, count) \
    (rc_reserve(pool, vector, (vector).size + (count)), \
     rc_vector_copy_tail((vector).items, &(vector).size, more, count, sizeof *(vector).items))

#define rc_assign(pool, vector, more, count) \
    (rc_reserve(pool, vector, count), (vector).size = 0, rc_append(pool, vector, more, count))

/* Makes it `count` zeroed items. */
#define rc_refill(pool, vector, count) ((vector).size = 0, rc_resize(pool, vector, count))

#define rc_last(vector) ((vector).items[(vector).size - 1])
#define rc_pop(vector) ((vector).items[--(vector).size])

#define rc_release(vector) \
    (rc_free((vector).items), (vector).items = NULL, (void)((vector).size = (vector).capacity = 0))

bool rc_u32s_equal(const rc_u32s *a, const rc_u32s *b);

/* Sorts the items and drops repeats. */
void rc_u32s_sort(rc_u32s *vector);

/* Sorts by rising value. A key in the high half and a number in the low half sorts numbers by keys. */
void rc_u64s_sort(uint64_t *items, size_t count);

/* No item, where items have numbers. */
#define RC_NONE UINT32_MAX

#define RC_COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define RC_MIN(a, b) ((a) < (b) ? (a) : (b))
#define RC_MAX(a, b) ((a) > (b) ? (a) : (b))

#endif
