/* The constraints in force as a multiset, from which they can be taken by their content. It borrows from the
 * formula, so it is valid until the next edit. */
#ifndef RC_SESSION_CENSUS_H
#define RC_SESSION_CENSUS_H

#include "format/symbols.h"

typedef struct rc_census_entry {
    rc_constraint constraint;
    uint32_t older; /* the copy before it: an index plus 1, or 0 */
    bool taken;
} rc_census_entry;

typedef struct rc_census {
    rc_pool *pool;
    RC_VECTOR(rc_census_entry) entries; /* by rising id */
    struct rc_census_index {
        rc_symbols contents;
        rc_u32s newest; /* by content: the last copy that is not taken, as an index plus 1, or 0 */
    } of_kind[RC_TERM + 1];
    size_t indexed; /* so many entries; none before the first is taken */
    rc_i32s normal;
} rc_census;

rc_census rc_census_of(rc_pool *pool, const rc_formula *formula);

/* The literals may be in any order, and a clause's may repeat. */
void rc_census_add(rc_census *census, rc_constraint_kind kind, const int32_t *literals, size_t size);

/* Takes the newest copy; false if none is left. */
bool rc_census_take(rc_census *census, rc_constraint_kind kind, const int32_t *literals, size_t size);

/* The literals before the next 0, or before `end`. */
size_t rc_clause_length(const int32_t *clause, const int32_t *end);

#endif
