/* Many lists of numbers in one array. It is filled in two sweeps that make the same calls of rc_table_put:
 * the first only counts, and rc_table_arrange comes between them. */
#ifndef RC_COUNT_EXACT_TABLE_H
#define RC_COUNT_EXACT_TABLE_H

#include "base/vector.h"

#include <stdbool.h>

#define RC_NONE UINT32_MAX

typedef struct rc_table {
    rc_u32s starts, items;
    bool arranged;
} rc_table;

typedef struct rc_row {
    uint32_t *begin, *end;
} rc_row;

#define rc_refill(pool, vector, count) ((vector).size = 0, rc_resize(pool, vector, count))

static inline void rc_table_start(rc_pool *pool, rc_table *table, size_t rows) {
    rc_refill(pool, table->starts, rows + 2);
    table->arranged = false;
}

static inline void rc_table_put(rc_table *table, size_t row, uint32_t item) {
    if (table->arranged)
        table->items.items[table->starts.items[row + 1]++] = item;
    else
        table->starts.items[row + 2]++;
}

static inline void rc_table_arrange(rc_pool *pool, rc_table *table) {
    for (size_t i = 1; i < table->starts.size; i++)
        table->starts.items[i] += table->starts.items[i - 1];
    table->items.size = rc_last(table->starts);
    rc_reserve(pool, table->items, table->items.size + 1);
    table->arranged = true;
}

static inline rc_row rc_table_row(const rc_table *table, size_t row) {
    const uint32_t *starts = table->starts.items + row;
    return (rc_row){table->items.items + starts[0], table->items.items + starts[1]};
}

static inline uint32_t rc_row_size(rc_row row) { return (uint32_t)(row.end - row.begin); }

#endif
