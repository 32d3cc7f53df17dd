/* Finds the cached entry from which a query can go on, and widens it if it lacks a few variables. */
#ifndef RC_COUNT_HASH_CELLS_REUSE_H
#define RC_COUNT_HASH_CELLS_REUSE_H

#include "count/hash/cells/difference.h"

enum { RC_MOST_ENTRIES = 4 };

typedef RC_VECTOR(rc_cache_entry *) rc_cache_entries;

/* An entry that can serve the query, from the last of its first `ancestors` frames. */
typedef struct rc_reusable {
    rc_cache_entry *entry;
    size_t ancestors;
} rc_reusable;

/* Gives one of the entries, or a new one in the difference's pool; the difference is then of its frame, and
 * its `determined` is for the present constraints. Gives none where a support is better chosen anew. */
rc_reusable rc_reusable_find(rc_difference *difference, const rc_cache_entries *entries, rc_ticks *ticks);

#endif
