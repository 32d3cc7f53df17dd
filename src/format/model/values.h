/* The values of typed features. A solution is a selection for which some values meet the constraints, so the
 * values become variables outside the projection.
 *
 * An unknown is only ever compared with a constant or with another unknown. So of the stretch between two
 * neighbouring constants, k unknowns that are compared with each other need at most k points. Each gets one
 * variable for each such point, which says that it is at least that large (the order encoding).
 *
 * The points have to be known before the first gate is made. So all comparisons are first rehearsed, with
 * results that mean nothing; then comes rc_values_settle, and then the same comparisons again. */
#ifndef RC_FORMAT_MODEL_VALUES_H
#define RC_FORMAT_MODEL_VALUES_H

#include "format/logic/gates.h"

typedef struct rc_values rc_values;

/* Numbered from 1. */
typedef uint32_t rc_unknown;

/* A string is its length and a number that tells it from others of that length. */
typedef enum rc_unknown_kind {
    RC_UNKNOWN_INTEGER,
    RC_UNKNOWN_REAL,
    RC_UNKNOWN_LENGTH,
    RC_UNKNOWN_IDENTITY
} rc_unknown_kind;

rc_values *rc_values_new(rc_reading *reading);

/* That of the feature which has this variable. */
rc_unknown rc_values_unknown(rc_values *values, int32_t variable, rc_unknown_kind kind);
bool rc_values_is_real(const rc_values *values, rc_unknown number);

/* Whether the unknown is at least the bound or, if `strictly`, greater. */
rc_signal rc_values_reaches(rc_values *values, rc_unknown number, mpq_srcptr bound, bool strictly);

/* Whether a >= b. Both are real, or neither is. */
rc_signal rc_values_dominates(rc_values *values, rc_gates *gates, rc_unknown a, rc_unknown b);

/* Adds the variables to the source, with the clauses that keep them in order. */
void rc_values_settle(rc_values *values);

#endif
