/* An autarky is a partial assignment that satisfies every clause that it touches. One over variables that are
 * not counted can be laid over any model, so making it true loses no counted assignment, and its clauses go.
 * A pure literal is the simplest case. Ganak's preprocessor looks for them too.
 *
 * A solver finds them: it has a variable for each literal that may be in the autarky, and one for each clause
 * that may be touched. It gives up when its allowance is used. */
#ifndef RC_PREPARE_PREPROCESS_AUTARKY_H
#define RC_PREPARE_PREPROCESS_AUTARKY_H

#include "prepare/preprocess/draft.h"

typedef struct rc_autarky_finder rc_autarky_finder;

/* The autarky has none of the `frozen` variables. */
rc_autarky_finder *rc_autarky_finder_new(rc_pool *pool, rc_draft *draft, const rc_bitset *frozen,
                                         uint64_t allowance, rc_ticks *ticks);

/* Adds the literals that it finds to the draft, as units. Returns whether it has finished. */
bool rc_autarky_finder_run(rc_autarky_finder *finder);

#endif
