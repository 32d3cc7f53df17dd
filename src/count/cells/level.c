#include "count/cells/level.h"

#include <math.h>

/* A cell that turns out too large wastes half of its points and one that is too small none, so the search
 * starts a little above the level that it expects. */
enum { MARGIN = 2, CLOSE_ENOUGH = 3, FIRST_GALLOP = 24 };

#define ANY_MASS 1e-300

int rc_cell_size_compare(rc_cell_size a, rc_cell_size b) {
    if (a.level < b.level)
        b.mass = scalbln(b.mass, b.level - a.level);
    else
        a.mass = scalbln(a.mass, a.level - b.level);
    return (a.mass > b.mass) - (a.mass < b.mass);
}

rc_cell_size rc_round_witness(const rc_round *round, double risk) {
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
static bool probe_below(rc_round *round, rc_oracle *oracle, uint32_t empty, uint32_t *level) {
    bool downwards = empty != RC_NO_LEVEL;
    uint32_t high = downwards ? empty : round->rows.columns + 1;
    uint32_t low = rc_round_deepest(round) + 1; /* the cells below it have points */
    for (uint32_t step = 2; high > low && (low == 0 || high - low > CLOSE_ENOUGH); step *= 2) {
        uint32_t middle = low + (high - low) / 2;
        if (downwards)
            middle = RC_MAX(middle, high - RC_MIN(high, step));
        else
            middle = low == 0 ? 0 : RC_MIN(middle, 2 * low + FIRST_GALLOP);
        rc_outcome outcome = rc_round_fill(round, oracle, middle, ANY_MASS);
        if (outcome == RC_HALTED)
            return false;
        if (outcome == RC_ENOUGH)
            low = rc_round_deepest(round) + 1;
        else
            high = middle;
        step = RC_MIN(step, high);
    }
    *level = low - 1;
    return true;
}

bool rc_round_probe(rc_round *round, rc_oracle *oracle, uint32_t *level) {
    return probe_below(round, oracle, RC_NO_LEVEL, level);
}

static uint32_t level_for(uint32_t log_mass, double threshold) {
    uint32_t drop = (uint32_t)log2(threshold);
    return log_mass == RC_NO_LEVEL ? 0 : log_mass + MARGIN - RC_MIN(log_mass + MARGIN, drop + 1);
}

bool rc_round_first_small(rc_round *round, rc_oracle *oracle, double threshold, uint32_t guess,
                          rc_cell_size *cell) {
    uint32_t level = rc_round_complete(round);
    if (level == RC_NO_LEVEL) {
        if (guess == RC_NO_LEVEL && !rc_round_probe(round, oracle, &guess))
            return false;
        level = level_for(guess, threshold);
    }
    /* The cells below `low` are large, and that at `cell->level` is small. */
    uint32_t low = 0;
    cell->level = RC_NO_LEVEL;
    for (unsigned large = 0; low < cell->level;) {
        rc_outcome outcome = rc_round_fill(round, oracle, level, threshold);
        if (outcome == RC_HALTED)
            return false;
        if (outcome == RC_ENOUGH) {
            low = ++level;
            if (rc_round_complete(round) != RC_NO_LEVEL || cell->level != RC_NO_LEVEL || large++ > 0)
                continue;
            if (!rc_round_probe(round, oracle, &guess))
                return false;
            level = RC_MAX(low, level_for(guess, threshold));
            continue;
        }
        *cell = (rc_cell_size){level, rc_round_mass(round, level)};
        if (level == low)
            break;
        level--;
        if (cell->mass > 0 || low > 0)
            continue;
        if (!probe_below(round, oracle, cell->level, &guess))
            return false;
        level = RC_MIN(level, level_for(guess, threshold));
    }
    return true;
}
