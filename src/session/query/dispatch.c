#include "session/query/dispatch.h"

#include "count/dnf/karp_luby.h"

#include <math.h>

/* Negative weights can cancel, so no estimate is within a factor of the count. */
static void check_signed(const rc_query *query, const rc_output *output) {
    int32_t literal = rc_formula_negative_literal(query->formula);
    if (output->kind == RC_OUTPUT_SAMPLES)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                "literal %d has a negative weight, so weights are no chances to sample by", literal);
    if (query->settings.method != RC_METHOD_AUTO && query->settings.method != RC_METHOD_EXACT)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                "literal %d has a negative weight, which method=%s cannot take; use exact or auto", literal,
                rc_method_word(query->settings.method));
}

typedef struct asking {
    rc_run *run;
    const rc_output *output;
    rc_observer observer;
} asking;

static void ask_portfolio(void *context) {
    const asking *job = context;
    rc_portfolio_run(job->run->session->portfolio, &job->run->query, job->output, job->observer);
}

static void ask_karp_luby(const asking *job) {
    rc_query *query = &job->run->query;
    rc_engine *engine = job->run->estimator = rc_karp_luby_new(query->pool);
    engine->begin(engine, query, job->output);
    while (engine->step(engine, query->tuning->longest_turn) == RC_ENGINE_WORKING &&
           !rc_stop_poll(query->stop))
        job->observer.look(job->observer.context, job->run->session->portfolio);
    engine->answer(engine);
}

/* The circuit gets a lead, and what the trials would cost. Under `budget` that would be taken from them. */
static bool compiles_in_time(const asking *job) {
    const rc_query *query = &job->run->query;
    double ticks = (double)query->tuning->dnf_exact_lead + rc_karp_luby_cost(query, job->output);
    return query->stop->budget == 0 &&
           rc_portfolio_compile(job->run->session->portfolio, query, (uint64_t)fmin(ticks, 0x1p60));
}

/* Hashing declines samples, and weights of a large tilt. */
static void ask_weighted_dnf(asking *job) {
    rc_settings *settings = &job->run->query.settings;
    rc_error error;
    if (settings->method == RC_METHOD_AUTO && compiles_in_time(job)) {
        settings->method = RC_METHOD_EXACT;
        ask_portfolio(job);
    } else if (settings->method == RC_METHOD_AUTO ||
               rc_protect(ask_portfolio, job, &error) == RECOUNT_ERROR_UNSUPPORTED) {
        ask_karp_luby(job);
    } else if (error.status != RECOUNT_OK) {
        rc_fail_again(&error);
    }
}

void rc_run_ask(rc_run *run, const rc_output *output, rc_observer observer) {
    rc_query *query = &run->query;
    rc_settings *settings = &query->settings;
    bool weighted = query->working->question.weights != 0 && output->kind != RC_OUTPUT_CIRCUIT;
    bool is_signed = weighted && rc_formula_negative_literal(query->formula) != 0;
    if (is_signed)
        check_signed(query, output);
    if (is_signed || (weighted && settings->arithmetic == RC_ARITHMETIC_RATIONAL &&
                      settings->method == RC_METHOD_AUTO && output->kind != RC_OUTPUT_SAMPLES))
        settings->method = RC_METHOD_EXACT;
    asking job = {run, output, observer};
    if (weighted && query->working->question.dnf &&
        (settings->method == RC_METHOD_AUTO || settings->method == RC_METHOD_HASH))
        ask_weighted_dnf(&job);
    else
        ask_portfolio(&job);
}

bool rc_run_bounds(const rc_run *run, rc_answer *answer) {
    if (!run->estimator)
        return rc_portfolio_bounds(run->session->portfolio, answer);
    if (answer)
        run->estimator->bounds(run->estimator, answer);
    return true;
}
