#include "session/portfolio/schedule.h"

#include <math.h>

enum { LOADING_TICKS_PER_LITERAL = 50 };

static bool is_related(const rc_standings *standings, const rc_query *query) {
    const rc_ranges *ids = &query->working->question.constraints;
    if (rc_ranges_equal(ids, &standings->constraints))
        return true;
    rc_ranges shared = {0};
    rc_ranges_intersect(query->pool, &shared, ids, &standings->constraints);
    uint64_t kept = rc_ranges_count(&shared);
    return rc_ranges_count(ids) <= 2 * kept + query->tuning->small_edit &&
           2 * kept >= rc_ranges_count(&standings->constraints);
}

/* Near 0 below the threshold, and 1 from there on. Until hashing has measured the support, and at most, it is
 * taken to be half of the projection. */
static double density(const rc_schedule *schedule, size_t support) {
    double size = support > 0 ? fmin((double)support, (double)schedule->projected / 2)
                              : (double)schedule->projected / 2;
    double relative =
        100 * size / (double)RC_MAX(schedule->variables, 1) / (double)schedule->tuning->dense_support_percent;
    return fmin(pow(relative, (double)schedule->tuning->density_exponent), 1);
}

static void set_first_leads(rc_schedule *schedule, uint64_t literals) {
    const rc_tuning *tuning = schedule->tuning;
    double dense = density(schedule, 0);
    schedule->leads[RC_EXACT_ENGINE] =
        (uint64_t)(dense * (double)(tuning->exact_lead + tuning->exact_lead_per_literal * literals));
    schedule->leads[RC_ESTIMATOR] =
        (uint64_t)((1 - dense) * (double)(tuning->hash_lead + tuning->hash_lead_per_literal * literals));
    /* A lead that does not even cover loading the formula would be lost. */
    if (literals * LOADING_TICKS_PER_LITERAL <= tuning->least_exact_lead)
        schedule->leads[RC_EXACT_ENGINE] = RC_MAX(schedule->leads[RC_EXACT_ENGINE], tuning->least_exact_lead);
    else if (schedule->leads[RC_EXACT_ENGINE] < literals * LOADING_TICKS_PER_LITERAL)
        schedule->leads[RC_EXACT_ENGINE] = 0;
}

rc_schedule rc_schedule_for(rc_standings *standings, const rc_query *query) {
    const rc_tuning *tuning = query->tuning;
    rc_schedule schedule = {tuning, .variables = rc_working_width(query->working),
                            .projected = rc_bitset_count(&query->working->projected),
                            .weighted = query->working->question.weights != 0,
                            .exactness_ticks = tuning->exactness_ticks};
    uint64_t *leads = schedule.leads;
    uint64_t patience = tuning->patience * standings->most_ticks + tuning->least_patience;
    set_first_leads(&schedule, rc_formula_literals(query->formula));
    standings->known = standings->known && is_related(standings, query);
    if (standings->known && standings->winner == RC_EXACT_ENGINE) {
        /* Patience alone would never end for work that grows by half with each edit. */
        leads[RC_EXACT_ENGINE] = RC_MAX(leads[RC_EXACT_ENGINE], RC_MIN(patience, tuning->longest_lead));
        leads[RC_ESTIMATOR] = 0;
    } else if (standings->known) {
        leads[RC_EXACT_ENGINE] = standings->arrears >= tuning->least_arrears ? standings->arrears : 0;
        leads[RC_ESTIMATOR] = RC_MAX(leads[RC_ESTIMATOR], patience);
        schedule.exactness_ticks = 0;
    }
    return schedule;
}

/* Density only guesses who will win, so in a long race what was measured counts for more. The exact engine
 * gets about as much as hashing while that has no end in sight, and at most half of what it seems to need. */
static double in_the_long_run(const rc_tuning *tuning, double counted, double remaining, double due) {
    double start = (double)tuning->long_race_ticks;
    if (remaining > (double)tuning->sight_factor * counted)
        due = fmax(due, counted - start);
    return fmin(due, start + (counted + remaining) / 2);
}

/* Hashing gets slower with the square of a long row, so a large support raises the share further. */
uint64_t rc_schedule_exact_due(const rc_schedule *schedule, const rc_engine_progress *hashing,
                               bool has_estimate, bool narrow) {
    const rc_tuning *tuning = schedule->tuning;
    double dense = density(schedule, hashing->support);
    double rows = (double)hashing->support / (double)tuning->long_row;
    double percent = ((1 - dense) * (double)(schedule->weighted ? tuning->weighted_share_percent
                                                                : tuning->sparse_share_percent) +
                      dense * (double)tuning->dense_share_percent) *
                     fmin(fmax(rows * rows, 1), (double)tuning->long_row_factor);
    uint64_t counted =
        hashing->spent - RC_MIN(hashing->spent, schedule->leads[RC_ESTIMATOR] + hashing->unopposed);
    /* An estimate that comes soon is worth more than the small chance of an exact count just past the cheap
     * ones. */
    double early = (1 - dense) * (1 - (double)tuning->early_share_percent / 100) *
                   (double)RC_MIN(counted, tuning->early_ticks);
    double cheap = (double)RC_MIN(tuning->cheap_exact_ticks, schedule->exactness_ticks);
    double due = (double)schedule->leads[RC_EXACT_ENGINE] +
                 percent / 100 * ((double)counted - (schedule->weighted ? 0 : early));
    double remaining = has_estimate ? 0 : hashing->remaining > 0 ? (double)hashing->remaining : INFINITY;
    due = in_the_long_run(tuning, (double)counted, remaining, due) + (double)hashing->answer_ticks / 2;
    due = fmax(due, fmin(cheap, (double)tuning->dense_share_percent / 100 * (double)counted));
    uint64_t worth = schedule->exactness_ticks;
    if (narrow && worth > 0)
        worth = RC_MAX(worth, tuning->narrow_ticks);
    if (has_estimate)
        due = fmax(due, fmax(dense * (double)worth, cheap));
    return (uint64_t)fmin(due, 0x1p62);
}

uint64_t rc_schedule_hash_turn(const rc_schedule *schedule, const rc_engine_progress *hashing) {
    const rc_tuning *tuning = schedule->tuning;
    uint64_t lead = schedule->leads[RC_ESTIMATOR] - RC_MIN(schedule->leads[RC_ESTIMATOR], hashing->spent);
    return RC_MIN(RC_MAX(lead, tuning->shortest_turn + hashing->spent * tuning->turn_percent / 100),
                  tuning->longest_turn);
}

void rc_standings_note(rc_standings *standings, rc_pool *pool, const rc_query *query, unsigned winner,
                       const rc_engine_progress progress[RC_ENGINES]) {
    bool again = standings->known && standings->winner == winner;
    uint64_t spent = progress[winner].spent;
    standings->most_ticks = again ? RC_MAX(standings->most_ticks, spent) : spent;
    standings->arrears = again && progress[!winner].spent == 0
                             ? standings->arrears + spent / query->tuning->arrears_divisor
                             : 0;
    standings->winner = winner;
    standings->known = true;
    rc_ranges_copy(pool, &standings->constraints, &query->working->question.constraints);
}
