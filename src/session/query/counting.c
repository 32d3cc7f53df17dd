/* The queries that count: recount_count and recount_marginals. */
#include "base/limits.h"
#include "format/smtlib/countable.h"
#include "session/query/dispatch.h"
#include "session/query/factor.h"
#include "session/value.h"

#include <inttypes.h>
#include <math.h>

enum {
    WORKING_BYTES_PER_DIGIT = 8,
    MARGINAL_BYTES = 256,
    MARGINAL_BYTES_PER_DIGIT = 2,
    SURE_BYTES = 1 << 20,
    FEW_DIGITS = 1 << 24 /* in all marginals: not worth a count to find out how many there really are */
};

typedef struct counting {
    rc_run run;
    rc_answer answer;
    rc_answer so_far;
    rc_marginal *marginals;
    size_t size;
    bool is_signed; /* some weight is negative */
} counting;

/* The text of a number, kept with the result; NULL if there is none. */
static const char *keep_number(recount_value *part, rc_pool *pool, const rc_number *number) {
    if (!number || number->kind == RC_NO_NUMBER)
        return NULL;
    char *text = rc_number_text(pool, number);
    const char *kept = rc_keep_text(part, text);
    rc_free(text);
    return kept;
}

static bool is_positive(const rc_number *number) { return number && rc_number_sign(number) > 0; }

/* Only an exact number has a fraction worth showing. */
static void put_fraction(recount_value *record, rc_pool *pool, const rc_number *number, bool exact) {
    if (!exact || !number || number->kind != RC_FRACTION)
        return;
    char *text = rc_fraction_text(pool, number);
    rc_put_text(record, "fraction", text);
    rc_free(text);
}

/* Returns the text of the count. */
static const char *put_count(recount_value *record, rc_pool *pool, const rc_number *count) {
    const char *text = keep_number(record, pool, count);
    rc_put_word(record, "count", text);
    if (is_positive(count))
        rc_put_real(record, "log10", rc_number_log10(count));
    else
        rc_put_null(record, "log10");
    if (count && rc_number_sign(count) < 0)
        rc_put_real(record, "neglog10", rc_number_log10(count));
    return text;
}

static void put_bounds(recount_value *record, const counting *job, const rc_answer *answer,
                       const char *count) {
    rc_pool *pool = job->run.query.pool;
    const char *lower = answer->exact ? count : keep_number(record, pool, answer->lower);
    rc_put_word(record, "lower", lower || job->is_signed ? lower : "0");
    rc_put_word(record, "upper", answer->exact ? count : keep_number(record, pool, answer->upper));
}

static void fill_event(recount_value *event, void *context) {
    const counting *job = context;
    rc_pool *pool = job->run.query.pool;
    put_bounds(event, job, &job->so_far, put_count(event, pool, job->so_far.count));
}

static void report(void *context, rc_portfolio *portfolio) {
    counting *job = context;
    (void)portfolio;
    rc_run_log(&job->run, false);
    if (!rc_run_is_due(&job->run))
        return;
    /* New each time, as a number that no engine overwrites must not be multiplied twice. */
    rc_pool *pool = rc_pool_new(job->run.query.pool);
    job->so_far = rc_answer_new(pool);
    if (rc_run_bounds(&job->run, &job->so_far)) {
        rc_factor_apply(job->run.query.formula, &job->so_far, NULL, 0);
        rc_run_report(&job->run, job->so_far.done, fill_event, job);
    }
    rc_pool_free(pool);
}

static void ask(counting *job, rc_output output) {
    rc_run_ask(&job->run, &output, (rc_observer){report, job});
}

static void start(counting *job, recount_session *session, const recount_query *request) {
    rc_require_countable(session->formula);
    rc_run_start(&job->run, session, request);
    rc_query *query = &job->run.query;

    job->answer = rc_answer_new(query->pool);
    job->answer.method = query->settings.method;
    job->is_signed = rc_formula_negative_literal(query->formula) != 0;
    rc_run_warn_of_weights(&job->run);
}

/* What an engine wrote before it ran out of memory may be half done. */
static void attempt(counting *job, void (*work)(void *context)) {
    if (rc_run_attempt(&job->run, work, job))
        return;
    const rc_query *query = &job->run.query;
    rc_number *upper = job->answer.upper;
    job->answer = (rc_answer){.method = query->settings.method};
    /* The time was up before any engine had a turn. */
    if (atomic_load(&query->stop->reason) == RC_TIMEOUT && !rc_formula_is_weighted(query->formula)) {
        job->answer.method = RC_MAX(job->answer.method, RC_METHOD_HASH);
        job->answer.upper = upper;
        upper->kind = RC_INTEGER;
        mpz_setbit(upper->integer, rc_ranges_count(rc_formula_projection(query->formula)));
    }
    for (size_t i = 0; i < job->size; i++)
        job->marginals[i] = (rc_marginal){.variable = job->marginals[i].variable};
}

/* `exact` is of the whole reply, which may hold more than the count. */
static void put_answer(recount_value *result, const counting *job, bool exact) {
    const rc_query *query = &job->run.query;
    const char *count = put_count(result, query->pool, job->answer.count);
    put_fraction(result, query->pool, job->answer.count, job->answer.exact);
    rc_put_boolean(result, "exact", exact);
    rc_put_word(result, "method", rc_method_word(job->answer.method));
    rc_put_real(result, "epsilon",
                exact                     ? 0
                : job->answer.epsilon > 0 ? job->answer.epsilon
                                          : query->settings.epsilon);
    rc_put_real(result, "delta", exact ? 0 : query->settings.delta);
    put_bounds(result, job, &job->answer, count);
    rc_put_boolean(result, "guaranteed", job->answer.complete && job->answer.guaranteed);
}

static double most_digits(const counting *job) {
    const rc_formula *formula = job->run.query.formula;
    if (rc_formula_is_weighted(formula))
        return RC_REAL_DIGITS;
    return (double)rc_ranges_count(rc_formula_projection(formula)) * log10(2) + rc_factor_digits(formula);
}

/* GMP cannot recover from a lack of memory, so the room for long numbers and their text is tried first. */
static void check_room(const counting *job, double digits, size_t marginals) {
    double bytes = digits * WORKING_BYTES_PER_DIGIT +
                   (MARGINAL_BYTES + digits * MARGINAL_BYTES_PER_DIGIT) * (double)marginals;
    if (bytes > SURE_BYTES)
        rc_free(rc_reallocate(job->run.query.pool, NULL, (size_t)bytes, 1));
}

static void ask_count(void *context) {
    counting *job = context;
    check_room(job, most_digits(job), 0);
    ask(job, (rc_output){RC_OUTPUT_COUNT, .answer = &job->answer});
}

/* With a factor of 0 the clauses do not matter. */
static void answer_zero(counting *job) {
    job->answer.count->kind = RC_INTEGER;
    job->answer.complete = job->answer.exact = job->answer.guaranteed = true;
    job->answer.method = RC_METHOD_EXACT;
}

static void count(recount_session *session, void *request) {
    counting job = {0};
    start(&job, session, request);
    if (rc_factor_is_zero(session->formula))
        answer_zero(&job);
    else
        attempt(&job, ask_count);
    rc_factor_apply(session->formula, &job.answer, NULL, 0);
    put_answer(session->result, &job, job.answer.exact);
    rc_run_finish(&job.run, job.answer.complete);
}

recount_status recount_count(recount_session *session, recount_query *query, recount_value **result) {
    return rc_call_for_result(session, count, query, result);
}

/* ---- Marginals */

static rc_ranges selection_of(const rc_run *run) {
    const rc_formula *formula = run->query.formula;
    const rc_i32s *selected = &run->request->selected;
    if (!run->request->narrowed)
        return *rc_formula_projection(formula);
    rc_ranges selection = rc_variable_set(run->query.pool, selected->items, selected->size);
    for (size_t i = 0; i < selected->size; i++) {
        int32_t variable = selected->items[i];
        if (!rc_ranges_contain(rc_formula_projection(formula), (uint64_t)variable))
            rc_fail(RECOUNT_ERROR_VARIABLE, "variable %d is not %s", variable,
                    variable > rc_formula_variables(formula) ? "declared" : "in the projection");
    }
    return selection;
}

static void list_marginals(counting *job) {
    rc_pool *pool = job->run.query.pool;
    rc_ranges selection = selection_of(&job->run);
    uint64_t size = rc_ranges_count(&selection);
    if (size > RC_MAX_SAMPLES)
        rc_fail(RECOUNT_ERROR_LIMIT,
                "%" PRIu64 " marginals are past the limit of %d in one reply; ask for some of the variables",
                size, RC_MAX_SAMPLES);
    check_room(job, 0, size);
    job->marginals = rc_new(pool, rc_marginal, size);
    for (size_t run = 0; run < selection.size; run++)
        for (uint64_t variable = selection.items[run].first; variable < selection.items[run].end; variable++)
            job->marginals[job->size++] = (rc_marginal){(int32_t)variable, .count = rc_number_new(pool)};
}

/* Refuses marginals that would hold too many digits. Returns false if the query stops before that is known.
 */
static bool check_digits(counting *job) {
    if (most_digits(job) * (double)job->size <= FEW_DIGITS ||
        rc_formula_is_weighted(job->run.query.formula)) {
        check_room(job, most_digits(job), job->size);
        return true;
    }
    ask_count(job);
    if (!job->answer.complete)
        return false;
    double digits = is_positive(job->answer.count) ? rc_number_log10(job->answer.count) : 0;
    digits += rc_factor_digits(job->run.query.formula);
    if (digits * (double)job->size > RC_MAX_REPLY_SIZE)
        rc_fail(RECOUNT_ERROR_LIMIT,
                "%zu marginals of %.0f digits are past the limit of %d digits in one reply; ask for some of "
                "the variables",
                job->size, digits, RC_MAX_REPLY_SIZE);
    check_room(job, digits, job->size);
    job->answer = rc_answer_new(job->run.query.pool);
    return true;
}

static void ask_marginals(void *context) {
    counting *job = context;
    if (check_digits(job))
        ask(job, (rc_output){RC_OUTPUT_MARGINALS, &job->answer, job->marginals, .count = job->size});
}

static void put_marginal(recount_value *list, const counting *job, const rc_marginal *marginal) {
    recount_value *record = rc_put_record(list, NULL);
    const char *text = keep_number(record, job->run.query.pool, marginal->count);
    rc_put_integer(record, "variable", marginal->variable);
    rc_put_text(record, "name", rc_formula_name(job->run.query.formula, marginal->variable));
    rc_put_word(record, "count", text);
    put_fraction(record, job->run.query.pool, marginal->count, marginal->exact);
    if (text && is_positive(job->answer.count) && !job->is_signed) {
        double share = marginal->always ? 1 : rc_number_ratio(marginal->count, job->answer.count);
        rc_put_real(record, "share", RC_MIN(share, 1));
    } else {
        rc_put_null(record, "share");
    }
    rc_put_boolean(record, "exact", marginal->exact);
    rc_put_boolean(record, "never", marginal->never);
    rc_put_boolean(record, "always", marginal->always);
}

static void marginals(recount_session *session, void *request) {
    counting job = {0};
    start(&job, session, request);
    list_marginals(&job);
    attempt(&job, ask_marginals);
    rc_factor_apply(session->formula, &job.answer, job.marginals, job.size);
    bool exact = job.answer.exact;
    for (size_t i = 0; i < job.size; i++) {
        exact = exact && job.marginals[i].exact;
        job.answer.complete = job.answer.complete && job.marginals[i].count->kind != RC_NO_NUMBER;
    }
    put_answer(session->result, &job, exact);
    recount_value *list = rc_put_list(session->result, "marginals");
    for (size_t i = 0; i < job.size; i++)
        put_marginal(list, &job, &job.marginals[i]);
    rc_run_finish(&job.run, job.answer.complete);
}

recount_status recount_marginals(recount_session *session, recount_query *query, recount_value **result) {
    return rc_call_for_result(session, marginals, query, result);
}
