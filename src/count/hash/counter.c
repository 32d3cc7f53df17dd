#include "count/hash/counter.h"

#include <assert.h>
#include <math.h>

/* Sums of weights in doubles are off by far less than this share of the tolerance. */
#define SUMMING_SHARE 1e-6

/* Rounding weights takes this share of the tolerance, at most. */
#define ROUNDING_SHARE 0.125

static rc_plan plan_for(rc_counter *counter, double epsilon, double delta) {
    if (counter->plan_epsilon != epsilon || counter->plan_delta != delta)
        counter->plan = rc_plan_hash(epsilon, delta);
    counter->plan_epsilon = epsilon;
    counter->plan_delta = delta;
    return counter->plan;
}

void rc_counter_begin(rc_counter *counter, const rc_query *query, rc_counter_purpose purpose, double points) {
    rc_count *count = &counter->count;
    rc_plan plan = plan_for(counter, query->settings.epsilon, query->settings.delta);
    *count = (rc_count){
        .purpose = purpose,
        .points = points > 0 ? points
                             : fmax(plan.threshold * (double)plan.rounds,
                                    query->settings.close ? (double)query->tuning->close_points / 2 : 0),
        .query = *query,
        .weighted = query->working->question.weights != 0,
        .rounding = 1,
        .epsilon = query->settings.epsilon};
    if (count->weighted)
        rc_assume_weights(&count->query);
}

static void start_constant(rc_count *count) {
    count->constant = rc_real_new(count->query.pool);
    mpf_set(count->constant, count->weighting.constant);
}

/* Turns the weights into points of another formula, and charges the rounding to the tolerance. */
static void embed(rc_counter *counter) {
    rc_count *count = &counter->count;
    rc_embedding *embedding = &counter->embedding;
    double epsilon = count->query.settings.epsilon;
    if (!embedding->pool)
        embedding->pool = rc_pool_new(counter->pool);
    count->estimation = (rc_estimation){0};
    start_constant(count);
    rc_embed(embedding, &count->query, &count->weighting, 1 + ROUNDING_SHARE * fmin(epsilon, 1),
             count->constant);
    count->rounding = embedding->rounding;
    count->embedded_query = count->query;
    count->embedded_query.formula = embedding->formula;
    if (count->rounding > 1)
        count->embedded_query.settings.epsilon = (1 + epsilon) / count->rounding - 1;
    count->stage = RC_COUNTER_EMBEDDING;
}

/* A cell of weight T has up to T * tilt points; beyond some tilt, new variables are cheaper. But a few
 * solutions are summed exactly, whatever the tilt. */
static void choose_weighting(rc_counter *counter) {
    rc_count *count = &counter->count;
    count->weighting = rc_weighting_of(&count->hashing);
    if (count->purpose == RC_FOR_SAMPLING && count->weighting.tilted.size > 0) {
        embed(counter);
        return;
    }
    start_constant(count);
    count->factors = rc_weighting_factors(&count->weighting, count->query.pool, count->constant);
    count->estimation.factors = &count->factors;
    bool weighs_cells =
        count->query.settings.method <= RC_METHOD_HASH &&
        rc_weighting_tilt(&count->weighting) <= (double)count->query.tuning->largest_direct_tilt;
    if (count->factors.size > 0 && !weighs_cells)
        count->stage = RC_COUNTER_LISTING;
}

static bool has_known_point(const rc_count *count) {
    const rc_cache_entry *entry = count->hashing.entry;
    return !count->query.settings.fresh && entry->rounds.size > 0 &&
           rc_round_deepest(entry->rounds.items[0]) != RC_NO_LEVEL;
}

/* Each stage returns false if the ticks are over before its end. */
static bool open_cells(rc_counter *counter) {
    rc_count *count = &counter->count;
    count->hashing = rc_cells_follow(counter->cells, &count->query, &counter->ticks, count->points);
    if (count->hashing.contradictory)
        count->stage = RC_COUNTER_DONE;
    if (!count->hashing.entry)
        return count->hashing.contradictory;
    count->estimation.hashing = &count->hashing;
    count->stage = RC_COUNTER_ESTIMATING;
    if (count->purpose == RC_FOR_EXISTENCE)
        count->stage = has_known_point(count) ? RC_COUNTER_DONE : RC_COUNTER_LISTING;
    else if (count->weighted)
        choose_weighting(counter);
    return true;
}

static bool list(rc_counter *counter) {
    rc_count *count = &counter->count;
    bool existence = count->purpose == RC_FOR_EXISTENCE;
    double limit =
        existence ? 1
                  : plan_for(counter, count->query.settings.epsilon, count->query.settings.delta).threshold;
    bool few = rc_estimation_list(&count->estimation, limit);
    if (few && !count->estimation.complete)
        return false;
    if (few || existence)
        count->stage = RC_COUNTER_DONE;
    else
        embed(counter);
    return true;
}

static bool open_embedded_cells(rc_counter *counter) {
    rc_count *count = &counter->count;
    if (!rc_embedding_follow(&counter->embedding, &count->query, &counter->ticks))
        return false;
    count->embedded_query.working = counter->embedding.working;
    count->embedded =
        rc_cells_follow(counter->embedding.cells, &count->embedded_query, &counter->ticks, count->points);
    assert(!count->embedded.contradictory);
    if (!count->embedded.entry)
        return false;
    count->estimation.hashing = &count->embedded;
    count->stage = RC_COUNTER_ESTIMATING;
    return true;
}

/* The pilot's price holds only without weights. */
static rc_plan closest_plan(rc_counter *counter, double epsilon) {
    rc_count *count = &counter->count;
    const rc_hashing *hashing = count->estimation.hashing;
    rc_plan plan = plan_for(counter, epsilon, hashing->query->settings.delta);
    double cheap = floor(hashing->cheap_points / (double)plan.rounds);
    if (!count->query.settings.close || cheap <= plan.threshold || count->weighted)
        return plan;
    double tighter = rc_plan_epsilon(epsilon, plan.threshold, cheap);
    count->epsilon = fmin(rc_round_up_two_digits(tighter), count->query.settings.epsilon);
    return (rc_plan){cheap, plan.rounds};
}

static bool estimate(rc_counter *counter) {
    rc_estimation *estimation = &counter->count.estimation;
    const rc_settings *settings = &estimation->hashing->query->settings;
    double epsilon =
        settings->epsilon * (estimation->factors && estimation->factors->size > 0 ? 1 - SUMMING_SHARE : 1);
    if (settings->method == RC_METHOD_STAC)
        rc_count_by_stac(estimation);
    else if (settings->method == RC_METHOD_APPROXMC2)
        rc_count_by_approxmc2(estimation, rc_plan_approxmc(epsilon, settings->delta));
    else if (settings->method == RC_METHOD_APPROXMC1)
        rc_count_by_approxmc1(estimation, rc_plan_approxmc(epsilon, settings->delta));
    else
        rc_count_by_hash(estimation, closest_plan(counter, epsilon));
    if (estimation->complete)
        counter->count.stage = RC_COUNTER_DONE;
    return estimation->complete;
}

bool rc_counter_run(rc_counter *counter) {
    static bool (*const stages[])(rc_counter *) = {[RC_COUNTER_OPENING] = open_cells,
                                                   [RC_COUNTER_LISTING] = list,
                                                   [RC_COUNTER_EMBEDDING] = open_embedded_cells,
                                                   [RC_COUNTER_ESTIMATING] = estimate};
    while (counter->count.stage != RC_COUNTER_DONE)
        if ((counter->held && counter->count.stage != RC_COUNTER_OPENING) ||
            !stages[counter->count.stage](counter))
            return false;
    return true;
}

double rc_counter_forecast(const rc_counter *counter) {
    const rc_count *count = &counter->count;
    double ticks = count->hashing.entry->point_ticks * counter->plan.threshold * (double)counter->plan.rounds;
    if (count->stage == RC_COUNTER_LISTING)
        return fmax(ticks, (double)count->query.tuning->embedded_count_ticks);
    return count->weighted ? ticks * sqrt(rc_weighting_tilt(&count->weighting)) : ticks;
}

void rc_counter_trim(rc_counter *counter, size_t bytes, const rc_tuning *tuning) {
    size_t embedded = 0;
    if (counter->embedding.cells) {
        rc_cells_trim(counter->embedding.cells, bytes, tuning);
        embedded = rc_pool_bytes(counter->embedding.pool);
    }
    rc_cells_trim(counter->cells, bytes - RC_MIN(bytes, embedded), tuning);
}
