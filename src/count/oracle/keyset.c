#include "count/oracle/keyset.h"

#include "base/random.h"

#include <string.h>

enum { FEWEST_SLOTS = 64 };

static uint32_t *slot_of(const rc_keyset *set, const uint64_t *key, size_t words) {
    uint64_t hash = 0;
    for (size_t i = 0; i < words; i++)
        hash = rc_mix(hash ^ key[i]);
    for (;; hash++) {
        uint32_t *slot = &set->slots.items[hash & (set->slots.size - 1)];
        if (*slot == 0 || memcmp(set->keys.items + (*slot - 1) * words, key, words * sizeof *key) == 0)
            return slot;
    }
}

bool rc_keyset_add(rc_pool *pool, rc_keyset *set, const uint64_t *key, size_t words) {
    uint32_t count = (uint32_t)(set->keys.size / words);
    if (2 * (size_t)count >= set->slots.size) {
        size_t slots = RC_MAX(2 * set->slots.size, FEWEST_SLOTS);
        set->slots.size = 0;
        rc_resize(pool, set->slots, slots);
        for (uint32_t i = 0; i < count; i++)
            *slot_of(set, set->keys.items + i * words, words) = i + 1;
    }
    uint32_t *slot = slot_of(set, key, words);
    if (*slot)
        return false;
    rc_append(pool, set->keys, key, words);
    *slot = count + 1;
    return true;
}
