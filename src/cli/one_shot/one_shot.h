/* One query on one file, as `count`, `sample`, `enumerate` and `compile` ask it. */
#ifndef RC_CLI_ONE_SHOT_ONE_SHOT_H
#define RC_CLI_ONE_SHOT_ONE_SHOT_H

#include "cli/call.h"
#include "cli/console/bar.h"

typedef struct rc_one_shot {
    rc_call *call;
    recount_session *session;
    recount_query *query;
    recount_value **result;
    rc_bar bar;
    bool verbose;
} rc_one_shot;

/* Loads the file. From then on Ctrl-C and SIGTERM cancel the query, and a terminal shows its progress. */
rc_one_shot *rc_one_shot_open(rc_call *call);

/* Takes the status of the query, and returns its result. One that was stopped sets the exit status. */
const recount_value *rc_one_shot_finish(rc_one_shot *shot, recount_status status);

/* Fails with `file`, naming `label`, unless all is written. */
void rc_write_or_fail(int descriptor, const char *label, const rc_chars *text);

#endif
