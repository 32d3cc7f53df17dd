#include "formula/store/name_index.h"

#include "base/random.h"

#include <string.h>

enum { SMALLEST_CAPACITY = 16 };

static uint32_t hash_of(const char *name) {
    uint64_t hash = 0;
    for (; *name; name++)
        hash = (hash ^ (unsigned char)*name) * 0x100000001B3U;
    return (uint32_t)rc_mix(hash);
}

/* Where the name is, or else the free entry where it belongs. */
static size_t place_of(const rc_name_index *index, const char *name, uint32_t hash) {
    size_t mask = index->capacity - 1;
    size_t place = hash & mask;
    for (; index->entries[place].name; place = (place + 1) & mask)
        if (index->entries[place].hash == hash && strcmp(index->entries[place].name, name) == 0)
            break;
    return place;
}

void rc_name_index_reserve(rc_pool *pool, rc_name_index *index) {
    if (2 * (index->size + 1) <= index->capacity)
        return;
    size_t capacity = index->capacity > 0 ? 2 * index->capacity : SMALLEST_CAPACITY;
    rc_name_index grown = {rc_new(pool, rc_name_entry, capacity), index->size, capacity};
    for (size_t i = 0; i < index->capacity; i++) {
        rc_name_entry entry = index->entries[i];
        if (entry.name)
            grown.entries[place_of(&grown, entry.name, entry.hash)] = entry;
    }
    rc_free(index->entries);
    *index = grown;
}

void rc_name_index_insert(rc_name_index *index, const char *name, int32_t number) {
    uint32_t hash = hash_of(name);
    index->entries[place_of(index, name, hash)] = (rc_name_entry){name, hash, number};
    index->size++;
}

void rc_name_index_erase(rc_name_index *index, const char *name) {
    size_t mask = index->capacity - 1;
    size_t hole = place_of(index, name, hash_of(name));
    /* An entry moves into the hole if that lies on its way from its home. */
    for (size_t next = (hole + 1) & mask; index->entries[next].name; next = (next + 1) & mask) {
        if (((next - index->entries[next].hash) & mask) >= ((next - hole) & mask)) {
            index->entries[hole] = index->entries[next];
            hole = next;
        }
    }
    index->entries[hole] = (rc_name_entry){0};
    index->size--;
}

int32_t rc_name_index_find(const rc_name_index *index, const char *name) {
    return index->size > 0 ? index->entries[place_of(index, name, hash_of(name))].number : 0;
}
