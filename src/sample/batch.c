#include "sample/batch.h"

#include "count/streams.h"

#include <stdlib.h>
#include <string.h>

enum { LEVELS = 3 };

/* One thread, which takes every `threads`th cell. */
typedef struct worker {
    rc_round *round;
    rc_models drawn;
    rc_u32s ends; /* in `drawn`, for each cell that it finished */
    rc_u32s points;
} worker;

struct rc_batch {
    const rc_hashing *hashing;
    rc_cell_rule rule;
    RC_VECTOR(worker) workers;
    unsigned threads;
    uint64_t first;
    size_t count;
};

rc_batch *rc_batch_new(const rc_hashing *hashing, rc_cell_rule rule) {
    rc_batch *batch = rc_new(hashing->query->pool, rc_batch, 1);
    *batch = (rc_batch){.hashing = hashing, .rule = rule};
    return batch;
}

static int by_key(const void *a, const void *b, void *round) {
    return memcmp(rc_round_key(round, *(const uint32_t *)a), rc_round_key(round, *(const uint32_t *)b),
                  ((const rc_round *)round)->rows.words * sizeof(uint64_t));
}

void rc_list_cell(rc_pool *pool, const rc_round *round, uint32_t level, rc_u32s *points) {
    points->size = 0;
    rc_reserve(pool, *points, round->points.size + 1);
    for (uint32_t i = 0; i < round->points.size; i++)
        if (round->points.items[i].depth >= level)
            points->items[points->size++] = i;
    qsort_r(points->items, points->size, sizeof *points->items, by_key, (void *)round);
}

/* The level of a cell of an acceptable size, or RC_NO_LEVEL. Starting where the last sample succeeded would
 * tie the samples together; starting with the smallest cell lets its points count towards the others. */
static uint32_t find_level(const rc_cell_rule *rule, rc_round *round, rc_oracle *oracle) {
    for (uint32_t step = 0; step < LEVELS && step <= rule->level; step++) {
        uint32_t level = rule->level - step;
        if (rc_round_fill(round, oracle, level, rule->high) != RC_EXHAUSTED)
            break;
        if (rc_round_mass(round, level) >= rule->low)
            return level;
    }
    return RC_NO_LEVEL;
}

static void draw_from_cell(const rc_batch *batch, worker *own, uint32_t level, uint64_t cell) {
    rc_random random = rc_random_new(rc_stream(batch->hashing->query, RC_STREAM_SAMPLE_CHOICES, cell));
    rc_list_cell(own->round->pool, own->round, level, &own->points);
    for (uint32_t i = 0; i < batch->rule.per_cell; i++) {
        uint32_t *chosen = &own->points.items[rc_random_below(&random, own->points.size)];
        rc_models_add_copy(own->round->pool, &own->drawn, &own->round->found.models, *chosen);
        *chosen = rc_pop(own->points);
    }
}

static void work(void *context, unsigned index, rc_oracle *oracle) {
    const rc_batch *batch = context;
    worker *own = &batch->workers.items[index];
    rc_models_clear(&own->drawn);
    own->ends.size = 0;
    for (uint64_t i = index; i < batch->count; i += batch->threads) {
        rc_round_restart(own->round,
                         rc_stream(batch->hashing->query, RC_STREAM_SAMPLE_ROUNDS, batch->first + i));
        uint32_t level = find_level(&batch->rule, own->round, oracle);
        if (rc_ticks_over(rc_oracle_input_of(oracle)->ticks))
            return;
        if (level != RC_NO_LEVEL)
            draw_from_cell(batch, own, level, batch->first + i);
        rc_push(own->round->pool, own->ends, (uint32_t)own->drawn.count);
    }
}

void rc_batch_run(rc_batch *batch, uint64_t first, size_t count) {
    const rc_hashing *hashing = batch->hashing;
    rc_pool *pool = hashing->query->pool;
    batch->first = first;
    batch->count = count;
    batch->threads = (unsigned)RC_MIN(hashing->query->settings.threads, count);
    while (batch->workers.size < batch->threads)
        rc_push(pool, batch->workers, (worker){.round = rc_round_new(pool, 0, &hashing->entry->originals)});
    if (batch->threads > 1)
        rc_oracle_fan_out(hashing->oracle, batch->threads, work, batch);
    else
        work(batch, 0, hashing->oracle);
}

bool rc_batch_draw(const rc_batch *batch, size_t index, rc_draw *draw) {
    const worker *from = &batch->workers.items[index % batch->threads];
    size_t own = index / batch->threads;
    if (own >= from->ends.size)
        return false;
    size_t first = own > 0 ? from->ends.items[own - 1] : 0;
    *draw = (rc_draw){&from->drawn, first, from->ends.items[own] - first};
    return true;
}
