#ifndef RC_FORMAT_SMTLIB_COUNTABLE_H
#define RC_FORMAT_SMTLIB_COUNTABLE_H

#include "formula/formula.h"

/* Fails with `unsupported` if the formula has no projection and its arrays leave unclear what a solution is.
 */
void rc_require_countable(const rc_formula *formula);

#endif
