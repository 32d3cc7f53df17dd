/* Where a query's text goes while the query runs. */
#ifndef RC_CLI_ONE_SHOT_OUTLET_H
#define RC_CLI_ONE_SHOT_OUTLET_H

#include "base/error.h"
#include "cli/one_shot/one_shot.h"

typedef struct rc_outlet {
    rc_pool *pool;
    rc_one_shot *shot;
    const char *path; /* or NULL for standard output */
    int descriptor;   /* negative until the file is opened */
    rc_chars text;    /* that is not yet written */
    double flushed;

    void (*print)(void *context); /* appends `value` to `text` */
    void *context;
    const recount_value *value;
    rc_error error;
} rc_outlet;

/* The file that a flag names, or NULL for standard output. Fails with `option` if it is the formula's. */
const char *rc_outlet_path(const rc_call *call, rc_flag flag, const char *flag_name);

/* Opens the one-shot, and has `print` called for each value that its query streams. A failure there cancels
 * the query. */
void rc_outlet_open(rc_outlet *out, rc_call *call, const char *path, void (*print)(void *), void *context);

/* As rc_one_shot_finish; it also writes the rest, or fails if anything could not be written. */
const recount_value *rc_outlet_finish(rc_outlet *out, recount_status status);

#endif
