/* From names to positive numbers, by open addressing. It borrows the names. A zeroed index is empty. */
#ifndef RC_FORMULA_STORE_NAME_INDEX_H
#define RC_FORMULA_STORE_NAME_INDEX_H

#include "base/pool.h"

#include <stdint.h>

typedef struct rc_name_entry {
    const char *name; /* NULL in a free entry */
    uint32_t hash;
    int32_t number;
} rc_name_entry;

typedef struct rc_name_index {
    rc_name_entry *entries;
    size_t size, capacity;
} rc_name_index;

/* Makes room for one more name. The room never shrinks, so whatever was in the index fits again. */
void rc_name_index_reserve(rc_pool *pool, rc_name_index *index);

/* The name must be new, and there must be room. */
void rc_name_index_insert(rc_name_index *index, const char *name, int32_t number);

/* The name must be there. */
void rc_name_index_erase(rc_name_index *index, const char *name);

/* A name's number, or 0. */
int32_t rc_name_index_find(const rc_name_index *index, const char *name);

#endif
