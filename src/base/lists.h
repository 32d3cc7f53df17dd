/* Many lists of numbers in one array. It is filled in two sweeps that make the same calls of rc_lists_put:
 * the first only counts, and rc_lists_arrange comes between them. */
#ifndef RC_BASE_LISTS_H
#define RC_BASE_LISTS_H

#include "base/vector.h"

#include <stdbool.h>

typedef struct rc_lists {
    rc_u32s starts, items;
    bool arranged;
} rc_lists;

typedef struct rc_list {
    uint32_t *begin, *end;
} rc_list;

static inline void rc_lists_start(rc_pool *pool, rc_lists *lists, size_t count) {
    rc_refill(pool, lists->starts, count + 2);
    lists->arranged = false;
}

static inline void rc_lists_put(rc_lists *lists, size_t list, uint32_t item) {
    if (lists->arranged)
        lists->items.items[lists->starts.items[list + 1]++] = item;
    else
        lists->starts.items[list + 2]++;
}

static inline void rc_lists_arrange(rc_pool *pool, rc_lists *lists) {
    for (size_t i = 1; i < lists->starts.size; i++)
        lists->starts.items[i] += lists->starts.items[i - 1];
    lists->items.size = rc_last(lists->starts);
    rc_reserve(pool, lists->items, lists->items.size + 1);
    lists->arranged = true;
}

static inline rc_list rc_lists_get(const rc_lists *lists, size_t list) {
    const uint32_t *starts = lists->starts.items + list;
    return (rc_list){lists->items.items + starts[0], lists->items.items + starts[1]};
}

static inline uint32_t rc_list_size(rc_list list) { return (uint32_t)(list.end - list.begin); }

#endif
