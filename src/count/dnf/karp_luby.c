#include "count/dnf/karp_luby.h"

#include "base/error.h"
#include "count/dnf/trials.h"
#include "count/streams.h"

#include <math.h>

/* The share of epsilon that is set aside for rounding. */
#define ROUNDING 1e-6

enum { TICKS_PER_CHECK = 8, TICKS_PER_WEIGHED_LITERAL = 30 };

/* It estimates the count, and then each marginal as the count under one more assumption. */
typedef struct karp_luby {
    rc_engine engine;
    const rc_query *query;
    const rc_output *output;
    rc_ticks ticks;
    rc_trials trials;
    bool started, aimed;
    uint64_t wanted, successes, tried;
    uint64_t finished; /* estimates */
    rc_answer total;
    uint32_t *uses;    /* by literal: the live terms of the total that have it */
    size_t live_terms; /* of the total */
} karp_luby;

static double chance_to_miss(double epsilon, double successes) {
    return exp(-successes * (log1p(epsilon) - epsilon / (1 + epsilon))) +
           exp(-(successes - 1) * (epsilon - log1p(epsilon)));
}

/* The successes that an estimate waits for. More than the guarantee needs can only lessen its risk. */
static uint64_t successes_for(const rc_query *query) {
    double epsilon = query->settings.epsilon * (1 - ROUNDING);
    double delta = query->settings.delta;
    uint64_t too_few = 0;
    uint64_t enough = 1;
    while (chance_to_miss(epsilon, (double)enough) > delta)
        enough *= 2;
    while (enough - too_few > 1) {
        uint64_t middle = too_few + (enough - too_few) / 2;
        *(chance_to_miss(epsilon, (double)middle) > delta ? &too_few : &enough) = middle;
    }
    return RC_MAX(enough, query->tuning->least_successes);
}

static uint64_t estimates_of(const rc_output *output) {
    return output->kind == RC_OUTPUT_COUNT ? 1 : output->kind == RC_OUTPUT_MARGINALS ? 1 + output->count : 0;
}

double rc_karp_luby_cost(const rc_query *query, const rc_output *output) {
    double success = TICKS_PER_CHECK * (double)rc_formula_count(query->formula, RC_TERM);
    double weighing = TICKS_PER_WEIGHED_LITERAL * (double)rc_formula_literals(query->formula);
    if (output->kind == RC_OUTPUT_SAMPLES)
        return weighing + success * (double)output->count;
    double successes = (double)successes_for(query);
    return (weighing + success * successes) * (double)estimates_of(output);
}

/* ---- One estimate */

/* No term is more likely than the formula, and the formula no more than its terms together. */
static void set_certain_bounds(const rc_trials *trials, rc_answer *answer) {
    answer->lower->kind = answer->upper->kind = RC_REAL;
    mpf_mul(answer->lower->real, trials->space, trials->largest);
    mpf_set(answer->upper->real, trials->space);
    if (mpf_cmp_ui(trials->sum, 1) < 0)
        mpf_mul(answer->upper->real, trials->space, trials->sum);
}

static bool needs_no_trial(const rc_trials *trials) { return trials->live.size < 2; }

static void keep_between(mpf_ptr number, mpf_srcptr lower, mpf_srcptr upper) {
    if (mpf_cmp(number, lower) < 0)
        mpf_set(number, lower);
    if (mpf_cmp(number, upper) > 0)
        mpf_set(number, upper);
}

static void estimate(karp_luby *self, rc_answer *answer) {
    rc_trials *trials = &self->trials;
    mpf_ptr count = answer->count->real;
    set_certain_bounds(trials, answer);
    answer->count->kind = RC_REAL;
    answer->complete = answer->guaranteed = true;
    answer->exact = needs_no_trial(trials);
    mpf_mul(count, trials->space, trials->sum);
    if (answer->exact)
        return;
    mpf_mul_ui(count, count, self->successes);
    mpf_div_ui(count, count, self->tried);
    keep_between(count, answer->lower->real, answer->upper->real);
    mpf_ptr bound = trials->scratch;
    mpf_set_d(bound, 1 + self->query->settings.epsilon);
    mpf_div(bound, count, bound);
    keep_between(answer->lower->real, bound, count);
    mpf_set_d(bound, 1 + self->query->settings.epsilon);
    mpf_mul(bound, count, bound);
    keep_between(answer->upper->real, count, bound);
}

static bool run_trials(karp_luby *self) {
    while (!needs_no_trial(&self->trials) && self->successes < self->wanted) {
        if (rc_ticks_over(&self->ticks))
            return false;
        self->successes += rc_trials_try(&self->trials);
        self->tried++;
    }
    return true;
}

/* ---- The count and the marginals */

static void start(karp_luby *self) {
    const rc_query *query = self->query;
    rc_trials *trials = &self->trials;
    bool sampling = self->output->kind == RC_OUTPUT_SAMPLES;
    rc_trials_start(trials, query, &self->ticks);
    rc_trials_aim(trials, RC_NONE,
                  rc_stream(query, sampling ? RC_STREAM_SAMPLE_CHOICES : RC_STREAM_FRESH_ROUNDS, 0));
    set_certain_bounds(trials, &self->total);
    self->live_terms = trials->live.size;
    self->uses = rc_new(query->pool, uint32_t, 2 * (size_t)rc_working_width(query->working));
    for (size_t i = 0; i < trials->live.size; i++) {
        rc_lits term = rc_cnf_clause(&trials->terms, trials->live.items[i]);
        for (size_t j = 0; j < term.size; j++)
            self->uses[term.items[j]]++;
    }
    self->started = self->aimed = true;
}

/* A variable that no live term has is independent of the formula, so it needs no trials of its own. */
static bool run_marginal(karp_luby *self, rc_marginal *marginal) {
    rc_lit literal = rc_working_literal(self->query->working, marginal->variable);
    const mpf_ptr *chances =
        literal == RC_NONE ? NULL : self->trials.variables[rc_lit_variable(literal)].chances;
    bool always = chances && (mpf_sgn(chances[1]) == 0 || self->uses[literal] == self->live_terms);
    if (!chances || always || self->uses[literal] + self->uses[rc_lit_not(literal)] == 0) {
        rc_number_set(marginal->count, self->total.count);
        if (!chances)
            mpf_div_2exp(marginal->count->real, marginal->count->real, 1);
        else if (!always)
            mpf_mul(marginal->count->real, marginal->count->real, chances[0]);
        marginal->exact = self->total.exact;
    } else {
        if (!self->aimed)
            rc_trials_aim(&self->trials, literal,
                          rc_stream(self->query, RC_STREAM_FRESH_ROUNDS, (uint64_t)marginal->variable));
        self->aimed = true;
        if (!run_trials(self))
            return false;
        rc_pool *pool = rc_pool_new(self->query->pool);
        rc_answer part = rc_answer_new(pool);
        estimate(self, &part);
        rc_number_set(marginal->count, part.count);
        marginal->exact = part.exact;
        rc_pool_free(pool);
    }
    marginal->never = rc_number_is_zero(marginal->count);
    marginal->exact |= marginal->never;
    marginal->always = always && !marginal->never;
    return true;
}

static bool run(karp_luby *self) {
    if (!self->started)
        start(self);
    for (; self->finished < estimates_of(self->output); self->finished++) {
        if (self->finished == 0) {
            if (!run_trials(self))
                return false;
            estimate(self, &self->total);
        } else if (rc_ticks_over(&self->ticks) ||
                   !run_marginal(self, &self->output->marginals[self->finished - 1])) {
            return false;
        }
        self->aimed = false;
        self->successes = self->tried = 0;
        self->ticks.spent += TICKS_PER_WEIGHED_LITERAL;
    }
    return true;
}

/* ---- Samples */

static void draw(karp_luby *self) {
    const rc_output *output = self->output;
    *output->sampling = (rc_sampling){.exact = true, .independent = true, .method = RC_METHOD_KARP_LUBY};
    if (self->trials.live.size == 0)
        rc_fail(RECOUNT_ERROR_UNSATISFIABLE, "no solution has a weight above 0");
    rc_solution solution = rc_solution_new(self->query->pool, self->query->working);
    uint64_t left = output->count;
    while (left > 0 && !rc_ticks_stopped(&self->ticks)) {
        if (!rc_trials_try(&self->trials))
            continue;
        rc_trials_solution(&self->trials, &solution);
        output->sink.take(output->sink.context, solution.literals, solution.size);
        left--;
    }
    output->sampling->complete = left == 0;
}

/* ---- As an engine */

static void begin(rc_engine *engine, const rc_query *query, const rc_output *output) {
    karp_luby *self = (karp_luby *)engine;
    self->query = query;
    self->output = output;
    self->ticks = rc_ticks_new(query->stop, query->tuning);
    self->ticks.polls_are_conflicts = true;
    self->wanted = successes_for(query);
    self->total = rc_answer_new(query->pool);
    self->total.method = RC_METHOD_KARP_LUBY;
}

static rc_engine_state step(rc_engine *engine, uint64_t ticks) {
    karp_luby *self = (karp_luby *)engine;
    rc_ticks_sync(&self->ticks);
    rc_ticks_allow(&self->ticks, ticks);
    bool ready = run(self);
    engine->progress.spent = self->ticks.spent;
    return ready ? RC_ENGINE_ESTIMATE : RC_ENGINE_WORKING;
}

static void bounds(rc_engine *engine, rc_answer *answer) {
    const karp_luby *self = (karp_luby *)engine;
    uint64_t estimates = estimates_of(self->output);
    rc_answer_copy(answer, &self->total);
    answer->complete = self->finished == estimates;
    answer->done = ((double)self->finished + (double)self->successes / (double)self->wanted) /
                   (double)RC_MAX(estimates, 1);
}

static void answer(rc_engine *engine) {
    karp_luby *self = (karp_luby *)engine;
    if (self->output->kind == RC_OUTPUT_SAMPLES)
        draw(self);
    else
        bounds(engine, self->output->answer);
}

rc_engine *rc_karp_luby_new(rc_pool *pool) {
    karp_luby *self = rc_new(pool, karp_luby, 1);
    self->engine = (rc_engine){.begin = begin, .step = step, .bounds = bounds, .answer = answer};
    return &self->engine;
}
