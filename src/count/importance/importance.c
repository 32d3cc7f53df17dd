#include "count/importance/importance.h"

#include "count/importance/input.h"
#include "count/importance/walk.h"
#include "count/simulate/rule.h"
#include "count/streams.h"

#include <math.h>

/* The tolerance pays this factor for the rounding of chances, which docs/guarantees.md bounds for a formula
 * and a chance of a hit within these limits. */
#define ROUNDING_FACTOR 1.001
#define LEAST_EPSILON 0.01
#define LEAST_CHANCE_BITS (-24)
#define MOST_VARIABLES (1 << 17)

/* By which a count without weights must seem to be above the hits, since less cannot be rounded. */
#define SPARE_BITS 4

/* Of delta, for the lower bounds of all pilots together. */
#define PILOT_RISK_SHARE 1e-3

/* Far more than the rounding of a sum of logarithms, as a share of it. */
#define LOG_MARGIN 1e-9

typedef enum stage { READING, BUILDING, PILOT, EXPLORED, COUNTING, DONE } stage;

/* All logarithms are to base 2, and of the whole count. */
typedef struct attempt {
    stage stage;
    rc_weighted_cnf formula;
    double factor;
    rc_forecast forecast;
    double upper, lower, guess;

    uint32_t width, pilots;
    rc_pool *buckets_pool;
    rc_buckets *buckets;
    rc_walker walker;
    uint64_t build_ticks, trial_ticks, trials;
    double passed; /* the logarithm of the sum of the pilot's chances */
    double hit_ticks;

    uint64_t hits, wanted, last_hit;
    double epsilon;
} attempt;

struct rc_importance {
    rc_pool *pool, *attempt_pool;
    const rc_query *query;
    rc_question question;
    rc_settings settings;
    attempt work;
};

rc_importance *rc_importance_new(rc_pool *pool) {
    rc_importance *importance = rc_new(pool, rc_importance, 1);
    importance->pool = pool;
    return importance;
}

void rc_importance_forget(rc_importance *importance) {
    rc_pool_free(importance->attempt_pool);
    importance->attempt_pool = NULL;
}

void rc_importance_begin(rc_importance *importance, const rc_query *query) {
    importance->query = query;
    if (importance->attempt_pool && !query->settings.fresh && !importance->settings.fresh &&
        rc_settings_ask_the_same(&query->settings, &importance->settings) &&
        rc_question_equal(&query->working->question, &importance->question))
        return;
    rc_importance_forget(importance);
    importance->attempt_pool = rc_pool_new(importance->pool);
    importance->settings = query->settings;
    rc_question_copy(importance->pool, &importance->question, &query->working->question);
    importance->work =
        (attempt){.forecast.ticks = INFINITY, .upper = INFINITY, .lower = -INFINITY, .guess = -INFINITY};
}

rc_forecast rc_importance_forecast(const rc_importance *importance) { return importance->work.forecast; }
bool rc_importance_is_counting(const rc_importance *importance) { return importance->work.stage >= COUNTING; }

static uint64_t least_hits(const rc_settings *settings) {
    return rc_rule_hits((1 + settings->epsilon) / ROUNDING_FACTOR - 1, settings->delta);
}

static void give_up(attempt *work) {
    rc_pool_free(work->buckets_pool);
    work->buckets_pool = NULL;
    work->forecast = (rc_forecast){work->forecast.spent, INFINITY, true};
}

static void start_building(rc_importance *importance, rc_ticks *ticks) {
    attempt *work = &importance->work;
    const rc_tuning *tuning = ticks->tuning;
    rc_pool_free(work->buckets_pool);
    work->buckets_pool = NULL;
    work->buckets_pool = rc_pool_new(importance->attempt_pool);
    work->width =
        (uint32_t)(work->width == 0 ? tuning->first_bucket_width : work->width + tuning->bucket_width_step);
    work->buckets = rc_buckets_new(work->buckets_pool, &work->formula, work->width, ticks);
    work->forecast.ticks = INFINITY;
    work->build_ticks = 0;
    work->stage = BUILDING;
}

static void read_formula(rc_importance *importance, rc_ticks *ticks) {
    attempt *work = &importance->work;
    if (rc_weighted_cnf_read(&work->formula, &work->factor, importance->query, importance->attempt_pool,
                             ticks))
        start_building(importance, ticks);
    else
        give_up(work);
}

/* A formula without solutions is left to a solver. */
static void build(rc_importance *importance, rc_ticks *ticks) {
    attempt *work = &importance->work;
    uint64_t before = ticks->spent;
    bool built = rc_buckets_run(work->buckets, ticks);
    work->build_ticks += ticks->spent - before;
    if (work->buckets->entries * sizeof(float) > importance->settings.memory / 4 ||
        work->buckets->bound + work->factor == -INFINITY) {
        give_up(work);
    } else if (built) {
        work->upper = fmin(work->upper, work->buckets->bound + work->factor);
        work->walker =
            rc_walker_new(work->buckets_pool, work->buckets,
                          rc_stream(importance->query, RC_STREAM_IMPORTANCE_PILOT, work->pilots++));
        work->trial_ticks = work->trials = 0;
        work->passed = -INFINITY;
        work->stage = PILOT;
    }
}

/* The mean chance of a pilot's trials is that of a hit on average, so Markov's inequality makes it a lower
 * bound. A count that may be small is left to hashing, which needs no rounding. */
static void end_pilot(rc_importance *importance, const rc_tuning *tuning) {
    attempt *work = &importance->work;
    const rc_settings *settings = &importance->settings;
    double chance = work->passed - log2((double)work->trials);
    double guess = work->buckets->bound + work->factor + chance;
    double risk = settings->delta * PILOT_RISK_SHARE / (work->pilots * (work->pilots + 1.0));
    work->lower = fmax(work->lower, guess + log2(risk));
    work->guess = fmin(fmax(work->guess, guess), work->upper);
    work->hit_ticks = (double)work->trial_ticks / (double)work->trials / exp2(chance);
    double hits = settings->epsilon >= LEAST_EPSILON ? (double)least_hits(settings) : INFINITY;
    if (chance >= LEAST_CHANCE_BITS && work->formula.variables <= MOST_VARIABLES &&
        (importance->question.weights != 0 ||
         guess >= fmax((double)tuning->least_importance_bits, log2(hits) + SPARE_BITS)))
        work->forecast.ticks = work->hit_ticks * hits;
    work->forecast.final = work->width + tuning->bucket_width_step > tuning->last_bucket_width ||
                           work->build_ticks << tuning->bucket_width_step > 2 * tuning->most_bucket_ticks;
    work->stage = EXPLORED;
}

/* The number of trials is fixed beforehand, as Markov's inequality needs. */
static void run_pilot(rc_importance *importance, rc_ticks *ticks) {
    attempt *work = &importance->work;
    uint64_t longest = 20 * (uint64_t)work->formula.variables + work->buckets->scopes.size + 1;
    uint64_t wanted = ticks->tuning->least_pilot_trials + work->build_ticks / 4 / longest;
    for (; work->trials < wanted && !rc_ticks_over(ticks); work->trials++) {
        uint64_t before = ticks->spent;
        double chance = rc_walker_try(&work->walker, -INFINITY, ticks);
        work->trial_ticks += ticks->spent - before;
        if (chance > -INFINITY)
            work->passed = fmax(work->passed, chance) + log2(1 + exp2(-fabs(work->passed - chance)));
    }
    if (work->trials >= wanted)
        end_pilot(importance, ticks->tuning);
}

void rc_importance_explore(rc_importance *importance, rc_ticks *ticks) {
    static void (*const steps[])(rc_importance *, rc_ticks *) = {
        [READING] = read_formula, [BUILDING] = build, [PILOT] = run_pilot, [EXPLORED] = start_building};
    attempt *work = &importance->work;
    uint64_t before = ticks->spent++;
    do
        steps[work->stage](importance, ticks);
    while (work->stage != EXPLORED && !work->forecast.final && !rc_ticks_over(ticks));
    work->forecast.spent += ticks->spent - before;
    importance->query->statistics->bucket_width = work->width;
}

static void start_counting(rc_importance *importance) {
    attempt *work = &importance->work;
    const rc_query *query = importance->query;
    double budget = (double)query->tuning->close_hash_ticks + (double)work->forecast.spent;
    uint64_t cheap = (uint64_t)fmin(budget / work->hit_ticks, (double)query->tuning->close_hits);
    work->wanted = least_hits(&query->settings);
    work->epsilon = query->settings.epsilon;
    if (cheap > work->wanted) {
        double tighter = (1 + rc_rule_epsilon(cheap, query->settings.delta)) * ROUNDING_FACTOR - 1;
        work->epsilon = fmin(work->epsilon, rc_round_up_two_digits(tighter));
        work->wanted = cheap;
    }
    work->walker.random =
        rc_random_new(rc_stream(query, RC_STREAM_IMPORTANCE, query->settings.fresh ? query->serial + 1 : 0));
    work->trials = 0;
    work->stage = COUNTING;
}

bool rc_importance_count(rc_importance *importance, rc_ticks *ticks) {
    attempt *work = &importance->work;
    rc_statistics *statistics = importance->query->statistics;
    if (work->stage < COUNTING)
        start_counting(importance);
    for (; work->hits < work->wanted && !rc_ticks_over(ticks); statistics->drawn++) {
        double floor = log2(1 - rc_random_real(&work->walker.random));
        work->trials++;
        if (rc_walker_try(&work->walker, floor, ticks) >= floor) {
            work->hits++;
            work->last_hit = work->trials;
        }
    }
    statistics->bucket_width = work->width;
    statistics->accepted = work->hits;
    work->stage = work->hits == work->wanted ? DONE : COUNTING;
    return work->stage == DONE;
}

/* ---- Replies. `way` is -1 to round down, 0 to the nearest, and 1 up. */

static void express(const rc_importance *importance, double logarithm, int way, rc_number *number) {
    double whole = logarithm > -INFINITY ? floor(logarithm) : 0;
    mpf_set_d(number->real, exp2(logarithm - whole));
    (whole < 0 ? mpf_div_2exp : mpf_mul_2exp)(number->real, number->real, (mp_bitcnt_t)fabs(whole));
    number->kind = importance->question.weights != 0 ? RC_REAL : RC_INTEGER;
    if (number->kind == RC_REAL)
        return;
    if (way > 0)
        mpf_ceil(number->real, number->real);
    mpf_mul_2exp(number->real, number->real, way == 0);
    mpz_set_f(number->integer, number->real);
    mpz_cdiv_q_2exp(number->integer, number->integer, way == 0);
}

static double margin_of(double logarithm) {
    return isinf(logarithm) ? 0 : LOG_MARGIN * (1 + fabs(logarithm));
}

static bool can_be_rounded(const rc_importance *importance, double estimate, uint64_t hits) {
    return importance->question.weights != 0 || estimate >= log2((double)hits);
}

/* The tolerance that was asked for leaves more room for rounding than the tighter one of further hits. */
static void answer_when_done(const rc_importance *importance, double estimate, rc_answer *answer) {
    const attempt *work = &importance->work;
    double epsilon =
        can_be_rounded(importance, estimate, work->wanted) ? work->epsilon : importance->settings.epsilon;
    *answer =
        (rc_answer){answer->count,
                    answer->lower,
                    answer->upper,
                    .complete = true,
                    .guaranteed = can_be_rounded(importance, estimate, least_hits(&importance->settings)),
                    .method = RC_METHOD_IMPORTANCE,
                    .epsilon = epsilon,
                    .done = 1};
    express(importance, estimate, 0, answer->count);
    express(importance, estimate - log2(1 + epsilon), 1, answer->lower);
    express(importance, estimate + log2(1 + epsilon), -1, answer->upper);
}

/* If every trial has met a dead end, the guess is the geometric mean of the bounds. */
void rc_importance_answer(const rc_importance *importance, rc_answer *answer) {
    const attempt *work = &importance->work;
    double guess = work->guess;
    double lower = work->lower;
    if (work->stage >= COUNTING && work->hits > 0) {
        double bound = work->buckets->bound + work->factor;
        guess = bound + log2((double)work->hits / (double)work->trials);
        lower = fmax(
            lower, bound + log2(rc_rule_lower_bound(work->hits, work->last_hit, importance->settings.delta) /
                                ROUNDING_FACTOR));
        answer->done = (double)work->hits / (double)work->wanted;
    }
    if (work->stage == DONE)
        answer_when_done(importance, guess, answer);
    if (answer->complete || answer->exact || work->upper == INFINITY)
        return;
    rc_pool *pool = rc_pool_new(importance->query->pool);
    rc_answer own = rc_answer_new(pool);
    express(importance, lower - margin_of(lower), 1, own.lower);
    express(importance, work->upper + margin_of(work->upper), -1, own.upper);
    rc_answer_narrow(answer, &own);
    if (guess == -INFINITY && rc_number_sign(answer->lower) > 0)
        guess = (rc_number_log10(answer->lower) + rc_number_log10(answer->upper)) / 2 / log10(2);
    if (guess > -INFINITY && answer->count->kind == RC_NO_NUMBER)
        express(importance, guess, 0, answer->count);
    rc_answer_confine(answer);
    rc_pool_free(pool);
}
