/* Gives the variables that an engine meets the numbers 0, 1, 2, ... in the order it meets them, so that
 * one large variable number costs one page and not an array of that length. A zeroed table is empty. */
#ifndef RC_BASE_RENUMBER_H
#define RC_BASE_RENUMBER_H

#include "base/vector.h"

#define RC_UNNUMBERED UINT32_MAX

enum { RC_PAGE_BITS = 9, RC_PAGE_SIZE = 1 << RC_PAGE_BITS };

typedef struct rc_renumbering {
    rc_u32s page_starts; /* into `slots`, plus 1; 0 for a page that has no variable */
    rc_u32s slots;       /* an index plus 1, or 0 */
    rc_i32s variables;   /* by index */
} rc_renumbering;

/* The index of a variable, or RC_UNNUMBERED. */
static inline uint32_t rc_renumbering_find(const rc_renumbering *table, int32_t variable) {
    size_t page = (size_t)variable >> RC_PAGE_BITS;
    if (page >= table->page_starts.size || table->page_starts.items[page] == 0)
        return RC_UNNUMBERED;
    return table->slots.items[table->page_starts.items[page] - 1 + (uint32_t)variable % RC_PAGE_SIZE] - 1;
}

/* The index of a variable, which is the next unused one if it had none. */
uint32_t rc_renumbering_add(rc_pool *pool, rc_renumbering *table, int32_t variable);

#endif
