/* One sequence of rows, with every point found under it and what is known of its cells.
 *
 * The formula is known by the serial number of a frame. The frames in force form a chain in which each only
 * adds constraints to the one before and has a higher number. So a model holds up to some frame, a point
 * fails from some frame on, and a cell that is complete in one frame has no other points in later ones. */
#ifndef RC_COUNT_HASH_CELLS_ROUND_H
#define RC_COUNT_HASH_CELLS_ROUND_H

#include "count/hash/oracle/oracle.h"

#define RC_NO_LEVEL UINT32_MAX
#define RC_NO_FRAME UINT64_MAX

/* In a frame between its two numbers a point is in doubt: its model fails, but another might not. */
typedef struct rc_point {
    uint64_t holds_until; /* 0 if in no frame */
    uint64_t fails_from;  /* 0 if it is only left over from a point that got another model */
    uint64_t query;       /* that found it */
    double weight;
    uint32_t depth;
} rc_point;

typedef struct rc_complete_cell {
    uint64_t frame;
    uint32_t level;
} rc_complete_cell;

/* A point weighs the product of one factor for each of these variables; none is above 1. */
typedef struct rc_factor {
    uint32_t variable;
    double of[2]; /* false and true */
} rc_factor;

typedef RC_VECTOR(rc_factor) rc_factors;

/* Where level.c is in its search for the first empty cell, and for the first small one. */
typedef struct rc_gallop {
    bool running, downwards;
    uint32_t low, high; /* the cells below the first have points, and that at the second has none */
    uint32_t step;
} rc_gallop;

typedef struct rc_descent {
    uint32_t level; /* the next to fill */
    uint32_t low;   /* the cells below it are large */
    uint32_t small; /* that cell is small; or RC_NO_LEVEL */
    bool overshot;  /* a large cell was met before any complete one */
} rc_descent;

typedef struct rc_round {
    rc_pool *pool;
    rc_rows rows;
    RC_VECTOR(rc_point) points;
    rc_found found;                       /* their keys and models */
    RC_VECTOR(rc_complete_cell) complete; /* by rising frame and falling level */
    uint64_t frame, query;                /* the present ones */
    uint64_t generation;       /* see rc_region; 0 once constraints are taken back or points dropped */
    const rc_factors *factors; /* or NULL */
    uint64_t most_ticks;       /* for one search, or 0 */
    uint64_t allowance;        /* what is left of them */
    bool paused;               /* the ticks cut off the last call, and the next is to go on with it */
    uint32_t filling;          /* the level of that call */
    rc_gallop gallop;
    rc_descent descent;
    size_t size_when_pruned;
    rc_u64s known;
} rc_round;

/* A round in frame 1, with a pool of its own below `pool`. `variables`, by column, is borrowed. */
rc_round *rc_round_new(rc_pool *pool, uint64_t seed, const rc_i32s *variables);
void rc_round_free(rc_round *round);

/* Forgets all points, and takes the rows of another seed. */
void rc_round_restart(rc_round *round, uint64_t seed);

static inline bool rc_round_holds(const rc_round *round, const rc_point *point) {
    return point->holds_until >= round->frame && point->fails_from > round->frame;
}

static inline const uint64_t *rc_round_key(const rc_round *round, size_t point) {
    return round->found.keys.items + point * round->rows.words;
}

/* The lowest level whose cell has no point that the round lacks, or RC_NO_LEVEL. */
static inline uint32_t rc_round_complete(const rc_round *round) {
    return round->complete.size > 0 ? rc_last(round->complete).level : RC_NO_LEVEL;
}

/* Weighs all points, and those to come, by `factors`; with NULL each weighs 1. */
void rc_round_weigh(rc_round *round, const rc_factors *factors);

/* The weight of the points that are known to lie in a cell. */
double rc_round_mass(const rc_round *round, uint32_t level);

/* The level of the smallest cell that is known to have a point, or RC_NO_LEVEL. */
uint32_t rc_round_deepest(const rc_round *round);

/* Finds points of a cell until they weigh `mass` (RC_ENOUGH), or less and there are no more. After
 * RC_HALTED for the ticks, the next call on this round in the same query has the same arguments. */
rc_outcome rc_round_fill(rc_round *round, rc_oracle *oracle, uint32_t level, double mass);

#endif
