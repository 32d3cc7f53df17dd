/* A formula with some variables taken out, and the clauses that give them their values back.
 *
 * Any model of `clauses` extends to one of the original formula, by going through the removals backwards.
 * A removal can be undone by adding its clauses again, with those of the removed variables in them. */
#ifndef RC_PREPARE_REDUCE_REDUCED_H
#define RC_PREPARE_REDUCE_REDUCED_H

#include "base/bits.h"
#include "base/ticks.h"
#include "sat/cnf.h"

/* A variable's clauses are removed[first, end). Those before `deciding_end` all have it with the same sign,
 * and suffice to give it a value: that literal is true only where one of them needs it. */
typedef struct rc_removal {
    uint32_t variable, first, deciding_end, end;
    bool negated;
} rc_removal;

/* The value of a fixed or equivalent variable: that of `source` or 0, as `keep` is -1 or 0, XOR `flip`. */
typedef struct rc_copy {
    uint32_t variable, source;
    int32_t keep, flip;
} rc_copy;

typedef struct rc_reduced {
    rc_pool *pool;
    uint32_t variables;
    rc_cnf clauses; /* none has a variable twice */
    rc_cnf removed;
    RC_VECTOR(rc_removal) removals;
    RC_VECTOR(rc_copy) copies; /* the first removals again, in a form that is quicker to apply */
} rc_reduced;

/* Removes fixed variables, and all but one of each class of equivalent literals: a preferred one if the
 * class has any. Each removed variable is thus a function of at most one that remains. It must come
 * before any elimination. */
void rc_reduce_literals(rc_reduced *reduced, const rc_bitset *preferred, rc_ticks *ticks);

/* Bounded variable elimination with subsumption (Eén and Biere, SAT 2005). A variable may leave `growth` more
 * clauses behind than it had. Ends early if the query stops. */
void rc_reduce_variables(rc_reduced *reduced, const rc_bitset *frozen, size_t growth, rc_ticks *ticks);

#endif
