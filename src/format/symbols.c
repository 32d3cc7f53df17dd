#include "format/symbols.h"

#include "base/random.h"

#include <string.h>

enum { FEWEST_SLOTS = 64 };

static uint32_t hash_of(rc_slice text) {
    uint64_t hash = text.size;
    uint64_t word = 0;
    size_t at = 0;
    for (; text.size - at >= sizeof word; at += sizeof word) {
        memcpy(&word, text.start + at, sizeof word);
        hash = rc_mix(hash ^ word);
    }
    for (word = 0; at < text.size; at++)
        word = word << 8 | (unsigned char)text.start[at];
    return (uint32_t)rc_mix(hash ^ word);
}

/* The slot that holds the text, or the free one where it belongs. */
static uint64_t *probe(const rc_symbols *table, rc_slice text, uint32_t hash) {
    for (size_t at = hash;; at++) {
        uint64_t *slot = &table->slots.items[at & (table->slots.size - 1)];
        if (*slot == 0)
            return slot;
        if (*slot >> 32 != hash)
            continue;
        rc_slice held = table->texts.items[(uint32_t)*slot - 1];
        if (held.size == text.size && memcmp(held.start, text.start, text.size) == 0)
            return slot;
    }
}

uint32_t rc_symbols_find(const rc_symbols *table, rc_slice text) {
    return table->slots.size == 0 ? RC_NO_SYMBOL : (uint32_t)*probe(table, text, hash_of(text)) - 1;
}

static void grow(rc_pool *pool, rc_symbols *table) {
    rc_u64s slots = {0};
    size_t count = RC_MAX(2 * table->slots.size, FEWEST_SLOTS);
    rc_resize(pool, slots, count);
    for (size_t i = 0; i < table->slots.size; i++) {
        uint64_t entry = table->slots.items[i];
        if (entry == 0)
            continue;
        size_t at = entry >> 32;
        while (slots.items[at & (count - 1)] != 0)
            at++;
        slots.items[at & (count - 1)] = entry;
    }
    rc_release(table->slots);
    table->slots = slots;
}

uint32_t rc_symbols_add(rc_pool *pool, rc_symbols *table, rc_slice text) {
    if (2 * table->texts.size >= table->slots.size)
        grow(pool, table);
    uint32_t hash = hash_of(text);
    uint64_t *slot = probe(table, text, hash);
    if (*slot == 0) {
        rc_push(pool, table->texts, text);
        *slot = (uint64_t)hash << 32 | table->texts.size;
    }
    return (uint32_t)*slot - 1;
}
