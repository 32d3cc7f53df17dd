/* A DNF formula over its projected variables alone. A projected solution needs one term that it does not
 * contradict, so the other variables are simply dropped from each term. */
#ifndef RC_COUNT_DNF_TERMS_H
#define RC_COUNT_DNF_TERMS_H

#include "prepare/working.h"

/* The terms of the question that its assumptions do not contradict, without assumed literals and without the
 * variables outside the projection. The assumptions are all numbered. */
rc_cnf rc_terms_of(rc_pool *pool, const rc_working *working, const rc_question *question);

#endif
