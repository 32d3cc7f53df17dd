/* The factor of a preprocessed file. Engines and their caches hold the counts of the clauses alone, and each
 * number is multiplied on its way into a reply. */
#ifndef RC_SESSION_QUERY_FACTOR_H
#define RC_SESSION_QUERY_FACTOR_H

#include "count/query.h"

bool rc_factor_is_zero(const rc_formula *formula);
bool rc_factor_is_fraction(const rc_formula *formula);

/* "1024" or "1/3"; "1" if there is none. */
const char *rc_factor_text(rc_pool *pool, const rc_formula *formula);

/* The most decimal digits that it adds to a count. */
double rc_factor_digits(const rc_formula *formula);

/* Multiplies an answer's count and bounds, and the counts of its marginals. */
void rc_factor_apply(const rc_formula *formula, rc_answer *answer, rc_marginal *marginals, size_t size);

#endif
