#include "formula/store/content_index.h"

#include "base/random.h"

#include <string.h>

static uint32_t *bucket_of(rc_constraints *store, rc_constraint content) {
    uint64_t hash = content.kind;
    for (uint32_t i = 0; i < content.size; i++)
        hash = rc_mix(hash + (uint32_t)content.literals[i]);
    return &store->index.heads.items[hash & (store->index.heads.size - 1)];
}

/* The link that leads to the first record of the bucket that is no newer than this one. */
static uint32_t *link_to(rc_constraints *store, size_t position) {
    uint32_t *link = bucket_of(store, rc_constraints_get(store, position));
    while (*link > position + 1)
        link = &store->index.older.items[*link - 1];
    return link;
}

void rc_index_insert(rc_constraints *store, size_t position) {
    if (position >= store->index.older.size)
        return;
    uint32_t *link = link_to(store, position);
    store->index.older.items[position] = *link;
    *link = (uint32_t)position + 1;
}

void rc_index_cover(rc_constraints *store) {
    rc_content_index *index = &store->index;
    size_t records = store->records.size;
    rc_reserve(store->pool, index->older, records);
    if (index->older.size == 0 || index->heads.size < records) {
        size_t buckets = 1;
        while (buckets <= records)
            buckets *= 2;
        rc_reserve(store->pool, index->heads, buckets);
        index->heads.size = index->older.size = 0;
        rc_resize(store->pool, index->heads, buckets);
    }
    while (index->older.size < records) {
        size_t position = index->older.size++;
        if (store->records.items[position].live)
            rc_index_insert(store, position);
    }
}

void rc_index_truncate(rc_constraints *store, size_t records) {
    rc_u32s *older = &store->index.older;
    /* An index that covers nothing is cleared before its next use. */
    if (records == 0)
        older->size = 0;
    while (older->size > records) {
        size_t position = --older->size;
        if (store->records.items[position].live)
            *link_to(store, position) = older->items[position];
    }
}

static bool same_content(rc_constraint a, rc_constraint b) {
    return a.kind == b.kind && a.size == b.size &&
           memcmp(a.literals, b.literals, a.size * sizeof *a.literals) == 0;
}

size_t rc_index_take(rc_constraints *store, rc_constraint content) {
    uint32_t *older = store->index.older.items;
    for (uint32_t *link = bucket_of(store, content); *link; link = &older[*link - 1]) {
        size_t position = *link - 1;
        if (same_content(rc_constraints_get(store, position), content)) {
            *link = older[position];
            return position;
        }
    }
    return RC_NO_RECORD;
}
