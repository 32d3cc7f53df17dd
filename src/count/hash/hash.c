#include "count/hash/hash.h"

#include <math.h>

/* A cell of weight T has up to T * tilt points; beyond this tilt, new variables are cheaper. */
#define LARGEST_DIRECT_TILT 32

/* Sums of weights in doubles are off by far less than this share of the tolerance. */
#define SUMMING_SHARE 1e-6

/* A marginal of a half, or a quarter, is then read off the points that are known. */
enum { SPARE_MARGINAL_LEVELS = 2, FEW_MARGINALS = 8 };

struct rc_hash {
    rc_pool *pool;
    rc_cells *cells;
    rc_embedding embedding;
    rc_task task;
    rc_plan plan;
    double plan_epsilon, plan_delta;
    const rc_answer *total; /* while marginals are counted */
    double marginals_done;
};

rc_hash *rc_hash_new(rc_pool *pool) {
    rc_hash *hash = rc_new(pool, rc_hash, 1);
    hash->pool = pool;
    hash->cells = rc_cells_new(rc_pool_new(pool));
    return hash;
}

static rc_plan plan_for(rc_hash *hash, double epsilon, double delta) {
    if (hash->plan_epsilon != epsilon || hash->plan_delta != delta)
        hash->plan = rc_plan_hash(epsilon, delta);
    hash->plan_epsilon = epsilon;
    hash->plan_delta = delta;
    return hash->plan;
}

static void estimate(rc_hash *hash) {
    rc_tally *tally = &hash->task.tally;
    const rc_settings *settings = &tally->hashing->query->settings;
    double epsilon = settings->epsilon * (tally->factors && tally->factors->size > 0 ? 1 - SUMMING_SHARE : 1);
    if (settings->method == RC_METHOD_STAC)
        rc_count_by_stac(tally);
    else if (settings->method == RC_METHOD_APPROXMC2)
        rc_count_by_approxmc2(tally, rc_plan_approxmc(epsilon, settings->delta));
    else if (settings->method == RC_METHOD_APPROXMC1)
        rc_count_by_approxmc1(tally, rc_plan_approxmc(epsilon, settings->delta));
    else
        rc_count_by_hash(tally, plan_for(hash, epsilon, settings->delta));
}

static bool embed(rc_hash *hash, double points) {
    if (!hash->embedding.pool)
        hash->embedding.pool = rc_pool_new(hash->pool);
    return rc_task_embed(&hash->task, &hash->embedding, points);
}

/* Returns whether there is a tally left to fill. A few solutions are summed exactly, whatever the tilt. */
static bool choose_weighting(rc_hash *hash, double points) {
    rc_task *task = &hash->task;
    rc_method method = task->query.settings.method;
    rc_task_weigh(task);
    bool weighs_cells = method == RC_METHOD_AUTO || method == RC_METHOD_HASH;
    if (task->factors.size == 0 ||
        (weighs_cells && rc_weighting_tilt(&task->weighting) <= LARGEST_DIRECT_TILT))
        return true;
    return !rc_tally_try_whole(&task->tally, hash->plan.threshold) && embed(hash, points);
}

static void count(rc_hash *hash, const rc_query *query, rc_meter *meter, rc_answer *answer) {
    rc_plan plan = plan_for(hash, query->settings.epsilon, query->settings.delta);
    double points = plan.threshold * (double)plan.rounds;
    if (rc_task_open(&hash->task, hash->cells, query, meter, points) &&
        (!hash->task.weighted || choose_weighting(hash, points)))
        estimate(hash);
    rc_task_answer(&hash->task, answer);
}

void rc_hash_count(rc_hash *hash, const rc_query *query, rc_meter *meter, rc_answer *answer) {
    hash->total = NULL;
    count(hash, query, meter, answer);
}

const rc_task *rc_hash_count_for_sampling(rc_hash *hash, const rc_query *query, rc_meter *meter,
                                          double points) {
    rc_task *task = &hash->task;
    hash->total = NULL;
    if (!rc_task_open(task, hash->cells, query, meter, points))
        return task;
    if (task->weighting.tilted.size > 0 && !embed(hash, points))
        return task;
    if (!task->tally.hashing)
        rc_task_weigh(task);
    estimate(hash);
    return task;
}

/* Completes larger cells of the count just made, once, so that each marginal need not search its own. */
static void widen_cells(rc_hash *hash) {
    const rc_tally *tally = &hash->task.tally;
    bool cached = rc_settings_cache_cells(&hash->task.query.settings);
    for (size_t i = 0; cached && tally->hashing && !tally->whole && i < tally->estimates.size; i++) {
        uint32_t level = tally->estimates.items[i].level;
        rc_round_fill(rc_hashing_round(tally->hashing, i), tally->hashing->oracle,
                      level - RC_MIN(level, SPARE_MARGINAL_LEVELS - 1), INFINITY);
    }
}

/* Whether it is certain that no solution of any weight above 0 satisfies the query's assumptions. */
static bool is_impossible(rc_hash *hash, const rc_query *query, rc_meter *meter) {
    rc_task *task = &hash->task;
    if (!rc_task_open(task, hash->cells, query, meter, 1))
        return task->hashing.contradictory;
    if (!query->settings.fresh && task->hashing.layer->rounds.size > 0 &&
        rc_round_deepest(task->hashing.layer->rounds.items[0]) != RC_NO_LEVEL)
        return false;
    task->tally = (rc_tally){.hashing = &task->hashing};
    rc_tally_try_whole(&task->tally, 1);
    return task->tally.whole != NULL;
}

/* Returns false if the meter halted. `query` has room for one more assumption, which is `literal`. */
static bool count_marginal(rc_hash *hash, const rc_query *query, int32_t *literal, rc_meter *meter,
                           rc_marginal *marginal, const rc_answer *total) {
    *literal = -marginal->variable;
    if (!rc_number_is_zero(total->count) && is_impossible(hash, query, meter)) {
        rc_number_set(marginal->count, total->count);
        marginal->exact = total->exact;
        marginal->always = true;
        return true;
    }
    *literal = marginal->variable;
    rc_answer answer = rc_answer_new(query->pool);
    count(hash, query, meter, &answer);
    if (!answer.complete)
        return false;
    rc_number_set(marginal->count, answer.count);
    marginal->exact = answer.exact;
    marginal->never = answer.exact && rc_number_is_zero(answer.count);
    return true;
}

void rc_hash_marginals(rc_hash *hash, const rc_query *query, rc_meter *meter, rc_marginal *marginals,
                       size_t count, rc_answer *total) {
    rc_hash_count(hash, query, meter, total);
    if (total->complete && count > FEW_MARGINALS)
        widen_cells(hash);
    hash->total = total;
    rc_i32s assumptions = {0};
    rc_append(query->pool, assumptions, query->assumptions, query->assumption_count);
    rc_push(query->pool, assumptions, 0);
    rc_query narrowed = *query;
    narrowed.assumptions = assumptions.items;
    narrowed.assumption_count = assumptions.size;
    for (size_t i = 0; i < count && total->complete; i++) {
        hash->marginals_done = (double)i / (double)count;
        narrowed.pool = rc_pool_new(query->pool);
        if (rc_meter_spend(meter, 1000) ||
            !count_marginal(hash, &narrowed, &rc_last(assumptions), meter, &marginals[i], total))
            total->complete = total->guaranteed = false;
        rc_pool_free(narrowed.pool);
        rc_hash_trim(hash, query->settings.memory);
    }
}

void rc_hash_bounds(const rc_hash *hash, rc_answer *answer) {
    if (!hash->total) {
        rc_task_answer(&hash->task, answer);
        return;
    }
    rc_answer_copy(answer, hash->total);
    answer->complete = false;
    answer->done = hash->marginals_done;
}

size_t rc_hash_width(const rc_hash *hash) { return rc_cells_width(hash->cells); }

void rc_hash_trim(rc_hash *hash, size_t bytes) {
    size_t embedded = 0;
    if (hash->embedding.cells) {
        rc_cells_trim(hash->embedding.cells, bytes);
        embedded = rc_pool_bytes(hash->embedding.pool);
    }
    rc_cells_trim(hash->cells, bytes - RC_MIN(bytes, embedded));
}

const rc_cells *rc_hash_cells(const rc_hash *hash) { return hash->cells; }
