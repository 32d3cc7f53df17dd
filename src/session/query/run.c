#include "session/query/run.h"

#include "sat/cms.h"
#include "session/query/phases.h"
#include "session/smt/guard.h"
#include "session/value.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define REPORT_SECONDS 0.1
#define LOG_SECONDS 1.0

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
    rc_require_whole_script(session);
    rc_options options = options_of(session, request);
    check_assumptions(session->formula, &request->assumptions);
    rc_error missing;
    if (options.solver == RC_SOLVER_CRYPTOMINISAT && !rc_cms_available(&missing))
        rc_fail_again(&missing);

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
                  .statistics = &run->statistics},
        .stop = {.cancelled = &request->cancelled,
                 .deadline = options.timeout > 0 ? now + options.timeout : 0,
                 .budget = options.budget},
        .draws = options.fresh,
        .reporting = options.progress && request->progress.callback,
        .logging = options.verbosity >= 2 && request->progress.callback,
        .started = now,
        .next_log = now + LOG_SECONDS,
    };
}

typedef struct attempt {
    rc_run *run;
    void (*work)(void *context);
    void *context, *spare;
    bool followed;
} attempt;

/* A solver that runs out of memory keeps all that it took. The spare is what the session then goes on with.
 */
static void work_beside_spare(void *context) {
    attempt *job = context;
    if (job->run->session->machine.capped)
        job->spare = rc_reallocate(job->run->query.pool, NULL, SPARE_BYTES, 1);
    recount_session *session = job->run->session;
    if (!session->portfolio) {
        session->portfolio_pool = rc_pool_new(session->pool);
        session->portfolio = rc_portfolio_new(session->portfolio_pool);
    }
    job->followed = rc_portfolio_follow(session->portfolio, &job->run->query);
    if (job->followed)
        job->work(job->context);
}

bool rc_run_attempt(rc_run *run, void (*work)(void *context), void *context) {
    if (atomic_load(&run->request->cancelled)) {
        rc_stop_raise(&run->stop, RC_CANCELLED);
        return false;
    }
    rc_error error;
    attempt job = {run, work, context, NULL, false};
    recount_status status = rc_protect(work_beside_spare, &job, &error);
    rc_free(job.spare);
    if (status == RECOUNT_ERROR_MEMORY) {
        rc_drop_caches(run->session);
        rc_stop_raise(&run->stop, RC_MEMORY);
    } else if (status != RECOUNT_OK) {
        rc_fail_again(&error);
    }
    return status == RECOUNT_OK && job.followed;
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

static recount_value **new_event(const rc_run *run) {
    recount_value **event = rc_allocate_owner(run->query.pool, sizeof *event, release_event);
    *event = rc_result_new();
    return event;
}

static void send_event(const rc_run *run, recount_value **event) {
    run->request->progress.callback(run->request->progress.context, *event);
    rc_free(event);
}

bool rc_run_is_due(const rc_run *run) { return run->reporting && rc_clock() >= run->next_report; }

void rc_run_report(rc_run *run, double done, void (*fill)(recount_value *event, void *context),
                   void *context) {
    if (!rc_run_is_due(run))
        return;
    double now = rc_clock();
    run->next_report = now + REPORT_SECONDS;
    recount_value **event = new_event(run);
    rc_put_real(*event, "done", done > 0 ? RC_MIN(done, 1) : 0);
    rc_put_real(*event, "seconds", seconds_until(run, now));
    fill(*event, context);
    send_event(run, event);
}

/* Figures that change with every turn are reported less often as the query grows old, and at its end. */
void rc_run_log(rc_run *run, bool last) {
    if (!run->logging)
        return;
    double now = rc_clock();
    bool due = last || now >= run->next_log;
    for (rc_phase phase = RC_PHASE_REDUCE; phase < RC_PHASES; phase++) {
        if (!rc_phase_differs(phase, &run->statistics, &run->logged) ||
            (!due && rc_phase_is_continuous(phase)))
            continue;
        recount_value **event = new_event(run);
        rc_put_word(*event, "phase", rc_phase_word(phase));
        rc_put_real(*event, "seconds", seconds_until(run, now));
        rc_put_phase(*event, phase, &run->statistics);
        send_event(run, event);
        rc_phase_copy(phase, &run->logged, &run->statistics);
    }
    if (due)
        run->next_log = now + fmax(LOG_SECONDS, (now - run->started) / 8);
}

void rc_run_finish(rc_run *run, bool complete) {
    recount_session *session = run->session;
    recount_value *result = session->result;
    rc_run_log(run, true);
    double seconds = seconds_until(run, rc_clock());
    uint64_t conflicts = atomic_load(&run->stop.conflicts);
    rc_put_boolean(result, "complete", complete);
    if (!complete)
        rc_put_word(result, "reason", rc_reason_word(atomic_load(&run->stop.reason)));
    rc_put_size(result, "revision", rc_formula_revision(session->formula));
    recount_value *stats = rc_put_record(result, "stats");
    rc_put_real(stats, "seconds", seconds);
    rc_put_size(stats, "sat_calls", run->statistics.sat_calls);
    rc_put_size(stats, "reused", run->statistics.reused);
    rc_put_size(stats, "trials", run->statistics.trials);
    rc_put_size(stats, "conflicts", conflicts);

    session->serial += run->draws;
    session->totals.queries++;
    rc_statistics_add(&session->totals.statistics, &run->statistics);
    session->totals.conflicts += conflicts;
    session->totals.seconds += seconds;
}
