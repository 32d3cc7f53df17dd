/* Rewrites a set of clauses into an equivalent one with fewer and shorter clauses, and with units for
 * literals that hold in every solution. Sparse clauses have narrow tree decompositions, which decides how
 * hard a count is (Lagniez and Marquis, AAAI 2014).
 *
 * It probes each literal and vivifies each clause; see sat/cdcl/vivify.c. Its solver learns nothing, since a
 * clause must not be dropped for what follows from itself. */
#ifndef RC_PREPARE_SIMPLIFIER_H
#define RC_PREPARE_SIMPLIFIER_H

#include "prepare/database.h"

typedef struct rc_simplifier rc_simplifier;

/* `selected` says which clauses, by number. Only those that lie wholly in `changeable`, by variable, are
 * changed, so that gates outside it keep their shapes. Both are copied. Each round gives up after about
 * `allowance` ticks. It goes with its pool. */
rc_simplifier *rc_simplifier_new(rc_pool *pool, rc_database *database, const rc_bools *selected,
                                 const rc_bools *changeable, rc_ticks *ticks, uint64_t allowance);

/* Makes it try only what succeeded for other clauses, whose result was `earlier`: the units among those, and
 * the clauses that are not. After a small edit that gives nearly the same result for a fraction of the work.
 * Every step is still proved anew, so it does not matter what `earlier` rests on. */
void rc_simplifier_follow(rc_simplifier *simplifier, const rc_u32s *earlier);

/* Returns whether it has finished. */
bool rc_simplifier_run(rc_simplifier *simplifier);

/* The numbers of the clauses that are left. Returns false if the allowance cut the work short. */
bool rc_simplifier_result(const rc_simplifier *simplifier, rc_pool *pool, rc_u32s *clauses);

#endif
