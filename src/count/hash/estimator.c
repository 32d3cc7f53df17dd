/* The default estimator. With m the first level whose cell has fewer than T points, a round gives
 * 2^(m-1) * max(2 X(m), T); the count is the median of the rounds. */
#include "count/hash/tally.h"
#include "count/streams.h"

#include <math.h>

/* Rounds run side by side if one is worth a thread, and ends soon enough to keep progress events coming.
 * Otherwise threads share each cell. */
enum { LEAST_WAVE_WORK = 100000, MOST_WAVE_WORK = 50000000 };

typedef struct attempt {
    rc_round *round;
    rc_cell_size cell;
    bool finished;
} attempt;

typedef struct wave {
    attempt *attempts;
    double threshold;
    uint32_t guess;
} wave;

static void run_attempt(void *context, unsigned index, rc_oracle *oracle) {
    const wave *all = context;
    attempt *own = &all->attempts[index];
    own->finished = rc_round_first_small(own->round, oracle, all->threshold, all->guess, &own->cell);
}

static rc_round *take_round(const rc_tally *tally, size_t index) {
    const rc_hashing *hashing = tally->hashing;
    const rc_query *query = hashing->query;
    rc_purpose purpose = query->settings.fresh ? RC_STREAM_FRESH_ROUNDS : RC_STREAM_CACHED_ROUNDS;
    rc_round *round =
        rc_settings_cache_cells(&query->settings)
            ? rc_hashing_round(hashing, index)
            : rc_round_new(query->pool, rc_stream(query, purpose, index), &hashing->layer->originals);
    rc_round_weigh(round, tally->factors);
    return round;
}

/* The answer rests on the cell that it counts, and on as many points of the one before. */
static void count_points(rc_tally *tally, const rc_round *round, uint32_t level) {
    for (size_t i = 0; i < round->points.size; i++) {
        const rc_point *point = &round->points.items[i];
        if (point->depth + 1 >= level && rc_round_holds(round, point)) {
            tally->points++;
            tally->hashing->query->effort->reused += point->query != round->query;
        }
    }
}

static void record(rc_tally *tally, const attempt *done, bool leading) {
    const rc_query *query = tally->hashing->query;
    tally->running = done->round;
    tally->lower = rc_tally_lower(tally);
    tally->running = NULL;
    if (done->finished && leading) {
        rc_cell_size cell = done->cell;
        query->effort->trials++;
        count_points(tally, done->round, cell.level);
        if (cell.level == 0)
            tally->whole = done->round;
        else
            cell = (rc_cell_size){cell.level - 1, fmax(2 * cell.mass, tally->threshold)};
        rc_push(query->pool, tally->estimates, cell);
        tally->hashing->layer->guess = cell.level + (uint32_t)log2(fmax(cell.mass, 1));
    }
    done->round->factors = NULL;
    if (!rc_settings_cache_cells(&query->settings) && !tally->whole)
        rc_round_free(done->round);
}

void rc_count_by_hash(rc_tally *tally, rc_plan plan) {
    const rc_hashing *hashing = tally->hashing;
    unsigned threads = (unsigned)RC_MIN(hashing->query->settings.threads, plan.rounds);
    tally->rounds = plan.rounds;
    tally->threshold = plan.threshold;
    tally->risk = hashing->query->settings.delta / 2 / (double)plan.rounds;
    wave all = {.attempts = rc_new(hashing->query->pool, attempt, threads), .threshold = plan.threshold};
    uint64_t round_work = 0;
    for (size_t next = 0; next < plan.rounds && !tally->whole;) {
        bool shared =
            round_work >= LEAST_WAVE_WORK && round_work <= MOST_WAVE_WORK && plan.rounds - next >= threads;
        unsigned count = shared ? threads : 1;
        uint64_t start = hashing->meter->work;
        all.guess = hashing->layer->guess;
        for (unsigned i = 0; i < count; i++)
            all.attempts[i].round = take_round(tally, next + i);
        tally->running = all.attempts[0].round;
        if (count > 1)
            rc_oracle_fan_out(hashing->oracle, count, run_attempt, &all);
        else
            run_attempt(&all, 0, hashing->oracle);
        for (unsigned i = 0; i < count; i++, next++)
            record(tally, &all.attempts[i], tally->estimates.size == next);
        if (tally->estimates.size < next)
            return;
        round_work = (hashing->meter->work - start) / count;
    }
    tally->complete = true;
}
