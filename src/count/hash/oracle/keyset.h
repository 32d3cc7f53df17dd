/* A set of keys of one length. A zeroed set is empty. */
#ifndef RC_COUNT_HASH_ORACLE_KEYSET_H
#define RC_COUNT_HASH_ORACLE_KEYSET_H

#include "base/hash_table.h"

#include <string.h>

typedef struct rc_keyset {
    rc_u64s keys;
    rc_hash_table index;
} rc_keyset;

static inline void rc_keyset_clear(rc_keyset *set) {
    set->keys.size = 0;
    rc_hash_clear(&set->index);
}

static inline void rc_keyset_release(rc_keyset *set) {
    rc_release(set->keys);
    rc_hash_release(&set->index);
}

/* Returns whether the key is new. */
static inline bool rc_keyset_add(rc_pool *pool, rc_keyset *set, const uint64_t *key, size_t words) {
    uint32_t hash = rc_hash_bytes(key, words * sizeof *key);
    rc_probe probe = rc_hash_probe(&set->index, hash);
    for (uint32_t known; (known = rc_probe_next(&probe)) != RC_NONE;)
        if (memcmp(set->keys.items + known * words, key, words * sizeof *key) == 0)
            return false;
    rc_append(pool, set->keys, key, words);
    rc_hash_insert(pool, &set->index, hash, (uint32_t)set->index.size);
    return true;
}

#endif
