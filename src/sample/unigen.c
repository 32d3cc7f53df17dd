#include "sample/unigen.h"

#include "base/error.h"
#include "count/streams.h"
#include "sample/batch.h"
#include "sample/decoding.h"

#include <math.h>

/* The count that sets the levels has these, as the sampler's proof needs. */
#define COUNT_EPSILON 0.8
#define COUNT_DELTA 0.2

/* No cell has this number, so its streams are free for what is not a sample's cell. */
#define SPARE_CELL (UINT64_MAX - 1)

/* So many cells in a row of the wrong size show that the count was one of its rare misses. */
enum { MOST_MISSES = 64 };

enum { TICKS_PER_SAMPLE = 400 };

struct rc_unigen {
    rc_counter *counter;
    const rc_query *query;
    rc_ticks *ticks;
    uint64_t left; /* samples */
    double pivot;
    rc_cell_rule rule;
    const rc_count *count;
    rc_query counting;
    rc_round *listing;
    uint32_t listing_level; /* plus 1; 0 if it is not listing */
    const rc_round *whole;  /* all points, if they are few */
    rc_batch *batch;
    rc_decoding *decoding;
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
        (double)settings->memory / (256 + rc_working_width(sampler->count->estimation.hashing->working));
    double listed =
        fmin(cells_left(sampler) * sampler->pivot, fmin(room, (double)sampler->query->tuning->listed_points));
    return fmax(sampler->rule.high, settings->method == RC_METHOD_AUTO ? listed : 0);
}

/* Goes down cell by cell, which is quicker than blocking all points in one search. Returns false if the ticks
 * are over first. */
static bool list_points(rc_unigen *sampler) {
    for (; sampler->listing_level > 0; sampler->listing_level--) {
        rc_outcome outcome = rc_round_fill(sampler->listing, sampler->count->estimation.hashing->oracle,
                                           sampler->listing_level - 1, most_listed(sampler));
        if (outcome == RC_HALTED)
            return false;
        if (outcome == RC_ENOUGH)
            sampler->listing_level = 1;
        else if (sampler->listing_level == 1)
            sampler->whole = sampler->listing;
    }
    return true;
}

static void begin_count(rc_unigen *sampler) {
    rc_query *counting = &sampler->counting;
    *counting = *sampler->query;
    counting->settings.method = RC_METHOD_HASH;
    counting->settings.epsilon = COUNT_EPSILON;
    counting->settings.delta = COUNT_DELTA;
    counting->settings.fresh |= sampler->counts > 0;
    counting->serial += sampler->counts++ << 40;
    sampler->batch = NULL;
    rc_counter_begin(sampler->counter, counting, RC_FOR_SAMPLING,
                     fmin(cells_left(sampler), 1e4) * sampler->pivot / 2 + sampler->rule.high);
}

static void choose_level(rc_unigen *sampler) {
    const rc_estimation *estimation = &sampler->count->estimation;
    if (sampler->count->hashing.contradictory ||
        (estimation->whole && estimation->estimates.items[0].mass == 0))
        rc_fail(RECOUNT_ERROR_UNSATISFIABLE, "there is no solution%s to sample",
                sampler->count->weighted ? " of a weight above 0" : "");
    rc_cell_size median = rc_estimation_median(estimation);
    double log_count = median.level + log2(median.mass);
    sampler->rule.level =
        (uint32_t)fmax(round(log_count + log2(1 + COUNT_EPSILON) - log2(sampler->pivot)), 0);
    sampler->batch = rc_batch_new(estimation->hashing, sampler->rule);
    sampler->decoding = rc_decoding_new(sampler->count);
    sampler->misses = 0;
    if (log_count > log2(fmax(most_listed(sampler) / 2, 4 * sampler->rule.high)))
        return;
    sampler->listing =
        rc_round_new(sampler->query->pool, rc_stream(sampler->query, RC_STREAM_SAMPLE_ROUNDS, SPARE_CELL),
                     &estimation->hashing->entry->originals);
    sampler->listing_level = (uint32_t)fmax(log_count - (double)sampler->query->tuning->listed_levels, 0) + 1;
}

bool rc_unigen_prepare(rc_unigen *sampler) {
    if (!sampler->batch && rc_counter_run(sampler->counter))
        choose_level(sampler);
    return sampler->batch && list_points(sampler);
}

rc_unigen *rc_unigen_new(rc_counter *counter, const rc_query *query, uint64_t samples) {
    double kappa = query->settings.kappa;
    double pivot = ceil(4.03 * (1 + 1 / kappa) * (1 + 1 / kappa));
    double low = floor(pivot / (M_SQRT2 * (1 + kappa)));
    rc_unigen *sampler = rc_new(query->pool, rc_unigen, 1);
    *sampler =
        (rc_unigen){.counter = counter,
                    .count = &counter->count,
                    .query = query,
                    .ticks = &counter->ticks,
                    .left = samples,
                    .pivot = pivot,
                    .rule = {.low = low,
                             .high = ceil(1 + M_SQRT2 * (1 + kappa) * pivot),
                             .per_cell = query->settings.multisample ? (uint32_t)fmin(low, UINT32_MAX) : 1},
                    .random = rc_random_new(rc_stream(query, RC_STREAM_SAMPLE_CHOICES, SPARE_CELL - 1))};
    begin_count(sampler);
    return sampler;
}

double rc_unigen_predict_ticks(rc_unigen *sampler) {
    if (sampler->whole)
        return 0;
    uint64_t start = sampler->ticks->spent;
    rc_ticks_allow(sampler->ticks, UINT64_MAX);
    rc_batch_run(sampler->batch, SPARE_CELL, 1);
    return (double)(sampler->ticks->spent - start) * cells_left(sampler);
}

static void emit(rc_unigen *sampler, const rc_models *models, size_t model, rc_sink sink) {
    rc_decoding_emit(sampler->decoding, models, model, &sampler->random, sink);
    sampler->left--;
}

static void draw_from_whole(rc_unigen *sampler, rc_sink sink) {
    rc_u32s points = {0};
    rc_list_cell(sampler->query->pool, sampler->whole, 0, &points);
    for (; sampler->left > 0 && !rc_ticks_stopped(sampler->ticks); sampler->ticks->spent += TICKS_PER_SAMPLE)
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
         sampler->left > 0 && sampler->misses < MOST_MISSES && !rc_ticks_over(sampler->ticks);) {
        uint64_t start = sampler->ticks->spent;
        draw_from_batch(sampler, (size_t)fmin((double)(per_thread * threads), cells_left(sampler)), sink);
        if (threads > 1 && per_thread < sampler->query->tuning->cells_per_thread &&
            sampler->ticks->spent - start < 10 * sampler->query->tuning->solo_ticks * threads)
            per_thread *= 2;
    }
}

static bool count_again(rc_unigen *sampler) {
    begin_count(sampler);
    return rc_unigen_prepare(sampler);
}

void rc_unigen_draw(rc_unigen *sampler, rc_sink sink, rc_sampling *sampling) {
    const rc_settings *settings = &sampler->query->settings;
    bool hashed = false;
    rc_ticks_allow(sampler->ticks, UINT64_MAX);
    do {
        hashed |= !sampler->whole;
        (sampler->whole ? draw_from_whole : draw_from_cells)(sampler, sink);
    } while (sampler->misses >= MOST_MISSES && count_again(sampler));
    double kappa = settings->kappa;
    double factor = hashed ? (1 + kappa) * (7.44 + 0.392 / ((1 - kappa) * (1 - kappa))) : 1;
    /* Rounding moves both a solution's weight and the sum of all. */
    factor *= sampler->count->rounding * sampler->count->rounding;
    *sampling = (rc_sampling){.complete = sampler->left == 0,
                              .exact = factor == 1,
                              .independent = !hashed || !settings->multisample,
                              .tolerance = factor - 1,
                              .method = RC_METHOD_HASH};
}
