/* How `auto` shares ticks between the engines. Who wins depends on counted work alone, so it repeats.
 *
 * The one measure of a formula is its density: the share of its variables that are in the support. Where that
 * is low, few inputs compute all the rest, and rows are short, so hashing is cheap. Where it is high the
 * variables are loosely tied, rows are long, and the formula tends to fall apart under a few decisions. Each
 * engine has a lead, and after that the exact one a share of what hashing spends; density sets both. The
 * winner of the last query has a longer lead, and the loser is paid arrears, so neither starves. */
#ifndef RC_SESSION_PORTFOLIO_SCHEDULE_H
#define RC_SESSION_PORTFOLIO_SCHEDULE_H

#include "count/engine.h"

enum { RC_EXACT_ENGINE, RC_ESTIMATOR, RC_ENGINES };

/* What the queries so far have shown. Zeroed, it knows nothing. */
typedef struct rc_standings {
    rc_ranges constraints; /* of the last; with a formula that is mostly new, all is forgotten */
    bool known;
    unsigned winner;
    uint64_t most_ticks; /* that the winner has needed, since it began to win */
    uint64_t arrears;    /* what the other engine is owed for the queries that it sat out */
} rc_standings;

typedef struct rc_schedule {
    const rc_tuning *tuning;
    uint64_t leads[RC_ENGINES]; /* ticks that each has before the other's share counts */
    size_t variables, projected;
    bool weighted;
    uint64_t exactness_ticks; /* what an exact answer is worth, beside an estimate that is ready */
} rc_schedule;

rc_schedule rc_schedule_for(rc_standings *standings, const rc_query *query);

/* The ticks that the exact engine may have spent, once hashing has come so far. `narrow` is of its own
 * progress. */
uint64_t rc_schedule_exact_due(const rc_schedule *schedule, const rc_engine_progress *hashing,
                               bool has_estimate, bool narrow);

uint64_t rc_schedule_hash_turn(const rc_schedule *schedule, const rc_engine_progress *hashing);

void rc_standings_note(rc_standings *standings, rc_pool *pool, const rc_query *query, unsigned winner,
                       const rc_engine_progress progress[RC_ENGINES]);

#endif
