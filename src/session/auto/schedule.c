#include "session/auto/schedule.h"

enum {
    FEW_CONSTRAINTS = 16,
    SMALL_FORMULA = 1000, /* constraints */
    NARROW = 128,         /* hashed variables */
    WIDE = 512,
    LOOSE_SHARE = 4, /* one in so many variables is hashed */
    PATIENCE = 3,    /* times the most work that the winner has needed */
    SLOW_COUNTS_PER_RETRY = 4
};

/* Amounts of work. */
enum {
    TOY_COMPILING = 40000,
    COMPILING_LEAD = 300000,
    COMPILING_LEAD_PER_CONSTRAINT = 100,
    HASHING_LEAD = 100000,
    HASHING_LEAD_PER_CONSTRAINT = 20,
    LEAST_PATIENCE = 200000,
    CHEAP_COMPILING = 2000000,  /* an exact answer for this much is better than a quicker estimate */
    LOOSE_COMPILING = 20000000, /* the same for a feature model, whose users expect exact answers */
    SLOW_HASHING = 500000
};

static bool is_related(const rc_record *record, const rc_query *query) {
    const rc_ranges *ids = rc_formula_constraints(query->formula);
    if (rc_ranges_equal(ids, &record->ids))
        return true;
    rc_ranges added = {0};
    rc_ranges_subtract(query->pool, &added, ids, &record->ids);
    uint64_t kept = rc_ranges_count(ids) - rc_ranges_count(&added);
    return rc_ranges_count(&added) <= kept + FEW_CONSTRAINTS && 2 * kept >= rc_ranges_count(&record->ids);
}

/* Hashing is at its best when a few variables are projected and the others compute something from them.
 * Without such a projection, as in a feature model, its rows are long and the formula tends to fall apart. */
static rc_schedule first_schedule(const rc_formula *formula) {
    uint64_t size = rc_ranges_count(rc_formula_constraints(formula));
    if (2 * rc_ranges_count(rc_formula_projection(formula)) >= (uint64_t)rc_formula_variables(formula))
        return (rc_schedule){.exact_alone = COMPILING_LEAD + COMPILING_LEAD_PER_CONSTRAINT * size,
                             .exact_share = 4,
                             .loose_width = (size_t)rc_formula_variables(formula) / LOOSE_SHARE + 1,
                             .encore = LOOSE_COMPILING};
    return (rc_schedule){.exact_alone = size <= SMALL_FORMULA ? TOY_COMPILING : 0,
                         .hash_alone = HASHING_LEAD + HASHING_LEAD_PER_CONSTRAINT * size,
                         .exact_share = 0.25,
                         .loose_width = SIZE_MAX};
}

rc_schedule rc_schedule_for(rc_record *record, const rc_query *query) {
    if (!is_related(record, query))
        record->winner = RC_METHOD_AUTO;
    rc_schedule schedule = first_schedule(query->formula);
    uint64_t patience = PATIENCE * record->most_work + LEAST_PATIENCE;
    if (record->winner == RC_METHOD_EXACT) {
        /* Patience alone would never end for work that grows by half with each edit. */
        schedule.exact_alone = RC_MAX(schedule.exact_alone, RC_MIN(patience, CHEAP_COMPILING));
        schedule.exact_share = RC_MAX(schedule.exact_share, 1);
        schedule.hash_alone = 0;
        schedule.settled = true;
    } else if (record->winner == RC_METHOD_HASH) {
        /* Where edits keep costing the cells, compiling now and then gets the work of one count. */
        bool retry = record->slow_counts >= SLOW_COUNTS_PER_RETRY;
        schedule.encore = 0;
        schedule.exact_alone = retry ? record->last_work : 0;
        schedule.hash_alone = RC_MAX(schedule.hash_alone, patience);
    }
    return schedule;
}

double rc_schedule_share(const rc_schedule *schedule, size_t hashed) {
    if (hashed > WIDE)
        return 4 * schedule->exact_share;
    if (hashed > 0 && hashed <= NARROW && hashed < schedule->loose_width)
        return RC_MIN(schedule->exact_share, schedule->settled ? 1 : 0.5);
    return schedule->exact_share;
}

void rc_record_win(rc_pool *pool, rc_record *record, const rc_query *query, rc_method winner, uint64_t work) {
    bool again = record->winner == winner;
    bool slow = again && work >= SLOW_HASHING;
    record->slow_counts = slow ? record->slow_counts % SLOW_COUNTS_PER_RETRY + 1 : 0;
    record->most_work = again ? RC_MAX(record->most_work, work) : work;
    record->last_work = work;
    record->winner = winner;
    rc_ranges_copy(pool, &record->ids, rc_formula_constraints(query->formula));
}
