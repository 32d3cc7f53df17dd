#include "session/portfolio/hashing.h"

#include <math.h>

static void begin(rc_engine *engine, const rc_query *query, const rc_output *output) {
    rc_hash_engine *hash = (rc_hash_engine *)engine;
    hash->query = query;
    hash->output = output;
    hash->started = hash->ready = hash->counter.held = false;
    hash->opening_ticks = 0;
    hash->counter.ticks = rc_ticks_new(query->stop, query->tuning);
}

static void start(rc_hash_engine *hash) {
    const rc_output *output = hash->output;
    if (output->kind == RC_OUTPUT_COUNT)
        rc_counter_begin(&hash->counter, hash->query, RC_FOR_COUNT, 0);
    else if (output->kind == RC_OUTPUT_MARGINALS)
        hash->marginals =
            rc_hash_marginals_new(&hash->counter, hash->query, output->marginals, output->count);
    else
        hash->sampler = rc_unigen_new(&hash->counter, hash->query, output->count);
    hash->started = true;
}

static bool is_exact(const rc_hash_engine *hash) {
    const rc_count *count = &hash->counter.count;
    if (hash->output->kind == RC_OUTPUT_MARGINALS)
        return hash->marginals->total.exact;
    return hash->output->kind == RC_OUTPUT_COUNT && rc_count_is_exact(count);
}

static void charge(rc_hash_engine *hash) {
    hash->query->statistics->hash_ticks += hash->counter.ticks.spent - hash->engine.progress.spent;
    hash->engine.progress.spent = hash->counter.ticks.spent;
}

/* A round finds about one and a half times its threshold in points, at a fairly even pace. */
static double share_done(const rc_estimation *estimation) {
    if (!estimation->running || estimation->rounds == 0 || estimation->threshold <= 0)
        return 0;
    double round = fmin((double)estimation->running->points.size / (1.5 * estimation->threshold), 0.9);
    return fmin(((double)estimation->estimates.size + round) / (double)estimation->rounds, 1);
}

static void foresee(rc_hash_engine *hash) {
    const rc_count *count = &hash->counter.count;
    double done = count->stage == RC_COUNTER_ESTIMATING ? share_done(&count->estimation) : 0;
    uint64_t spent = hash->counter.ticks.spent;
    if (count->stage == RC_COUNTER_OPENING)
        hash->opening_ticks = spent;
    hash->engine.progress.remaining =
        done > 0 ? 1 + (uint64_t)fmin((double)(spent - hash->opening_ticks) * (1 / done - 1), 0x1p60) : 0;
}

static rc_engine_state step(rc_engine *engine, uint64_t allowed) {
    rc_hash_engine *hash = (rc_hash_engine *)engine;
    rc_ticks *ticks = &hash->counter.ticks;
    rc_output_kind kind = hash->output->kind;
    rc_ticks_sync(ticks);
    rc_ticks_allow(ticks, allowed);
    if (!hash->started)
        start(hash);
    hash->ready = kind == RC_OUTPUT_COUNT       ? rc_counter_run(&hash->counter)
                  : kind == RC_OUTPUT_MARGINALS ? rc_hash_marginals_run(hash->marginals)
                                                : rc_unigen_prepare(hash->sampler);
    /* Compiling may pay for many samples where it does not for one count. */
    if (hash->ready && kind == RC_OUTPUT_SAMPLES && hash->query->settings.method == RC_METHOD_AUTO)
        engine->progress.answer_ticks =
            (uint64_t)fmin(rc_unigen_predict_ticks(hash->sampler) / hash->query->settings.threads, 0x1p60);
    if (kind == RC_OUTPUT_COUNT)
        foresee(hash);
    charge(hash);
    if (hash->query->statistics->support > 0)
        engine->progress.support = hash->query->statistics->support;
    return !hash->ready ? RC_ENGINE_WORKING : is_exact(hash) ? RC_ENGINE_EXACT : RC_ENGINE_ESTIMATE;
}

static void bounds(rc_engine *engine, rc_answer *answer) {
    rc_hash_engine *hash = (rc_hash_engine *)engine;
    if (hash->output->kind == RC_OUTPUT_MARGINALS)
        rc_hash_marginals_total(hash->marginals, answer);
    else
        rc_counter_answer(&hash->counter, answer);
}

static void answer(rc_engine *engine) {
    rc_hash_engine *hash = (rc_hash_engine *)engine;
    const rc_output *output = hash->output;
    if (output->kind != RC_OUTPUT_SAMPLES)
        bounds(engine, output->answer);
    else if (hash->ready)
        rc_unigen_draw(hash->sampler, output->sink, output->sampling);
    else
        *output->sampling = (rc_sampling){.independent = true, .method = RC_METHOD_HASH};
    if (output->kind == RC_OUTPUT_MARGINALS)
        rc_hash_marginals_copy(hash->marginals, output->marginals);
    charge(hash);
}

rc_hash_engine *rc_hash_engine_new(rc_pool *pool, const rc_working *working) {
    rc_hash_engine *hash = rc_new(pool, rc_hash_engine, 1);
    hash->engine = (rc_engine){.begin = begin, .step = step, .bounds = bounds, .answer = answer};
    hash->counter = (rc_counter){.pool = pool, .cells = rc_cells_new(rc_pool_new(pool), working)};
    return hash;
}
