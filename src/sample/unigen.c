#include "sample/unigen.h"

#include "base/error.h"
#include "count/streams.h"
#include "sample/batch.h"
#include "sample/spelling.h"

#include <math.h>

/* The count that sets the levels has these, as the sampler's proof needs. */
#define COUNT_EPSILON 0.8
#define COUNT_DELTA 0.2

/* No cell has this number, so its streams are free for what is not a sample's cell. */
#define SPARE_CELL (UINT64_MAX - 1)

/* So many cells in a row of the wrong size show that the count was one of its rare misses. */
enum { MOST_MISSES = 64, WORK_PER_BATCH = 1000000, MOST_CELLS_PER_THREAD = 256, MOST_LISTED = 1 << 20 };

struct rc_unigen {
    rc_hash *hash;
    const rc_query *query;
    rc_meter *meter;
    uint64_t left; /* samples */
    double pivot;
    rc_cell_rule rule;
    const rc_task *task;
    const rc_round *whole; /* all points, if they are few */
    rc_batch *batch;
    rc_spelling *spelling;
    rc_random random;
    uint64_t next_cell, counts, misses;
};

static double cells_left(const rc_unigen *sampler) {
    return ceil((double)sampler->left / sampler->rule.per_cell);
}

/* Under `auto`, listing every point is also right when the samples' cells would list as many. */
static double most_listed(const rc_unigen *sampler) {
    const rc_settings *settings = &sampler->query->settings;
    double room =
        (double)settings->memory / (256 + rc_numbering_size(sampler->task->tally.hashing->numbering));
    double listed = fmin(cells_left(sampler) * sampler->pivot, fmin(room, MOST_LISTED));
    return fmax(sampler->rule.high, settings->method == RC_METHOD_AUTO ? listed : 0);
}

/* Goes down cell by cell, which is quicker than blocking all points in one search. */
static void try_listing(rc_unigen *sampler, double log_count) {
    const rc_hashing *hashing = sampler->task->tally.hashing;
    double limit = most_listed(sampler);
    if (log_count > log2(fmax(limit / 2, 4 * sampler->rule.high)))
        return;
    rc_round *round =
        rc_round_new(sampler->query->pool, rc_stream(sampler->query, RC_STREAM_SAMPLE_ROUNDS, SPARE_CELL),
                     &hashing->layer->originals);
    rc_outcome outcome = RC_EXHAUSTED;
    for (uint32_t level = (uint32_t)fmax(log_count - 7, 0) + 1; outcome == RC_EXHAUSTED && level-- > 0;)
        outcome = rc_round_fill(round, hashing->oracle, level, limit);
    if (outcome == RC_EXHAUSTED)
        sampler->whole = round;
}

/* Returns false if the meter halts. */
static bool choose_level(rc_unigen *sampler) {
    rc_query counting = *sampler->query;
    counting.settings.method = RC_METHOD_HASH;
    counting.settings.epsilon = COUNT_EPSILON;
    counting.settings.delta = COUNT_DELTA;
    counting.settings.fresh |= sampler->counts > 0;
    counting.serial += sampler->counts++ << 40;
    double points = fmin(cells_left(sampler), 1e4) * sampler->pivot / 2 + sampler->rule.high;
    sampler->task = rc_hash_count_for_sampling(sampler->hash, &counting, sampler->meter, points);
    const rc_tally *tally = &sampler->task->tally;
    if (sampler->task->hashing.contradictory || (tally->whole && tally->estimates.items[0].mass == 0))
        rc_fail(RECOUNT_ERROR_UNSATISFIABLE, "there is no solution%s to sample",
                sampler->task->weighted ? " of a weight above 0" : "");
    if (!tally->complete)
        return false;
    rc_cell_size count = rc_tally_median(tally);
    double log_count = count.level + log2(count.mass);
    sampler->rule.level =
        (uint32_t)fmax(round(log_count + log2(1 + COUNT_EPSILON) - log2(sampler->pivot)), 0);
    sampler->batch = rc_batch_new(tally->hashing, sampler->rule);
    sampler->spelling = rc_spelling_new(sampler->task);
    sampler->misses = 0;
    try_listing(sampler, log_count);
    return !sampler->meter->halted;
}

rc_unigen *rc_unigen_new(rc_hash *hash, const rc_query *query, rc_meter *meter, uint64_t samples) {
    double kappa = query->settings.kappa;
    double pivot = ceil(4.03 * (1 + 1 / kappa) * (1 + 1 / kappa));
    double low = floor(pivot / (M_SQRT2 * (1 + kappa)));
    rc_unigen *sampler = rc_new(query->pool, rc_unigen, 1);
    *sampler =
        (rc_unigen){.hash = hash,
                    .query = query,
                    .meter = meter,
                    .left = samples,
                    .pivot = pivot,
                    .rule = {.low = low,
                             .high = ceil(1 + M_SQRT2 * (1 + kappa) * pivot),
                             .per_cell = query->settings.multisample ? (uint32_t)fmin(low, UINT32_MAX) : 1},
                    .random = rc_random_new(rc_stream(query, RC_STREAM_SAMPLE_CHOICES, SPARE_CELL - 1))};
    return choose_level(sampler) ? sampler : NULL;
}

double rc_unigen_predict_work(rc_unigen *sampler) {
    if (sampler->whole)
        return 0;
    uint64_t start = sampler->meter->work;
    rc_batch_run(sampler->batch, SPARE_CELL, 1);
    return (double)(sampler->meter->work - start) * cells_left(sampler);
}

static void emit(rc_unigen *sampler, const rc_models *models, size_t model, rc_sink sink) {
    rc_spelling_emit(sampler->spelling, models, model, &sampler->random, sink);
    sampler->left--;
}

static void draw_from_whole(rc_unigen *sampler, rc_sink sink) {
    rc_u32s points = {0};
    rc_list_cell(sampler->query->pool, sampler->whole, 0, &points);
    while (sampler->left > 0 && !rc_meter_spend(sampler->meter, 100))
        emit(sampler, &sampler->whole->found.models,
             points.items[rc_random_below(&sampler->random, points.size)], sink);
}

static void draw_from_batch(rc_unigen *sampler, size_t cells, rc_sink sink) {
    rc_batch_run(sampler->batch, sampler->next_cell, cells);
    rc_draw draw;
    for (size_t i = 0; i < cells && sampler->misses < MOST_MISSES && rc_batch_draw(sampler->batch, i, &draw);
         i++) {
        sampler->next_cell++;
        sampler->misses = draw.count > 0 ? 0 : sampler->misses + 1;
        for (size_t j = 0; j < draw.count && sampler->left > 0; j++)
            emit(sampler, draw.models, draw.first + j, sink);
    }
}

/* Batches grow until one takes long enough that starting threads does not show. */
static void draw_from_cells(rc_unigen *sampler, rc_sink sink) {
    size_t threads = sampler->query->settings.threads;
    for (size_t per_thread = 1;
         sampler->left > 0 && sampler->misses < MOST_MISSES && !sampler->meter->halted;) {
        uint64_t start = sampler->meter->work;
        draw_from_batch(sampler, (size_t)fmin((double)(per_thread * threads), cells_left(sampler)), sink);
        if (threads > 1 && per_thread < MOST_CELLS_PER_THREAD &&
            sampler->meter->work - start < WORK_PER_BATCH * threads)
            per_thread *= 2;
    }
}

void rc_unigen_draw(rc_unigen *sampler, rc_sink sink, rc_sampling *sampling) {
    const rc_settings *settings = &sampler->query->settings;
    bool hashed = false;
    do {
        hashed |= !sampler->whole;
        (sampler->whole ? draw_from_whole : draw_from_cells)(sampler, sink);
    } while (sampler->misses >= MOST_MISSES && choose_level(sampler));
    double kappa = settings->kappa;
    double factor = hashed ? (1 + kappa) * (7.44 + 0.392 / ((1 - kappa) * (1 - kappa))) : 1;
    /* Rounding moves both a solution's weight and the sum of all. */
    factor *= sampler->task->rounding * sampler->task->rounding;
    *sampling = (rc_sampling){.complete = sampler->left == 0,
                              .exact = factor == 1,
                              .independent = !hashed || !settings->multisample,
                              .tolerance = factor - 1,
                              .method = RC_METHOD_HASH};
}
