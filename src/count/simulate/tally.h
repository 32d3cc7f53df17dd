/* Counts the hits of a stream of trials: those of the target, and among them those of each watched signal. */
#ifndef RC_COUNT_SIMULATE_TALLY_H
#define RC_COUNT_SIMULATE_TALLY_H

#include "count/simulate/trials.h"

typedef enum rc_line_state {
    RC_LINE_OPEN,
    RC_LINE_FULL,  /* it has all hits that are wanted */
    RC_LINE_NEVER, /* no solution has the signal */
    RC_LINE_ALWAYS,
    RC_LINE_LOOSE /* an input that nothing reads */
} rc_line_state;

typedef struct rc_tally_line {
    rc_line_state state;
    bool missed; /* some hit of the target lacks the signal */
    uint64_t hits;
    uint64_t trials; /* up to the last of those hits */
} rc_tally_line;

typedef struct rc_hit_tally {
    rc_trials trials;
    uint64_t wanted;      /* hits, on each line */
    uint64_t last_trial;  /* those from here on do not count */
    uint64_t passed;      /* trials, with those that were known to miss */
    uint64_t reused;      /* hits in words that an earlier query had found */
    rc_tally_line *lines; /* by output */
    size_t open;
} rc_hit_tally;

rc_hit_tally rc_tally_new(rc_pool *pool, rc_trials trials, uint64_t wanted, uint64_t last_trial);

/* Runs one block. */
void rc_tally_advance(rc_hit_tally *tally, rc_ticks *ticks);

void rc_tally_close(rc_hit_tally *tally, size_t line, rc_line_state state);

static inline bool rc_tally_is_over(const rc_hit_tally *tally) {
    return tally->open == 0 || tally->passed >= tally->last_trial;
}

#endif
