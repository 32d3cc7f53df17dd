/* The queries that show solutions: recount_solve, recount_enumerate and recount_sample. */
#include "base/limits.h"
#include "format/smtlib/countable.h"
#include "session/query/constants.h"
#include "session/query/dispatch.h"
#include "session/query/factor.h"
#include "session/value.h"

#include <inttypes.h>

/* ---- One model */

typedef struct solving {
    rc_run run;
    rc_verdict verdict;
    rc_i32s literals; /* the model, or the failed assumptions */
} solving;

static void ask_solve(void *context) {
    solving *job = context;
    const rc_query *query = &job->run.query;
    rc_finder *finder = rc_portfolio_finder(job->run.session->portfolio);
    rc_verdict verdict = rc_finder_solve(finder, query, NULL, 0);
    if (verdict == RC_SATISFIABLE)
        job->literals = *rc_finder_model(finder, query, NULL, 0);
    else if (verdict == RC_UNSATISFIABLE)
        job->literals = rc_finder_failed(finder, query);
    job->verdict = verdict;
}

static void solve(recount_session *session, void *request) {
    recount_value *result = session->result;
    solving job = {0};
    rc_run_start(&job.run, session, request);
    job.run.draws = false;
    rc_run_attempt(&job.run, ask_solve, &job);
    bool satisfiable = job.verdict == RC_SATISFIABLE;
    if (job.verdict == RC_UNDECIDED) {
        rc_put_null(result, "satisfiable");
    } else {
        rc_put_boolean(result, "satisfiable", satisfiable);
        rc_put_literals(result, satisfiable ? "model" : "failed", job.literals.items, job.literals.size);
    }
    rc_constant_reader reader = rc_constant_reader_new(job.run.query.pool, session->formula, result);
    if (satisfiable && reader.count > 0)
        rc_put_constants(rc_put_record(result, "values"), &reader, job.literals.items, job.literals.size);
    rc_run_finish(&job.run, job.verdict != RC_UNDECIDED);
}

recount_status recount_solve(recount_session *session, recount_query *query, recount_value **result) {
    return rc_call_for_result(session, solve, query, result);
}

/* ---- Many models */

typedef struct listing {
    const recount_query *request;
    uint64_t wanted;
    const char *list_key, *tally_key;
    rc_run run;
    uint64_t given;
    recount_value *models, *values; /* NULL if a callback takes the models */
    rc_constant_reader constants;
    rc_verdict more;
    rc_sampling sampling;
    bool extending, cut_short;
} listing;

static void fill_event(recount_value *event, void *context) {
    const listing *job = context;
    rc_put_size(event, job->tally_key, job->given);
}

static void report(listing *job) {
    rc_run_report(&job->run, job->wanted > 0 ? (double)job->given / (double)job->wanted : 0, fill_event, job);
}

static void give(void *context, const int32_t *literals, size_t size) {
    listing *job = context;
    const rc_listener *listener = &job->run.request->model;
    if (listener->callback)
        rc_lend_literals(listener->callback, listener->context, literals, size);
    else
        rc_put_literals(job->models, NULL, literals, size);
    if (job->values)
        rc_put_constants(rc_put_record(job->values, NULL), &job->constants, literals, size);
    job->given++;
    report(job);
}

/* `width` is the literals in each model. */
static void open_lists(listing *job, uint64_t width) {
    recount_value *result = job->run.session->result;
    if (job->run.request->model.callback)
        return;
    if (job->wanted > RC_MAX_SAMPLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "%" PRIu64 " %s are past the limit of %d in one reply", job->wanted,
                job->list_key, RC_MAX_SAMPLES);
    if (job->wanted * width > RC_MAX_REPLY_SIZE)
        rc_fail(RECOUNT_ERROR_LIMIT,
                "%" PRIu64 " %s are past the limit of %d literals in one reply; ask for at most %" PRIu64,
                job->wanted, job->list_key, RC_MAX_REPLY_SIZE, RC_MAX_REPLY_SIZE / width);
    job->models = rc_put_list(result, job->list_key);
    job->constants = rc_constant_reader_new(job->run.query.pool, job->run.query.formula, result);
    if (job->constants.count > 0)
        job->values = rc_put_list(result, "values");
}

/* Memory may have run out between a model and its values. */
static void close_lists(listing *job) {
    if (job->models)
        rc_value_truncate(job->models, job->given);
    if (job->values)
        rc_value_truncate(job->values, job->given);
    rc_put_size(job->run.session->result, job->tally_key, job->given);
}

static uint64_t projected(const recount_session *session) { return recount_size(session, RECOUNT_PROJECTED); }

static void ask_enumerate(void *context) {
    listing *job = context;
    job->more = rc_portfolio_enumerate(job->run.session->portfolio, &job->run.query, job->wanted,
                                       (rc_sink){give, job});
}

static void enumerate(recount_session *session, void *arguments) {
    listing *job = arguments;
    rc_require_countable(session->formula);
    rc_run_start(&job->run, session, job->request);
    job->run.draws = false;
    open_lists(job, projected(session));
    if (rc_formula_factor(session->formula))
        rc_warn(session, "the list leaves out the file's MUST MULTIPLY BY factor");
    rc_run_attempt(&job->run, ask_enumerate, job);
    close_lists(job);
    rc_put_boolean(session->result, "all", job->more == RC_UNSATISFIABLE);
    rc_run_finish(&job->run, job->more != RC_UNDECIDED);
}

recount_status recount_enumerate(recount_session *session, recount_query *query, uint64_t limit,
                                 recount_value **result) {
    listing job = {query, limit, "models", .tally_key = "found"};
    return rc_call_for_result(session, enumerate, &job, result);
}

/* Once an extension has been stopped no later sample is given, since that would favour the easy ones. */
static void give_extended(void *context, const int32_t *literals, size_t size) {
    listing *job = context;
    rc_finder *finder = rc_portfolio_finder(job->run.session->portfolio);
    job->cut_short =
        job->cut_short || rc_finder_solve(finder, &job->run.query, literals, size) != RC_SATISFIABLE;
    if (job->cut_short)
        return;
    const rc_i32s *model = rc_finder_model(finder, &job->run.query, literals, size);
    give(job, model->items, model->size);
}

static void report_preparation(void *context, rc_portfolio *portfolio) {
    listing *job = context;
    (void)portfolio;
    rc_run_log(&job->run, false);
    if (rc_run_bounds(&job->run, NULL))
        report(job);
}

static void ask_sample(void *context) {
    listing *job = context;
    rc_sink sink = {job->extending ? give_extended : give, job};
    rc_output output = {RC_OUTPUT_SAMPLES, .count = job->wanted, .sink = sink, .sampling = &job->sampling};
    rc_run_ask(&job->run, &output, (rc_observer){report_preparation, job});
}

static void sample(recount_session *session, void *arguments) {
    listing *job = arguments;
    rc_query *query = &job->run.query;
    rc_require_countable(session->formula);
    rc_run_start(&job->run, session, job->request);
    job->run.draws = true;
    if (rc_factor_is_zero(session->formula))
        rc_fail(RECOUNT_ERROR_UNSATISFIABLE,
                "there is no solution to sample: the file multiplies its count by 0");

    uint64_t variables = recount_size(session, RECOUNT_VARIABLES);
    job->extending = query->settings.extend && projected(session) < variables;
    job->sampling =
        (rc_sampling){.independent = true, .method = RC_MAX(query->settings.method, RC_METHOD_HASH)};
    open_lists(job, job->extending ? variables : projected(session));
    rc_run_warn_of_weights(&job->run);

    bool complete = rc_run_attempt(&job->run, ask_sample, job) && job->sampling.complete && !job->cut_short;
    close_lists(job);
    rc_put_boolean(session->result, "exact", job->sampling.exact);
    rc_put_real(session->result, "tolerance", job->sampling.tolerance);
    rc_put_boolean(session->result, "independent", job->sampling.independent);
    rc_put_word(session->result, "method", rc_method_word(job->sampling.method));
    rc_run_finish(&job->run, complete);
}

recount_status recount_sample(recount_session *session, recount_query *query, uint64_t samples,
                              recount_value **result) {
    listing job = {query, samples, "samples", .tally_key = "drawn"};
    return rc_call_for_result(session, sample, &job, result);
}
