/* What is known of one depth. */
#ifndef RC_AIGCOUNT_ROW_H
#define RC_AIGCOUNT_ROW_H

#include "base/number.h"

#include <jansson.h>

/* Some of the input sequences. Both are NULL if the figure is not known, and `count` also under a bias. */
typedef struct rc_portion {
    const char *count;
    const rc_number *probability;
} rc_portion;

typedef struct rc_depth_row {
    unsigned depth;
    bool complete, exact, guaranteed;
    const char *method, *reason; /* or NULL */
    rc_portion value, lower, upper;
    double epsilon, delta, time, cpu_time;
} rc_depth_row;

/* From the reply to `count`, all but the depth and the times. The row borrows from the reply. All sequences
 * together weigh 2^fair_choices. */
rc_depth_row rc_depth_row_of(rc_pool *pool, const json_t *reply, size_t fair_choices, bool biased);

/* Of the probability: -INFINITY for 0, and NAN if it is not known. */
double rc_portion_log10(rc_portion portion);

#endif
