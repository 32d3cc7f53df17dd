#include "formula/store/content_index.h"

#include <assert.h>
#include <string.h>

static uint32_t hash_of(rc_constraint content) {
    return rc_hash_words((const uint32_t *)content.literals, content.size) + content.kind;
}

static uint32_t find_newest(const rc_constraints *store, rc_constraint content, uint32_t hash) {
    rc_probe probe = rc_hash_probe(&store->index.newest, hash);
    for (uint32_t position; (position = rc_probe_next(&probe)) != RC_NONE;) {
        rc_constraint held = rc_constraints_get(store, position);
        if (held.kind == content.kind && held.size == content.size &&
            memcmp(held.literals, content.literals, held.size * sizeof *held.literals) == 0)
            return position;
    }
    return RC_NONE;
}

void rc_index_insert(rc_constraints *store, size_t position) {
    rc_content_index *index = &store->index;
    if (position >= index->older.size)
        return;
    uint32_t hash = hash_of(rc_constraints_get(store, position));
    uint32_t first = find_newest(store, rc_constraints_get(store, position), hash);
    uint32_t newest = first;
    uint32_t *link = &newest;
    while (*link != RC_NONE && *link > position)
        link = &index->older.items[*link];
    index->older.items[position] = *link;
    *link = (uint32_t)position;
    if (newest != first && first != RC_NONE)
        rc_hash_remove(&index->newest, hash, first);
    if (newest != first)
        rc_hash_insert(store->pool, &index->newest, hash, newest);
}

void rc_index_cover(rc_constraints *store) {
    rc_content_index *index = &store->index;
    size_t records = store->records.size;
    if (index->older.size == 0)
        rc_hash_clear(&index->newest);
    rc_reserve(store->pool, index->older, records);
    rc_hash_reserve(store->pool, &index->newest, records);
    while (index->older.size < records) {
        size_t position = index->older.size++;
        if (store->records.items[position].live)
            rc_index_insert(store, position);
    }
}

size_t rc_index_take(rc_constraints *store, rc_constraint content) {
    rc_content_index *index = &store->index;
    uint32_t hash = hash_of(content);
    uint32_t position = find_newest(store, content, hash);
    if (position == RC_NONE)
        return RC_NO_RECORD;
    rc_hash_remove(&index->newest, hash, position);
    if (index->older.items[position] != RC_NONE)
        rc_hash_insert(store->pool, &index->newest, hash, index->older.items[position]);
    return position;
}

void rc_index_truncate(rc_constraints *store, size_t records) {
    rc_u32s *older = &store->index.older;
    /* An index that covers nothing is cleared before its next use. */
    if (records == 0)
        older->size = 0;
    for (; older->size > records; older->size--) {
        if (!store->records.items[older->size - 1].live)
            continue;
        size_t taken = rc_index_take(store, rc_constraints_get(store, older->size - 1));
        assert(taken == older->size - 1);
        (void)taken;
    }
}
