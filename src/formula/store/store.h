/* The inside of a formula, for src/formula alone. */
#ifndef RC_FORMULA_STORE_STORE_H
#define RC_FORMULA_STORE_STORE_H

#include "formula/store/attributes.h"
#include "formula/store/constraints.h"

/* An open scope or transaction: what is needed to go back to its start. */
typedef struct rc_level {
    rc_constraints_mark constraints;
    rc_attributes_mark attributes;
    rc_ranges *ids; /* in force at its start, once asked for */
    bool listed;
} rc_level;

typedef enum rc_scope_change { RC_SCOPES_STAY, RC_SCOPE_OPENS, RC_SCOPES_POP, RC_SCOPES_END } rc_scope_change;

struct rc_formula {
    rc_pool *pool;
    rc_constraints *constraints;
    rc_attributes attributes;
    RC_VECTOR(rc_level) levels; /* the scopes, then the transactions */
    size_t scopes;
    rc_scope_change change; /* due when the outermost transaction commits */
    size_t pops;
    uint64_t revision;
};

#endif
