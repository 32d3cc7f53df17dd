#include "count/hash/cells/level.h"

#include <math.h>

#define ANY_MASS 1e-300

int rc_cell_size_compare(rc_cell_size a, rc_cell_size b) {
    if (a.level < b.level)
        b.mass = scalbln(b.mass, b.level - a.level);
    else
        a.mass = scalbln(a.mass, a.level - b.level);
    return (a.mass > b.mass) - (a.mass < b.mass);
}

rc_cell_size rc_round_lower_bound(const rc_round *round, double risk) {
    enum { LEVELS = 32 }; /* a cell further down would need more points than a round has */
    uint32_t deepest = rc_round_deepest(round);
    double masses[LEVELS] = {0};
    for (size_t i = 0; i < round->points.size; i++) {
        const rc_point *point = &round->points.items[i];
        if (rc_round_holds(round, point) && deepest - point->depth < LEVELS)
            masses[deepest - point->depth] += point->weight;
    }
    rc_cell_size best = {0, 0};
    double mass = 0;
    for (uint32_t i = 0; deepest != RC_NO_LEVEL && i < LEVELS && i <= deepest; i++) {
        mass += masses[i];
        best = rc_cell_size_max(best, (rc_cell_size){deepest - i, risk * mass});
    }
    return best;
}

/* `empty` is a level whose cell is known to be empty, or RC_NO_LEVEL. */
static void start_gallop(rc_round *round, uint32_t empty) {
    bool downwards = empty != RC_NO_LEVEL;
    round->gallop = (rc_gallop){true, downwards, rc_round_deepest(round) + 1,
                                downwards ? empty : round->rows.columns + 1, 2};
}

static bool gallop(rc_round *round, rc_oracle *oracle, uint32_t *level) {
    const rc_tuning *tuning = rc_oracle_input_of(oracle)->query->tuning;
    rc_gallop *state = &round->gallop;
    for (;; state->step = 2 * RC_MIN(state->step, state->high)) {
        uint32_t low = state->low;
        *level = low - 1;
        state->running = state->high > low && (low == 0 || state->high - low > tuning->gallop_precision);
        if (!state->running)
            return true;
        uint32_t middle = low + (state->high - low) / 2;
        if (state->downwards)
            middle = RC_MAX(middle, state->high - RC_MIN(state->high, state->step));
        else
            middle = low == 0 ? 0 : RC_MIN(middle, 2 * low + (uint32_t)tuning->first_gallop);
        rc_outcome outcome = rc_round_fill(round, oracle, middle, ANY_MASS);
        if (outcome == RC_HALTED)
            return false;
        if (outcome == RC_EXHAUSTED)
            state->high = middle;
        else
            state->low = rc_round_deepest(round) + 1;
    }
}

bool rc_round_probe(rc_round *round, rc_oracle *oracle, uint32_t *level) {
    if (!round->paused)
        start_gallop(round, RC_NO_LEVEL);
    uint32_t found;
    if (!gallop(round, oracle, &found))
        return false;
    *level = found;
    return true;
}

/* A cell that turns out too large wastes half of its points and one that is too small none, so the search
 * starts a little above the level that it expects. */
static uint32_t level_for(uint32_t log_mass, double threshold, const rc_oracle *oracle) {
    uint32_t level = log_mass + (uint32_t)rc_oracle_input_of(oracle)->query->tuning->level_margin;
    return log_mass == RC_NO_LEVEL ? 0 : level - RC_MIN(level, (uint32_t)log2(threshold) + 1);
}

static void start_descent(rc_round *round, rc_oracle *oracle, double threshold, uint32_t guess) {
    round->descent = (rc_descent){.level = rc_round_complete(round), .small = RC_NO_LEVEL};
    round->gallop.running = false;
    if (round->descent.level != RC_NO_LEVEL)
        return;
    if (guess == RC_NO_LEVEL)
        start_gallop(round, RC_NO_LEVEL);
    round->descent.level = level_for(guess, threshold, oracle);
}

bool rc_round_first_small(rc_round *round, rc_oracle *oracle, double threshold, uint32_t guess,
                          rc_cell_size *cell) {
    rc_descent *state = &round->descent;
    if (!round->paused)
        start_descent(round, oracle, threshold, guess);
    while (state->low < state->small) {
        if (round->gallop.running) {
            if (!gallop(round, oracle, &guess))
                return false;
            state->level = RC_MAX(state->low, RC_MIN(state->small - 1, level_for(guess, threshold, oracle)));
        }
        rc_outcome outcome = rc_round_fill(round, oracle, state->level, threshold);
        if (outcome == RC_HALTED)
            return false;
        if (outcome == RC_ENOUGH) {
            state->low = ++state->level;
            if (rc_round_complete(round) == RC_NO_LEVEL && state->small == RC_NO_LEVEL && !state->overshot)
                start_gallop(round, RC_NO_LEVEL);
            state->overshot = true;
            continue;
        }
        *cell = (rc_cell_size){state->level, rc_round_mass(round, state->level)};
        state->small = state->level--;
        if (cell->mass == 0 && state->low == 0)
            start_gallop(round, state->small);
    }
    return true;
}
