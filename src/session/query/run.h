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
    rc_statistics statistics;
    rc_statistics logged; /* as the last event of each phase had them */
    rc_engine *estimator; /* that works outside the portfolio, or NULL */
    bool draws;           /* it uses up a random stream */
    bool reporting, logging;
    double started, next_report, next_log;
} rc_run;

/* `request` may be NULL. The run points into itself, so it must stay where it is. */
void rc_run_start(rc_run *run, recount_session *session, const recount_query *request);

/* Brings the working formula up to date and runs the work of a query, unless it stops first. Returns whether
 * it ran to its end. If it runs out of memory, the caches go and the query has stopped for that reason. */
bool rc_run_attempt(rc_run *run, void (*work)(void *context), void *context);

/* Whether a progress event is due. */
bool rc_run_is_due(const rc_run *run);

/* An event for each phase that has news, if `verbosity` asks for them. */
void rc_run_log(rc_run *run, bool last);

void rc_run_warn_of_weights(rc_run *run);

/* A progress event, if one is due. `fill` adds the query's own fields. */
void rc_run_report(rc_run *run, double done, void (*fill)(recount_value *event, void *context),
                   void *context);

/* Adds "complete", "reason", "revision" and "stats" to the result. */
void rc_run_finish(rc_run *run, bool complete);

#endif
