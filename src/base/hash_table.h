/* The one hash table: from hashes to the numbers of items that the caller stores and compares.
 *
 *     rc_probe probe = rc_hash_probe(&table, hash);
 *     for (uint32_t item; (item = rc_probe_next(&probe)) != RC_NONE;)
 *         if (equal(items[item], wanted))
 *             return item;
 *
 * It probes linearly, and a slot holds the hash beside the number, so a miss rarely touches an item and
 * growing touches none. Several items may have one hash or be equal. A zeroed table is empty. */
#ifndef RC_BASE_HASH_TABLE_H
#define RC_BASE_HASH_TABLE_H

#include "base/random.h"
#include "base/vector.h"

typedef struct rc_hash_table {
    uint64_t *slots; /* a hash, and below it a number plus 1; or 0 */
    size_t size, capacity;
} rc_hash_table;

typedef struct rc_probe {
    const rc_hash_table *table;
    size_t slot;
    uint32_t hash;
} rc_probe;

static inline rc_probe rc_hash_probe(const rc_hash_table *table, uint32_t hash) {
    return (rc_probe){table, hash, hash};
}

/* The next item that has the probe's hash, or RC_NONE. */
static inline uint32_t rc_probe_next(rc_probe *probe) {
    const rc_hash_table *table = probe->table;
    for (uint64_t entry;
         table->size > 0 && (entry = table->slots[probe->slot++ & (table->capacity - 1)]) != 0;)
        if (entry >> 32 == probe->hash)
            return (uint32_t)entry - 1;
    return RC_NONE;
}

/* Makes room for `count` items in all. The room never shrinks, so what was in the table always fits again. */
void rc_hash_reserve(rc_pool *pool, rc_hash_table *table, size_t count);

/* Cannot fail if there is room. */
void rc_hash_insert(rc_pool *pool, rc_hash_table *table, uint32_t hash, uint32_t item);

/* The item must be there. */
void rc_hash_remove(rc_hash_table *table, uint32_t hash, uint32_t item);

void rc_hash_clear(rc_hash_table *table);
void rc_hash_release(rc_hash_table *table);

static inline uint32_t rc_hash_words(const uint32_t *words, size_t count) {
    uint64_t hash = count;
    for (size_t i = 0; i < count; i++)
        hash = hash * 0x9E3779B97F4A7C15U + words[i];
    return (uint32_t)rc_mix(hash);
}

uint32_t rc_hash_bytes(const void *bytes, size_t size);

#endif
