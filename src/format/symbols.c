#include "format/symbols.h"

#include <string.h>

static uint32_t find(const rc_symbols *table, rc_slice text, uint32_t hash) {
    rc_probe probe = rc_hash_probe(&table->index, hash);
    for (uint32_t number; (number = rc_probe_next(&probe)) != RC_NONE;) {
        rc_slice held = table->texts.items[number];
        if (held.size == text.size && memcmp(held.start, text.start, text.size) == 0)
            return number;
    }
    return RC_NO_SYMBOL;
}

uint32_t rc_symbols_find(const rc_symbols *table, rc_slice text) {
    return find(table, text, rc_hash_bytes(text.start, text.size));
}

uint32_t rc_symbols_add(rc_pool *pool, rc_symbols *table, rc_slice text) {
    uint32_t hash = rc_hash_bytes(text.start, text.size);
    uint32_t number = find(table, text, hash);
    if (number != RC_NO_SYMBOL)
        return number;
    rc_hash_reserve(pool, &table->index, table->texts.size + 1);
    rc_push(pool, table->texts, text);
    rc_hash_insert(pool, &table->index, hash, (uint32_t)table->texts.size - 1);
    return (uint32_t)table->texts.size - 1;
}
