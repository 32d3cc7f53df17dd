/* A set of keys of one length. A zeroed set is empty. */
#ifndef RC_COUNT_ORACLE_KEYSET_H
#define RC_COUNT_ORACLE_KEYSET_H

#include "base/bits.h"

typedef struct rc_keyset {
    rc_u64s keys;
    rc_u32s slots; /* a key's index plus 1, or 0; at most half are used */
} rc_keyset;

static inline void rc_keyset_clear(rc_keyset *set) { set->keys.size = set->slots.size = 0; }

static inline void rc_keyset_release(rc_keyset *set) {
    rc_release(set->keys);
    rc_release(set->slots);
}

/* Returns whether the key is new. */
bool rc_keyset_add(rc_pool *pool, rc_keyset *set, const uint64_t *key, size_t words);

#endif
