#include "count/hash/tally.h"

#include "count/streams.h"

#include <math.h>
#include <stdlib.h>

static int by_rising_estimate(const void *a, const void *b) {
    return rc_cell_size_compare(*(const rc_cell_size *)a, *(const rc_cell_size *)b);
}

rc_cell_size rc_tally_median(const rc_tally *tally) {
    size_t count = tally->estimates.size;
    rc_cell_size *sorted =
        rc_duplicate(tally->hashing->query->pool, tally->estimates.items, count, sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, by_rising_estimate);
    rc_cell_size median = sorted[(count - 1) / 2];
    rc_free(sorted);
    return median;
}

rc_cell_size rc_tally_lower(const rc_tally *tally) {
    if (!tally->running)
        return tally->lower;
    rc_cell_size certain = {0, rc_round_mass(tally->running, 0)};
    return rc_cell_size_max(tally->lower,
                            rc_cell_size_max(certain, rc_round_witness(tally->running, tally->risk)));
}

double rc_tally_done(const rc_tally *tally) {
    double done = (double)tally->estimates.size;
    uint32_t complete = tally->running ? rc_round_complete(tally->running) : RC_NO_LEVEL;
    if (complete != RC_NO_LEVEL && tally->threshold > 0)
        done += fmin(rc_round_mass(tally->running, complete - (complete > 0)) / tally->threshold, 1);
    return tally->rounds > 0 ? fmin(done / (double)tally->rounds, 1) : 0;
}

bool rc_tally_try_whole(rc_tally *tally, double limit) {
    const rc_hashing *hashing = tally->hashing;
    rc_round *round =
        rc_round_new(hashing->query->pool, rc_stream(hashing->query, RC_STREAM_PUBLISHED_ROUNDS, 0),
                     &hashing->layer->originals);
    rc_outcome outcome = rc_round_fill(round, hashing->oracle, 0, limit);
    rc_cell_size found = {0, rc_round_mass(round, 0)};
    if (!tally->factors)
        tally->lower = found;
    if (outcome == RC_EXHAUSTED) {
        rc_push(hashing->query->pool, tally->estimates, found);
        tally->whole = round;
        tally->complete = true;
    }
    return outcome != RC_ENOUGH;
}
