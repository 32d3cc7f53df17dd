#include "session/auto/schedule.h"

#include "base/tune.h"

enum { PATIENCE = 3, LEAST_PATIENCE = 200000, FEW_CONSTRAINTS = 16, NARROW = 128, WIDE = 512 };

static bool is_related(const rc_record *record, const rc_query *query) {
    const rc_ranges *ids = rc_formula_constraints(query->formula);
    if (rc_ranges_equal(ids, &record->ids))
        return true;
    rc_ranges added = {0};
    rc_ranges_subtract(query->pool, &added, ids, &record->ids);
    return rc_ranges_count(&added) <= rc_ranges_count(ids) / 2 + FEW_CONSTRAINTS;
}

/* Hashing is at its best when a few variables are projected and the others compute something from them.
 * Without such a projection, as in a feature model, its rows are long and the formula tends to fall apart. */
rc_schedule rc_schedule_for(rc_record *record, const rc_query *query) {
    const rc_formula *formula = query->formula;
    if (!is_related(record, query))
        record->winner = RC_METHOD_AUTO;
    bool projected =
        2 * rc_ranges_count(rc_formula_projection(formula)) < (uint64_t)rc_formula_variables(formula);
    uint64_t size = rc_ranges_count(rc_formula_constraints(formula));
    rc_schedule schedule = {.exact_alone = projected ? TUNE("E0", 0) : 1000000 + 200 * size,
                            .hash_alone = projected ? TUNE("H0", 100000) + TUNE("H1", 20) * size : 0,
                            .exact_share = projected ? (double)TUNE("SHARE", 25) / 100.0 : 4};
    uint64_t patience = PATIENCE * record->work + LEAST_PATIENCE;
    if (record->winner == RC_METHOD_EXACT)
        schedule.exact_alone = RC_MAX(schedule.exact_alone, patience);
    if (record->winner == RC_METHOD_HASH)
        schedule = (rc_schedule){0, RC_MAX(schedule.hash_alone, patience), schedule.exact_share};
    return schedule;
}

double rc_schedule_share(const rc_schedule *schedule, size_t hashed) {
    if (hashed > WIDE)
        return 4 * schedule->exact_share;
    return hashed > 0 && hashed <= NARROW ? RC_MIN(schedule->exact_share, 1) : schedule->exact_share;
}

void rc_record_win(rc_pool *pool, rc_record *record, const rc_query *query, rc_method winner, uint64_t work) {
    record->work = record->winner == winner ? RC_MAX(record->work, work) : work;
    record->winner = winner;
    rc_ranges_copy(pool, &record->ids, rc_formula_constraints(query->formula));
}
