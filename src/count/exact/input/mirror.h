/* The engine's copy of the store: it takes in the difference since it last looked, turns XORs into clauses,
 * and says what the difference has made invalid. Unit constraints are kept apart from the clauses, because a
 * circuit can often be conditioned on them instead. So are late clauses, which can be added to a circuit. */
#ifndef RC_COUNT_EXACT_INPUT_MIRROR_H
#define RC_COUNT_EXACT_INPUT_MIRROR_H

#include "base/bits.h"
#include "count/exact/input/catalog.h"
#include "count/exact/pace.h"
#include "formula/formula.h"

/* That a constraint has a clause. */
typedef struct rc_holding {
    uint64_t id;
    uint32_t clause;
} rc_holding;

typedef struct rc_unit {
    uint64_t id;
    rc_lit literal;
    uint32_t since;
    bool scoped; /* a `pop` may soon take it, so nothing is learned from it */
    bool built;  /* learned or simplified clauses may rest on it */
} rc_unit;

typedef struct rc_mirror {
    rc_pool *pool;
    rc_catalog catalog;
    rc_ranges constraints, projection, difference;
    RC_VECTOR(rc_holding) holdings;
    RC_VECTOR(rc_unit) units;
    rc_u32s late;          /* clauses over projected variables that came after the rest, oldest first */
    rc_u32s derived_units; /* from the simplifier */
    rc_u32s folded;        /* projected variables that the catalog takes for hidden ones; see fold.h */
    uint32_t folded_in;    /* the epoch */
    rc_bitset weighted;    /* the variables with a weight other than 1, which are all numbered */
    uint64_t weights_version;
    rc_u32s scratch;
    size_t held;   /* clauses that have a holder */
    size_t length; /* their literals */
    uint64_t
        revision; /* changes with clauses that are not late, and with the projection of numbered variables */
    uint32_t epoch;        /* of the latest constraints */
    uint32_t first_broken; /* what was derived in this epoch or later is void; RC_NONE if nothing is */
    uint32_t simplified;   /* the epoch that the simplifier worked in, or 0 */
    bool filled;           /* it had clauses when it last caught up */
} rc_mirror;

void rc_mirror_start(rc_mirror *mirror, rc_pool *pool);

/* Whether the formula has so little left of what was copied that a new engine does better. */
bool rc_mirror_is_outworn(rc_mirror *mirror, const rc_formula *formula);

/* Returns whether it has caught up. */
bool rc_mirror_follow(rc_mirror *mirror, const rc_formula *formula, rc_pace *pace);

/* Makes the late clauses ordinary ones. */
void rc_mirror_settle(rc_mirror *mirror);

/* Numbers the variable if it is new. */
rc_lit rc_mirror_literal(rc_mirror *mirror, int32_t literal);

#endif
