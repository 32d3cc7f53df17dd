/* The default estimator. With m the first level whose cell has fewer than T points, a round gives
 * 2^(m-1) * max(2 X(m), T); the count is the median of the rounds. docs/guarantees.md has its proof. */
#include "count/hash/estimators/estimation.h"
#include "count/streams.h"

#include <math.h>

typedef struct attempt {
    rc_round *round;
    rc_cell_size cell;
    bool finished;
} attempt;

/* Rounds run side by side once one has shown to be worth a thread. Until then threads share each cell. */
typedef struct wave {
    attempt *attempts;
    unsigned size;               /* 0 between waves */
    uint64_t ticks, round_ticks; /* of this wave; of a round of the last */
    double threshold;
    uint32_t guess;
} wave;

static void run_attempt(void *context, unsigned index, rc_oracle *oracle) {
    const wave *all = context;
    attempt *own = &all->attempts[index];
    own->finished =
        own->finished || rc_round_first_small(own->round, oracle, all->threshold, all->guess, &own->cell);
}

static rc_round *take_round(const rc_estimation *estimation, size_t index) {
    const rc_hashing *hashing = estimation->hashing;
    const rc_query *query = hashing->query;
    rc_purpose purpose = query->settings.fresh ? RC_STREAM_FRESH_ROUNDS : RC_STREAM_CACHED_ROUNDS;
    rc_round *round =
        rc_settings_cache_cells(&query->settings)
            ? rc_hashing_round(hashing, index)
            : rc_round_new(query->pool, rc_stream(query, purpose, index), &hashing->entry->originals);
    rc_round_weigh(round, estimation->factors);
    return round;
}

/* The answer rests on the cell that it counts, and on the known points of the cell before it. */
static void count_points(rc_estimation *estimation, const rc_round *round, uint32_t level) {
    for (size_t i = 0; i < round->points.size; i++) {
        const rc_point *point = &round->points.items[i];
        if (point->depth + 1 >= level && rc_round_holds(round, point)) {
            estimation->points++;
            estimation->hashing->query->statistics->reused += point->query != round->query;
        }
    }
}

static void record(rc_estimation *estimation, const attempt *done) {
    const rc_query *query = estimation->hashing->query;
    rc_cell_size cell = done->cell;
    query->statistics->trials++;
    query->statistics->level = cell.level;
    count_points(estimation, done->round, cell.level);
    if (cell.level == 0)
        estimation->whole = done->round;
    else
        cell = (rc_cell_size){cell.level - 1, fmax(2 * cell.mass, estimation->threshold)};
    rc_push(query->pool, estimation->estimates, cell);
    estimation->hashing->entry->guess = cell.level + (uint32_t)log2(fmax(cell.mass, 1));
    if (!rc_settings_cache_cells(&query->settings) && !estimation->whole)
        rc_round_free(done->round);
}

static void start_wave(rc_estimation *estimation, wave *all, unsigned threads) {
    size_t next = estimation->estimates.size;
    bool shared = next > 0 && all->round_ticks >= estimation->hashing->query->tuning->solo_ticks &&
                  estimation->rounds - next >= threads;
    all->size = shared ? threads : 1;
    all->ticks = 0;
    all->guess = estimation->hashing->entry->guess;
    for (unsigned i = 0; i < all->size; i++)
        all->attempts[i] = (attempt){.round = take_round(estimation, next + i)};
}

/* Returns whether all its rounds have finished. */
static bool run_wave(rc_estimation *estimation, wave *all) {
    const rc_hashing *hashing = estimation->hashing;
    uint64_t start = hashing->ticks->spent;
    if (all->size > 1)
        rc_oracle_fan_out(hashing->oracle, all->size, run_attempt, all);
    else
        run_attempt(all, 0, hashing->oracle);
    all->ticks += hashing->ticks->spent - start;
    bool finished = true;
    for (unsigned i = all->size; i-- > 0;) {
        finished &= all->attempts[i].finished;
        estimation->running = all->attempts[i].round;
        estimation->lower = rc_estimation_lower(estimation);
    }
    rc_statistics *statistics = hashing->query->statistics;
    statistics->round = estimation->estimates.size + 1;
    statistics->rounds = estimation->rounds;
    statistics->points = estimation->running->points.size;
    statistics->level =
        estimation->running->descent.level != RC_NO_LEVEL ? estimation->running->descent.level : 0;
    return finished;
}

void rc_count_by_hash(rc_estimation *estimation, rc_plan plan) {
    const rc_query *query = estimation->hashing->query;
    unsigned threads = (unsigned)RC_MIN(query->settings.threads, plan.rounds);
    wave *all = estimation->state;
    if (!all) {
        estimation->rounds = plan.rounds;
        estimation->threshold = plan.threshold;
        estimation->risk = query->settings.delta / 2 / (double)plan.rounds;
        all = estimation->state = rc_new(query->pool, wave, 1);
        *all = (wave){.attempts = rc_new(query->pool, attempt, threads), .threshold = plan.threshold};
    }
    while (estimation->estimates.size < plan.rounds && !estimation->whole) {
        if (all->size == 0)
            start_wave(estimation, all, threads);
        if (!run_wave(estimation, all))
            return;
        estimation->running = NULL;
        for (unsigned i = 0; i < all->size; i++)
            record(estimation, &all->attempts[i]);
        all->round_ticks = all->ticks / all->size;
        all->size = 0;
    }
    estimation->complete = true;
}
