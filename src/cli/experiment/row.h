/* One line of the results: what was asked, the reply's fields, and what it cost. */
#ifndef RC_CLI_EXPERIMENT_ROW_H
#define RC_CLI_EXPERIMENT_ROW_H

#include "cli/experiment/plan/experiment.h"
#include "cli/experiment/trees.h"
#include "proto/line/reply.h"

typedef struct rc_row_source {
    const rc_experiment *experiment;
    size_t run;
    const char *digest;        /* of its file */
    const recount_value *cube; /* the literals of the step at hand, if the count is split */
} rc_row_source;

/* Times in seconds, and memory in MiB. */
typedef struct rc_row_cost {
    double time, cpu_time, load_time, peak_memory;
} rc_row_cost;

/* Steps count from 0 here, and from 1 in the row. */
void rc_row_write(rc_pool *pool, rc_chars *out, const rc_row_source *source, size_t step,
                  const rc_reply *reply, const rc_row_cost *cost);

typedef struct rc_row_failure {
    const char *error, *message;
    bool at_limit; /* more memory or time might have helped */
} rc_row_failure;

/* The same error for this step and all after it. */
void rc_row_write_failures(rc_pool *pool, rc_chars *out, const rc_row_source *source, size_t step,
                           rc_row_failure failure);

typedef enum rc_row_state {
    RC_ROW_ANSWERED,
    RC_ROW_STOPPED,
    RC_ROW_FAILED,
    RC_ROW_MISSING,
    RC_ROW_STATES
} rc_row_state;

/* The error of a run that has not been done. Such rows are never stored. */
#define RC_MISSING_WORD "missing"

extern const char *const rc_row_state_words[RC_ROW_STATES];

rc_row_state rc_row_state_of(const json_t *row);

#endif
