#include "base/ranges.h"

#include <string.h>

/* The index of the first run whose end is at least `bound`. */
static size_t first_reaching(const rc_ranges *set, uint64_t bound) {
    size_t low = 0;
    size_t high = set->size;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (set->items[middle].end < bound)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Replaces the runs [from, to) by `count` others. */
static void splice(rc_pool *pool, rc_ranges *set, size_t from, size_t to, const rc_range *runs,
                   size_t count) {
    size_t size = set->size - (to - from) + count;
    rc_reserve(pool, *set, size);
    memmove(set->items + from + count, set->items + to, (set->size - to) * sizeof *runs);
    memcpy(set->items + from, runs, count * sizeof *runs);
    set->size = size;
}

void rc_ranges_add(rc_pool *pool, rc_ranges *set, uint64_t first, uint64_t end) {
    if (first >= end)
        return;
    rc_range merged = {first, end};
    size_t from = first_reaching(set, first);
    size_t to = from;
    for (; to < set->size && set->items[to].first <= end; to++) {
        merged.first = RC_MIN(merged.first, set->items[to].first);
        merged.end = RC_MAX(merged.end, set->items[to].end);
    }
    splice(pool, set, from, to, &merged, 1);
}

void rc_ranges_remove(rc_pool *pool, rc_ranges *set, uint64_t first, uint64_t end) {
    size_t from = first_reaching(set, first + 1);
    size_t to = from;
    while (to < set->size && set->items[to].first < end)
        to++;
    if (first >= end || from == to)
        return;
    rc_range rest[2];
    size_t count = 0;
    if (set->items[from].first < first)
        rest[count++] = (rc_range){set->items[from].first, first};
    if (set->items[to - 1].end > end)
        rest[count++] = (rc_range){end, set->items[to - 1].end};
    splice(pool, set, from, to, rest, count);
}

void rc_ranges_copy(rc_pool *pool, rc_ranges *copy, const rc_ranges *set) {
    rc_assign(pool, *copy, set->items, set->size);
}

void rc_ranges_subtract(rc_pool *pool, rc_ranges *result, const rc_ranges *set, const rc_ranges *without) {
    result->size = 0;
    size_t next = 0;
    for (size_t i = 0; i < set->size; i++) {
        rc_range run = set->items[i];
        while (next < without->size && without->items[next].end <= run.first)
            next++;
        for (size_t j = next; j < without->size && without->items[j].first < run.end; j++) {
            if (run.first < without->items[j].first)
                rc_push(pool, *result, (rc_range){run.first, without->items[j].first});
            run.first = without->items[j].end;
        }
        if (run.first < run.end)
            rc_push(pool, *result, run);
    }
}

void rc_ranges_intersect(rc_pool *pool, rc_ranges *result, const rc_ranges *a, const rc_ranges *b) {
    result->size = 0;
    for (size_t i = 0, j = 0; i < a->size && j < b->size;) {
        rc_range run = {RC_MAX(a->items[i].first, b->items[j].first),
                        RC_MIN(a->items[i].end, b->items[j].end)};
        if (run.first < run.end)
            rc_push(pool, *result, run);
        i += a->items[i].end == run.end;
        j += b->items[j].end == run.end;
    }
}

void rc_ranges_unite(rc_pool *pool, rc_ranges *set, const rc_ranges *more) {
    rc_ranges both = {0};
    both.items = rc_vector_grow(pool, NULL, &both.capacity, set->size + more->size, sizeof *both.items);
    for (size_t i = 0, j = 0; i < set->size || j < more->size;) {
        bool own = j == more->size || (i < set->size && set->items[i].first < more->items[j].first);
        rc_range run = own ? set->items[i++] : more->items[j++];
        if (both.size > 0 && run.first <= rc_last(both).end)
            rc_last(both).end = RC_MAX(rc_last(both).end, run.end);
        else
            both.items[both.size++] = run;
    }
    rc_release(*set);
    *set = both;
}

static bool covers(const rc_ranges *set, rc_range run) {
    size_t index = first_reaching(set, run.end);
    return index < set->size && set->items[index].first <= run.first;
}

bool rc_ranges_contain(const rc_ranges *set, uint64_t member) {
    return set->size > 0 && member < rc_last(*set).end && covers(set, (rc_range){member, member + 1});
}

bool rc_ranges_include(const rc_ranges *set, const rc_ranges *subset) {
    for (size_t i = subset->size; i-- > 0;)
        if (!covers(set, subset->items[i]))
            return false;
    return true;
}

bool rc_ranges_equal(const rc_ranges *a, const rc_ranges *b) {
    return a->size == b->size &&
           (a->size == 0 || memcmp(a->items, b->items, a->size * sizeof *a->items) == 0);
}

uint64_t rc_ranges_count(const rc_ranges *set) {
    uint64_t count = 0;
    for (size_t i = 0; i < set->size; i++)
        count += set->items[i].end - set->items[i].first;
    return count;
}
