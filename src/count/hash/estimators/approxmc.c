/* The counters of Chakraborty, Meel and Vardi, with the constants and the searches of their IJCAI 2016 paper.
 * A round gives 2^m X(m) for the first small cell, and the count is the median. */
#include "count/hash/estimators/estimation.h"
#include "count/streams.h"

enum { LINEAR_REACH = 2 };

typedef struct search {
    const rc_hashing *hashing;
    rc_round *round;
    double threshold;
    uint64_t seeds;
    uint32_t last_level;          /* of the round before */
    uint32_t level, large, small; /* the next to try, and those known to be so */
    rc_cell_size cell;            /* at `small` */
} search;

static void draw_rows(search *state) {
    rc_round_restart(state->round,
                     rc_stream(state->hashing->query, RC_STREAM_PUBLISHED_ROUNDS, ++state->seeds));
}

/* Sets the cell if that at `level` is small. */
static rc_outcome try_level(search *state, uint32_t level) {
    rc_outcome outcome = rc_round_fill(state->round, state->hashing->oracle, level, state->threshold);
    if (outcome == RC_EXHAUSTED)
        state->cell = (rc_cell_size){level, rc_round_mass(state->round, level)};
    return outcome;
}

/* Steps while near the last round's level, doubles while that stays below a small cell, and else bisects. */
static bool search_logarithmically(search *state) {
    uint32_t last = state->last_level;
    if (!state->round->paused) {
        draw_rows(state);
        state->level = last;
        state->large = 0;
        state->small = RC_NO_LEVEL;
    }
    while (state->small - state->large > 1) {
        uint32_t level = state->level;
        rc_outcome outcome = try_level(state, level);
        if (outcome == RC_HALTED)
            return false;
        *(outcome == RC_ENOUGH ? &state->large : &state->small) = level;
        uint32_t ceiling = RC_MIN(state->small, RC_MAX(state->round->rows.columns, state->large + 2));
        if (RC_MAX(level, last) - RC_MIN(level, last) <= LINEAR_REACH)
            state->level = outcome == RC_ENOUGH ? level + 1 : level - 1;
        else if (outcome == RC_ENOUGH && 2 * level < ceiling)
            state->level = 2 * level;
        else
            state->level = state->large + (ceiling - state->large) / 2;
    }
    state->last_level = state->small;
    return true;
}

static bool search_linearly(search *state) {
    if (!state->round->paused)
        state->level = 1;
    for (;; state->level++) {
        if (!state->round->paused)
            draw_rows(state);
        rc_outcome outcome = try_level(state, state->level);
        if (outcome != RC_ENOUGH)
            return outcome == RC_EXHAUSTED;
    }
}

static void count_with(rc_estimation *estimation, rc_plan plan, bool (*find)(search *state)) {
    const rc_hashing *hashing = estimation->hashing;
    estimation->rounds = plan.rounds;
    if (rc_estimation_list(estimation, plan.threshold))
        return;
    search *state = estimation->state;
    if (!state) {
        state = estimation->state = rc_new(hashing->query->pool, search, 1);
        *state = (search){hashing, rc_round_new(hashing->query->pool, 0, &hashing->entry->originals),
                          plan.threshold, .last_level = 1};
    }
    while (estimation->estimates.size < plan.rounds) {
        if (!find(state))
            return;
        rc_push(hashing->query->pool, estimation->estimates, state->cell);
        hashing->query->statistics->trials++;
    }
    estimation->complete = true;
}

void rc_count_by_approxmc2(rc_estimation *estimation, rc_plan plan) {
    count_with(estimation, plan, search_logarithmically);
}

void rc_count_by_approxmc1(rc_estimation *estimation, rc_plan plan) {
    count_with(estimation, plan, search_linearly);
}
