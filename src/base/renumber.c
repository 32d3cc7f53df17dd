#include "base/renumber.h"

uint32_t rc_renumbering_add(rc_pool *pool, rc_renumbering *table, int32_t variable) {
    uint32_t index = rc_renumbering_find(table, variable);
    if (index != RC_UNNUMBERED)
        return index;
    size_t page = (size_t)variable >> RC_PAGE_BITS;
    if (page >= table->page_starts.size)
        rc_resize(pool, table->page_starts, page + 1);
    if (table->page_starts.items[page] == 0) {
        size_t start = table->slots.size;
        rc_resize(pool, table->slots, start + RC_PAGE_SIZE);
        table->page_starts.items[page] = (uint32_t)start + 1;
    }
    rc_push(pool, table->variables, variable);
    index = (uint32_t)table->variables.size - 1;
    table->slots.items[table->page_starts.items[page] - 1 + (uint32_t)variable % RC_PAGE_SIZE] = index + 1;
    return index;
}
