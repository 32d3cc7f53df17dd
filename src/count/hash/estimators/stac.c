/* STAC (Ge, Ma, Liu, Zhang and Ma, IJCAR 2018), which asks only whether cells are empty.
 *
 * If points fell into cells independently, the cell at depth d would be empty with chance
 * q = (1 - 2^-d)^N. They do so only pairwise, so its interval has no proof. */
#include "count/hash/estimators/estimation.h"
#include "count/streams.h"

#include <math.h>

enum { LEAP = 5, LARGEST_PLAIN_DEPTH = 60 };

typedef struct trials {
    rc_u32s depths; /* of each trial's first empty cell */
    double sum;
    uint32_t shallowest, deepest;
    rc_round *round;
    uint32_t depth; /* the next to try in this trial */
    uint32_t empty; /* the first whose cell is known to be; or RC_NO_LEVEL */
    bool rising;    /* a cell that is not empty has been met */
} trials;

/* The z that a standard normal variable exceeds in size with chance delta. */
static double normal_quantile(double delta) {
    double low = 0;
    double high = 40;
    for (int step = 0; step < 60; step++) {
        double middle = (low + high) / 2;
        *(erfc(middle / M_SQRT2) > delta ? &low : &high) = middle;
    }
    return high;
}

static size_t most_trials(double epsilon, double z) {
    static const double shares[] = {0.4, 0.65};
    double most = 1;
    for (size_t i = 0; i < RC_COUNT_OF(shares); i++) {
        double q = shares[i];
        double margin = fmin(q * (1 - pow(q, epsilon)), pow(q, 1 / (1 + epsilon)) - q);
        most = fmax(most, ceil(pow(z / (2 * margin), 2)));
    }
    return (size_t)most;
}

/* Leaps down to a cell that has a point, and steps up from there. Level 0 is known to have one. Returns false
 * if halted. */
static bool find_first_empty(trials *all, rc_oracle *oracle) {
    while (all->depth != all->empty) {
        rc_outcome outcome = all->depth == 0 ? RC_ENOUGH : rc_round_fill(all->round, oracle, all->depth, 1);
        if (outcome == RC_HALTED)
            return false;
        all->rising |= outcome == RC_ENOUGH;
        if (outcome == RC_ENOUGH) {
            all->depth++;
            continue;
        }
        all->empty = all->depth;
        all->depth -= all->rising ? 0 : RC_MIN(all->depth, LEAP);
    }
    return true;
}

static double empty_share(const trials *all, uint32_t depth) {
    size_t empty = 0;
    for (size_t i = 0; i < all->depths.size; i++)
        empty += all->depths.items[i] <= depth;
    return (double)empty / (double)all->depths.size;
}

static rc_cell_size estimate_at(uint32_t depth, double share) {
    double per_cell = depth > LARGEST_PLAIN_DEPTH ? -1 : ldexp(log1p(-ldexp(1, -(int)depth)), (int)depth);
    return (rc_cell_size){depth, log(share) / per_cell};
}

/* Whether both ends of the Wilson interval of the share give estimates within the tolerance of its own. */
static bool is_settled(double share, double count, double z, double epsilon) {
    double centre = (share + z * z / (2 * count)) / (1 + z * z / count);
    double radius = z * sqrt(share * (1 - share) / count + z * z / (4 * count * count)) / (1 + z * z / count);
    return log(centre - radius) / log(share) < 1 + epsilon &&
           log(centre + radius) / log(share) > 1 / (1 + epsilon);
}

/* Sets `estimate` from a depth that is settled, and returns true; else from that with a share nearest 1/2. */
static bool judge(const trials *all, double z, double epsilon, rc_cell_size *estimate) {
    double nearest = 1;
    *estimate = estimate_at(all->deepest, 0.5); /* for when all trials agree, and no share lies between */
    for (uint32_t depth = all->shallowest; depth < all->deepest; depth++) {
        double share = empty_share(all, depth);
        bool settled = is_settled(share, (double)all->depths.size, z, epsilon);
        if (settled || fabs(share - 0.5) < nearest)
            *estimate = estimate_at(depth, share);
        if (settled)
            return true;
        nearest = fmin(nearest, fabs(share - 0.5));
    }
    return false;
}

void rc_count_by_stac(rc_estimation *estimation) {
    const rc_hashing *hashing = estimation->hashing;
    const rc_query *query = hashing->query;
    if (rc_estimation_list(estimation, 1))
        return;
    double z = normal_quantile(query->settings.delta);
    size_t most = most_trials(query->settings.epsilon, z);
    trials *all = estimation->state;
    if (!all) {
        all = estimation->state = rc_new(query->pool, trials, 1);
        *all = (trials){.shallowest = RC_NO_LEVEL,
                        .round = rc_round_new(query->pool, 0, &hashing->entry->originals)};
    }
    while (!estimation->complete) {
        size_t count = all->depths.size;
        if (!all->round->paused) {
            rc_round_restart(all->round, rc_stream(query, RC_STREAM_PUBLISHED_ROUNDS, count + 1));
            all->depth = count > 0 ? (uint32_t)fmax(all->sum / (double)count - LEAP, 0) : 0;
            all->empty = RC_NO_LEVEL;
            all->rising = false;
        }
        if (!find_first_empty(all, hashing->oracle))
            return;
        uint32_t depth = all->empty;
        rc_push(query->pool, all->depths, depth);
        all->sum += depth;
        all->shallowest = RC_MIN(all->shallowest, depth);
        all->deepest = RC_MAX(all->deepest, depth);
        query->statistics->trials++;
        rc_resize(query->pool, estimation->estimates, 1);
        estimation->complete =
            judge(all, z, query->settings.epsilon, estimation->estimates.items) || count + 1 >= most;
    }
}
