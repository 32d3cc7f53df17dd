#include "count/hash/estimators/estimation.h"

#include "count/streams.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

static int by_rising_estimate(const void *a, const void *b) {
    return rc_cell_size_compare(*(const rc_cell_size *)a, *(const rc_cell_size *)b);
}

rc_cell_size rc_estimation_median(const rc_estimation *estimation) {
    size_t count = estimation->estimates.size;
    assert(count > 0);
    rc_cell_size *sorted =
        rc_duplicate(estimation->hashing->query->pool, estimation->estimates.items, count, sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, by_rising_estimate);
    rc_cell_size median = sorted[(count - 1) / 2];
    rc_free(sorted);
    return median;
}

rc_cell_size rc_estimation_lower(const rc_estimation *estimation) {
    if (!estimation->running)
        return estimation->lower;
    rc_cell_size certain = {0, rc_round_mass(estimation->running, 0)};
    return rc_cell_size_max(
        estimation->lower,
        rc_cell_size_max(certain, rc_round_lower_bound(estimation->running, estimation->risk)));
}

double rc_estimation_done(const rc_estimation *estimation) {
    double done = (double)estimation->estimates.size;
    uint32_t complete = estimation->running ? rc_round_complete(estimation->running) : RC_NO_LEVEL;
    if (complete != RC_NO_LEVEL && estimation->threshold > 0)
        done +=
            fmin(rc_round_mass(estimation->running, complete - (complete > 0)) / estimation->threshold, 1);
    return estimation->rounds > 0 ? fmin(done / (double)estimation->rounds, 1) : 0;
}

bool rc_estimation_list(rc_estimation *estimation, double limit) {
    const rc_hashing *hashing = estimation->hashing;
    if (estimation->listed)
        return false;
    if (!estimation->listing)
        estimation->listing =
            rc_round_new(hashing->query->pool, rc_stream(hashing->query, RC_STREAM_PUBLISHED_ROUNDS, 0),
                         &hashing->entry->originals);
    rc_round *round = estimation->listing;
    rc_outcome outcome = rc_round_fill(round, hashing->oracle, 0, limit);
    rc_cell_size found = {0, rc_round_mass(round, 0)};
    if (!estimation->factors)
        estimation->lower = found;
    if (outcome == RC_EXHAUSTED) {
        rc_push(hashing->query->pool, estimation->estimates, found);
        estimation->whole = round;
        estimation->complete = true;
    }
    estimation->listed = outcome == RC_ENOUGH;
    return !estimation->listed;
}
