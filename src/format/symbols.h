/* Numbers distinct stretches of text 0, 1, 2, ... The text stays the caller's. A zeroed table is empty. */
#ifndef RC_FORMAT_SYMBOLS_H
#define RC_FORMAT_SYMBOLS_H

#include "base/hash_table.h"
#include "format/reading.h"

#define RC_NO_SYMBOL UINT32_MAX

typedef struct rc_symbols {
    RC_VECTOR(rc_slice) texts; /* by number */
    rc_hash_table index;
} rc_symbols;

uint32_t rc_symbols_find(const rc_symbols *table, rc_slice text);

/* The number of a text, which is the next unused one if it had none. */
uint32_t rc_symbols_add(rc_pool *pool, rc_symbols *table, rc_slice text);

#endif
