#include "base/hash_table.h"

#include <assert.h>
#include <string.h>

enum { FEWEST_SLOTS = 16 };

static void place(rc_hash_table *table, uint64_t entry) {
    size_t slot = entry >> 32;
    while (table->slots[slot & (table->capacity - 1)] != 0)
        slot++;
    table->slots[slot & (table->capacity - 1)] = entry;
}

/* At most two thirds of the slots are used. */
void rc_hash_reserve(rc_pool *pool, rc_hash_table *table, size_t count) {
    if (3 * count <= 2 * table->capacity)
        return;
    rc_hash_table grown = {.size = table->size, .capacity = RC_MAX(table->capacity, FEWEST_SLOTS)};
    while (3 * count > 2 * grown.capacity)
        grown.capacity *= 2;
    grown.slots = rc_new(pool, uint64_t, grown.capacity);
    for (size_t i = 0; i < table->capacity; i++)
        if (table->slots[i] != 0)
            place(&grown, table->slots[i]);
    rc_free(table->slots);
    *table = grown;
}

void rc_hash_insert(rc_pool *pool, rc_hash_table *table, uint32_t hash, uint32_t item) {
    assert(item != RC_NONE);
    rc_hash_reserve(pool, table, table->size + 1);
    place(table, (uint64_t)hash << 32 | (item + 1));
    table->size++;
}

void rc_hash_remove(rc_hash_table *table, uint32_t hash, uint32_t item) {
    size_t mask = table->capacity - 1;
    size_t hole = hash & mask;
    for (; table->slots[hole] != ((uint64_t)hash << 32 | (item + 1)); hole = (hole + 1) & mask)
        assert(table->slots[hole] != 0);
    /* An entry moves into the hole if that lies on the way from its home slot. */
    for (size_t next = (hole + 1) & mask; table->slots[next] != 0; next = (next + 1) & mask)
        if (((next - (table->slots[next] >> 32)) & mask) >= ((next - hole) & mask)) {
            table->slots[hole] = table->slots[next];
            hole = next;
        }
    table->slots[hole] = 0;
    table->size--;
}

void rc_hash_clear(rc_hash_table *table) {
    if (table->size > 0)
        memset(table->slots, 0, table->capacity * sizeof *table->slots);
    table->size = 0;
}

void rc_hash_release(rc_hash_table *table) {
    rc_free(table->slots);
    *table = (rc_hash_table){0};
}

uint32_t rc_hash_bytes(const void *bytes, size_t size) {
    const unsigned char *next = bytes;
    uint64_t hash = size;
    uint64_t word = 0;
    for (; size >= sizeof word; size -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        hash = rc_mix(hash ^ word);
    }
    for (word = 0; size > 0; size--)
        word = word << 8 | *next++;
    return (uint32_t)rc_mix(hash ^ word);
}
