/* Random values for the library's internal thresholds, so that small formulas take the paths of hard ones. */
#ifndef TESTS_TESTER_TUNING_H
#define TESTS_TESTER_TUNING_H

#include "base/random.h"
#include "base/tuning.h"
#include "tester/shrink.h"

#include <recount/recount.h>
#include <stdio.h>

typedef struct tuning {
    uint64_t values[RC_TUNING_ROWS];
} tuning;

tuning tuning_draw(rc_random *random);
recount_status tuning_apply(const tuning *drawn, recount_session *session);

/* The rows that are not at their default, as protocol lines. */
void tuning_print(FILE *stream, const tuning *drawn);

/* Tries the trial's tuning with runs of rows at their defaults, and then with single ones. */
void tuning_shrink(shrinker *state, tuning *drawn);

#endif
