/* The counters of Chakraborty, Meel and Vardi, with the constants and the searches of their IJCAI 2016 paper.
 * A round gives 2^m X(m) for the first small cell, and the count is the median. */
#include "count/hash/tally.h"
#include "count/streams.h"

enum { LINEAR_REACH = 2 };

typedef struct search {
    const rc_hashing *hashing;
    rc_round *round;
    double threshold;
    uint64_t seeds;
    uint32_t last_level; /* of the round before */
} search;

static void draw_rows(search *state) {
    rc_round_restart(state->round,
                     rc_stream(state->hashing->query, RC_STREAM_PUBLISHED_ROUNDS, ++state->seeds));
}

/* Sets `cell` if that at `level` is small. */
static rc_outcome try_level(search *state, uint32_t level, rc_cell_size *cell) {
    rc_outcome outcome = rc_round_fill(state->round, state->hashing->oracle, level, state->threshold);
    if (outcome == RC_EXHAUSTED)
        *cell = (rc_cell_size){level, rc_round_mass(state->round, level)};
    return outcome;
}

/* Steps while near the last round's level, doubles while that stays below a small cell, and else bisects. */
static bool search_logarithmically(search *state, rc_cell_size *cell) {
    draw_rows(state);
    uint32_t large = 0;
    uint32_t small = RC_NO_LEVEL;
    uint32_t last = state->last_level;
    for (uint32_t level = last; small - large > 1;) {
        rc_outcome outcome = try_level(state, level, cell);
        if (outcome == RC_HALTED)
            return false;
        bool near = RC_MAX(level, last) - RC_MIN(level, last) <= LINEAR_REACH;
        *(outcome == RC_ENOUGH ? &large : &small) = level;
        uint32_t ceiling = RC_MIN(small, RC_MAX(state->round->rows.columns, large + 2));
        if (near)
            level = outcome == RC_ENOUGH ? level + 1 : level - 1;
        else if (outcome == RC_ENOUGH && 2 * level < ceiling)
            level *= 2;
        else
            level = large + (ceiling - large) / 2;
    }
    state->last_level = small;
    return true;
}

static bool search_linearly(search *state, rc_cell_size *cell) {
    rc_outcome outcome = RC_ENOUGH;
    for (uint32_t level = 1; outcome == RC_ENOUGH; level++) {
        draw_rows(state);
        outcome = try_level(state, level, cell);
    }
    return outcome == RC_EXHAUSTED;
}

static void count_with(rc_tally *tally, rc_plan plan, bool (*find)(search *state, rc_cell_size *cell)) {
    const rc_hashing *hashing = tally->hashing;
    tally->rounds = plan.rounds;
    if (rc_tally_try_whole(tally, plan.threshold))
        return;
    search state = {.hashing = hashing,
                    .round = rc_round_new(hashing->query->pool, 0, &hashing->layer->originals),
                    .threshold = plan.threshold,
                    .last_level = 1};
    while (tally->estimates.size < plan.rounds) {
        rc_cell_size cell = {0, 0};
        if (!find(&state, &cell))
            return;
        rc_push(hashing->query->pool, tally->estimates, cell);
        hashing->query->effort->trials++;
    }
    tally->complete = true;
}

void rc_count_by_approxmc2(rc_tally *tally, rc_plan plan) { count_with(tally, plan, search_logarithmically); }

void rc_count_by_approxmc1(rc_tally *tally, rc_plan plan) { count_with(tally, plan, search_linearly); }
