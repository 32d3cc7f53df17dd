/* A binary heap of small numbers, the one with the largest key first. A zeroed heap is empty. */
#ifndef RC_BASE_HEAP_H
#define RC_BASE_HEAP_H

#include "base/vector.h"

#include <assert.h>

typedef struct rc_heap {
    RC_VECTOR(double) keys; /* by number, whether or not it is a member */
    rc_u32s members;
    rc_u32s places; /* by number: its index in `members` plus 1, or 0 */
} rc_heap;

/* Makes room for the numbers below `count`. New ones have the key 0 and are no members. */
static inline void rc_heap_reserve(rc_pool *pool, rc_heap *heap, size_t count) {
    rc_resize(pool, heap->keys, count);
    rc_resize(pool, heap->places, count);
    rc_reserve(pool, heap->members, count);
}

static inline bool rc_heap_has(const rc_heap *heap, uint32_t number) {
    return heap->places.items[number] != 0;
}

static inline void rc_heap_clear(rc_heap *heap) {
    while (heap->members.size > 0)
        heap->places.items[rc_pop(heap->members)] = 0;
}

static inline void rc_heap_seat(rc_heap *heap, size_t place, uint32_t number) {
    heap->members.items[place - 1] = number;
    heap->places.items[number] = (uint32_t)place;
}

/* Adds a number, or moves it after its key has grown. */
static inline void rc_heap_raise(rc_heap *heap, uint32_t number) {
    const double *keys = heap->keys.items;
    assert(number < heap->places.size);
    size_t place = rc_heap_has(heap, number) ? heap->places.items[number] : ++heap->members.size;
    for (; place > 1 && keys[heap->members.items[place / 2 - 1]] < keys[number]; place /= 2)
        rc_heap_seat(heap, place, heap->members.items[place / 2 - 1]);
    rc_heap_seat(heap, place, number);
}

static inline void rc_heap_sink(rc_heap *heap, size_t place, uint32_t number) {
    const double *keys = heap->keys.items;
    const uint32_t *members = heap->members.items;
    for (size_t child; (child = 2 * place) <= heap->members.size; place = child) {
        child += child < heap->members.size && keys[members[child]] > keys[members[child - 1]];
        if (keys[members[child - 1]] <= keys[number])
            break;
        rc_heap_seat(heap, place, members[child - 1]);
    }
    rc_heap_seat(heap, place, number);
}

/* Adds a number, or moves it after any change of its key. */
static inline void rc_heap_update(rc_heap *heap, uint32_t number) {
    rc_heap_raise(heap, number);
    rc_heap_sink(heap, heap->places.items[number], number);
}

static inline uint32_t rc_heap_pop(rc_heap *heap) {
    assert(heap->members.size > 0);
    uint32_t best = heap->members.items[0];
    uint32_t last = rc_pop(heap->members);
    heap->places.items[best] = 0;
    if (last != best)
        rc_heap_sink(heap, 1, last);
    return best;
}

#endif
