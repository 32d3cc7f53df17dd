/* What all queries share: checking the request, the clock, progress, and the fields that end a result. */
#ifndef RC_SESSION_QUERY_RUN_H
#define RC_SESSION_QUERY_RUN_H

#include "session/query/request.h"
#include "session/session.h"

typedef struct rc_run {
    recount_session *session;
    const recount_query *request;
    rc_query query;
    rc_stop stop;
    rc_effort effort;
    bool draws; /* it uses up a random stream */
    bool reporting;
    double started, next_report;
} rc_run;

/* `request` may be NULL. The run points into itself, so it must stay where it is. */
void rc_run_start(rc_run *run, recount_session *session, const recount_query *request);

/* Runs the work of a query, unless that is cancelled already, and returns whether it ran to its end. If it
 * runs out of memory, the caches go and the query has stopped for that reason. */
bool rc_run_attempt(rc_run *run, void (*work)(void *context), void *context);

rc_engines *rc_run_engines(rc_run *run);
rc_witness *rc_run_witness(rc_run *run);

void rc_run_warn_of_weights(rc_run *run);

/* A progress event, if one is due. `fill` adds the query's own fields. */
void rc_run_report(rc_run *run, double done, void (*fill)(recount_value *event, void *context),
                   void *context);

/* Adds "complete", "reason", "revision" and "stats" to the result. */
void rc_run_finish(rc_run *run, bool complete);

#endif
