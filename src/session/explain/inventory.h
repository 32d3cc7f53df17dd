/* What is in force, as people wrote it: first the statements whose clauses are still there, and then each
 * constraint that belongs to no statement. It is valid until the next edit. */
#ifndef RC_SESSION_EXPLAIN_INVENTORY_H
#define RC_SESSION_EXPLAIN_INVENTORY_H

#include "formula/source.h"

#include <recount/recount.h>

#define RC_NO_STATEMENT SIZE_MAX

typedef struct rc_item {
    size_t statement;
    rc_constraint_kind kind;
    bool whole;         /* none of the statement's clauses has been removed */
    size_t first, size; /* in `literals`: constraints that each end with 0 */
} rc_item;

typedef struct rc_inventory {
    const rc_formula *formula;
    RC_VECTOR(rc_item) items;
    rc_i32s literals;
    rc_i32s definitions; /* the clauses on the statements' helpers that are in no item */
} rc_inventory;

rc_inventory rc_inventory_of(rc_pool *pool, const rc_formula *formula);

bool rc_item_is_tree(const rc_inventory *inventory, size_t index);

/* Appends an item's record to a list. */
void rc_item_put(rc_pool *scratch, recount_value *list, const rc_inventory *inventory, size_t index);

#endif
