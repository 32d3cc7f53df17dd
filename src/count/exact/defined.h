/* In a circuit whose gates are projected too, the inputs alone have the same count. So such defined variables
 * need not be counted, and the search can then leave out the gates that no constraint needs (Lagniez, Lonca
 * and Marquis, IJCAI 2016).
 *
 * The compiled circuit says nothing about them: an assumption on one, or its marginal, costs a search and not
 * a pass. So this is done only where the gates make up most of the clauses. */
#ifndef RC_COUNT_EXACT_DEFINED_H
#define RC_COUNT_EXACT_DEFINED_H

#include "count/exact/search/input.h"
#include "prepare/gates/finder.h"

/* Which variables are inputs is not given, so it takes them from either end of the user's numbering, and
 * keeps the try that explains more. A zeroed search is at its start. */
typedef struct rc_definition_search {
    unsigned tries;
    bool running;
    size_t best_percent; /* of all literals, those in the definitions that the best try found */
} rc_definition_search;

/* Returns whether it has finished. Then `defined` has the variables, or is as it was if too few are. None has
 * a weight. It spoils the finder's results. */
bool rc_find_defined(rc_definition_search *search, const rc_input *input, rc_gate_finder *finder,
                     rc_bitset *defined, rc_ticks *ticks);

#endif
