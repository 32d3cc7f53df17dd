/* A set of integers as sorted, disjoint runs that do not touch. The constraints in force and a projection
 * are such sets; they have few runs, so a cache can keep a copy and compare it on every query. */
#ifndef RC_BASE_RANGES_H
#define RC_BASE_RANGES_H

#include "base/vector.h"

#include <stdbool.h>

typedef struct rc_range {
    uint64_t first, end; /* `end` is excluded */
} rc_range;

typedef RC_VECTOR(rc_range) rc_ranges;

/* Both are quickest at the high end of the set, and leave it unchanged if they fail. */
void rc_ranges_add(rc_pool *pool, rc_ranges *set, uint64_t first, uint64_t end);
void rc_ranges_remove(rc_pool *pool, rc_ranges *set, uint64_t first, uint64_t end);

void rc_ranges_copy(rc_pool *pool, rc_ranges *copy, const rc_ranges *set);

/* Replaces `result`, which is neither of the others, by the members of `set` that are not in `without`. */
void rc_ranges_subtract(rc_pool *pool, rc_ranges *result, const rc_ranges *set, const rc_ranges *without);

/* The same for the members of both. */
void rc_ranges_intersect(rc_pool *pool, rc_ranges *result, const rc_ranges *a, const rc_ranges *b);

/* Adds the members of another set, in time linear in their runs. */
void rc_ranges_unite(rc_pool *pool, rc_ranges *set, const rc_ranges *more);

bool rc_ranges_contain(const rc_ranges *set, uint64_t member);
bool rc_ranges_include(const rc_ranges *set, const rc_ranges *subset);
bool rc_ranges_equal(const rc_ranges *a, const rc_ranges *b);
uint64_t rc_ranges_count(const rc_ranges *set);

#endif
