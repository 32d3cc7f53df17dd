#include "session/query/run.h"

#include "session/value.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define REPORT_SECONDS 0.1

enum { SPARE_BYTES = 1 << 20 };

static rc_options options_of(const recount_session *session, const recount_query *request) {
    rc_options options = session->preferences.options;
    for (size_t at = 0; at < request->options.size;) {
        const char *key = request->options.items + at;
        const char *value = key + strlen(key) + 1;
        rc_options_set(&options, key, value);
        at += strlen(key) + strlen(value) + 2;
    }
    return options;
}

static void check_assumptions(const rc_formula *formula, const rc_i32s *assumptions) {
    for (size_t i = 0; i < assumptions->size; i++) {
        long long variable = llabs(assumptions->items[i]);
        if (variable == 0)
            rc_fail(RECOUNT_ERROR_SYNTAX, "0 is not a literal");
        if (variable > rc_formula_variables(formula))
            rc_fail(RECOUNT_ERROR_VARIABLE, "variable %lld is not declared: the formula has %d", variable,
                    rc_formula_variables(formula));
    }
}

/* In whole nanoseconds, as the digits past those are noise. */
static double seconds_until(const rc_run *run, double now) { return round((now - run->started) * 1e9) / 1e9; }

void rc_run_start(rc_run *run, recount_session *session, const recount_query *request) {
    static const recount_query plain = {0};
    if (!request)
        request = &plain;
    rc_refuse_in_group(session, "a query");
    rc_options options = options_of(session, request);
    check_assumptions(session->formula, &request->assumptions);
    /* Listed now, so that the engines' threads only read the store. */
    rc_formula_constraints(session->formula);

    double now = rc_clock();
    *run = (rc_run){
        .session = session,
        .request = request,
        .query = {.formula = session->formula,
                  .assumptions = request->assumptions.items,
                  .assumption_count = request->assumptions.size,
                  .settings = rc_options_settings(&options, session->machine),
                  .tuning = &session->preferences.tuning,
                  .serial = session->serial,
                  .pool = rc_scratch(session),
                  .stop = &run->stop,
                  .effort = &run->effort},
        .stop = {.cancelled = &request->cancelled,
                 .deadline = options.timeout > 0 ? now + options.timeout : 0,
                 .budget = options.budget},
        .draws = options.fresh,
        .reporting = options.progress && request->progress.callback,
        .started = now,
    };
}

typedef struct attempt {
    rc_run *run;
    void (*work)(void *context);
    void *context, *spare;
} attempt;

/* A solver that runs out of memory keeps all that it took. The spare is what the session then goes on with.
 */
static void work_beside_spare(void *context) {
    attempt *job = context;
    if (job->run->session->machine.capped)
        job->spare = rc_reallocate(job->run->query.pool, NULL, SPARE_BYTES, 1);
    job->work(job->context);
}

bool rc_run_attempt(rc_run *run, void (*work)(void *context), void *context) {
    if (atomic_load(&run->request->cancelled)) {
        rc_stop_raise(&run->stop, RC_CANCELLED);
        return false;
    }
    rc_error error;
    attempt job = {run, work, context, NULL};
    recount_status status = rc_protect(work_beside_spare, &job, &error);
    rc_free(job.spare);
    if (status == RECOUNT_ERROR_MEMORY) {
        rc_drop_caches(run->session);
        rc_stop_raise(&run->stop, RC_MEMORY);
    } else if (status != RECOUNT_OK) {
        rc_fail_again(&error);
    }
    return status == RECOUNT_OK;
}

rc_engines *rc_run_engines(rc_run *run) {
    recount_session *session = run->session;
    if (!session->engines) {
        session->engines_pool = rc_pool_new(session->pool);
        session->engines = rc_engines_new(session->engines_pool);
    }
    return session->engines;
}

rc_witness *rc_run_witness(rc_run *run) {
    recount_session *session = run->session;
    if (!session->witness) {
        session->witness_pool = rc_pool_new(session->pool);
        session->witness = rc_witness_new(session->witness_pool);
    }
    return session->witness;
}

void rc_run_warn_of_weights(rc_run *run) {
    const rc_formula *formula = run->query.formula;
    rc_ranges outside = {0};
    rc_ranges_subtract(run->query.pool, &outside, rc_formula_weighted(formula),
                       rc_formula_projection(formula));
    uint64_t count = rc_ranges_count(&outside);
    if (count == 0)
        return;
    const char *more = count > 1 ? rc_format(run->query.pool, " and %" PRIu64 " more", count - 1) : "";
    rc_warn(run->session,
            rc_format(run->query.pool, "weights outside the projection are ignored: variable %" PRIu64 "%s",
                      outside.items[0].first, more));
}

static void release_event(void *block) { recount_value_free(*(recount_value **)block); }

void rc_run_report(rc_run *run, double done, void (*fill)(recount_value *event, void *context),
                   void *context) {
    if (!run->reporting)
        return;
    double now = rc_clock();
    if (now < run->next_report)
        return;
    run->next_report = now + REPORT_SECONDS;
    recount_value **event = rc_allocate_owner(run->query.pool, sizeof *event, release_event);
    *event = rc_result_new();
    rc_put_real(*event, "done", done > 0 ? RC_MIN(done, 1) : 0);
    rc_put_real(*event, "seconds", seconds_until(run, now));
    fill(*event, context);
    run->request->progress.callback(run->request->progress.context, *event);
    rc_free(event);
}

void rc_run_finish(rc_run *run, bool complete) {
    recount_session *session = run->session;
    recount_value *result = session->result;
    double seconds = seconds_until(run, rc_clock());
    uint64_t conflicts = atomic_load(&run->stop.conflicts);
    rc_put_boolean(result, "complete", complete);
    if (!complete)
        rc_put_word(result, "reason", rc_reason_word(atomic_load(&run->stop.reason)));
    rc_put_size(result, "revision", rc_formula_revision(session->formula));
    recount_value *stats = rc_put_record(result, "stats");
    rc_put_real(stats, "seconds", seconds);
    rc_put_size(stats, "sat_calls", run->effort.sat_calls);
    rc_put_size(stats, "reused", run->effort.reused);
    rc_put_size(stats, "trials", run->effort.trials);
    rc_put_size(stats, "conflicts", conflicts);

    session->serial += run->draws;
    session->totals.queries++;
    session->totals.sat_calls += run->effort.sat_calls;
    session->totals.reused += run->effort.reused;
    session->totals.conflicts += conflicts;
    session->totals.seconds += seconds;
}
