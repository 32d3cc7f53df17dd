/* Finds the first level at which a round's cell is small. That level depends on the rows alone, so the
 * search is free to take whichever way is cheapest. Cells are nested, so it can gallop and bisect
 * (Chakraborty, Meel and Vardi, IJCAI 2016). */
#ifndef RC_COUNT_HASH_CELLS_LEVEL_H
#define RC_COUNT_HASH_CELLS_LEVEL_H

#include "count/hash/cells/round.h"

/* A cell's weight. As an estimate of the whole it stands for mass * 2^level. */
typedef struct rc_cell_size {
    uint32_t level;
    double mass;
} rc_cell_size;

/* Compares as estimates: negative, 0 or positive. */
int rc_cell_size_compare(rc_cell_size a, rc_cell_size b);

static inline rc_cell_size rc_cell_size_max(rc_cell_size a, rc_cell_size b) {
    return rc_cell_size_compare(a, b) < 0 ? b : a;
}

/* The largest estimate that the known points of any cell give, times `risk`. By Ville's inequality the whole
 * weighs less than that with probability at most `risk`. */
rc_cell_size rc_round_lower_bound(const rc_round *round, double risk);

/* Gallops and bisects, with one point per level, to about where the cells become empty: `*level` is one that
 * is not, or RC_NO_LEVEL if there is no solution. Returns false if halted. */
bool rc_round_probe(rc_round *round, rc_oracle *oracle, uint32_t *level);

/* The first cell that weighs less than `threshold`. `guess` is about log2 of the whole weight, or
 * RC_NO_LEVEL. Returns false if halted; all that was found by then stays in the round, and a call with the
 * same `cell` goes on. */
bool rc_round_first_small(rc_round *round, rc_oracle *oracle, double threshold, uint32_t guess,
                          rc_cell_size *cell);

#endif
