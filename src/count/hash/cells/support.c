#include "count/hash/cells/support.h"

#include "base/random.h"
#include "count/streams.h"
#include "prepare/gates/finder.h"

#include <math.h>

static void ask(rc_support *support, const rc_query *query, rc_ticks *ticks) {
    rc_oracle_ask(support->oracle, &(rc_oracle_input){query, ticks, &support->assumptions, &support->hashed});
}

/* A projected variable that the reduction removed is fixed, or equivalent to a projected one that stayed. */
static void list_candidates(rc_support *support, const rc_reduced *reduced, const rc_u32s *preferred) {
    const rc_working *working = support->working;
    rc_pool *pool = support->pool;
    rc_ranges later = {0};
    rc_constraint_list added = {0};
    rc_bitset open = {0};
    rc_ranges_subtract(pool, &later, &working->question.constraints, &working->lasting);
    rc_working_read(support->working, &later, pool, &added);
    rc_assign(pool, open, support->mentioned.items, support->mentioned.size);
    rc_constraints_mention(pool, &added, &open);
    for (size_t i = 0; i < reduced->removals.size; i++)
        rc_bit_clear(open.items, reduced->removals.items[i].variable);
    rc_u32s all = {0};
    for (uint32_t variable = 0; variable < rc_working_width(support->working); variable++)
        if (rc_bitset_has(&open, variable) && rc_bitset_has(&working->projected, variable))
            rc_push(pool, all, variable);
        else if (rc_bitset_has(&open, variable))
            rc_bit_clear(open.items, variable);
    rc_working_sort(support->working, support->pool, &all);
    const rc_u32s *lists[] = {preferred, &all};
    for (size_t i = 0; i < RC_COUNT_OF(lists); i++)
        for (size_t j = 0; j < lists[i]->size; j++)
            if (rc_bitset_has(&open, lists[i]->items[j])) {
                rc_push(pool, support->tried, lists[i]->items[j]);
                rc_bit_clear(open.items, lists[i]->items[j]);
            }
}

static void determine_removed(rc_support *support, const rc_reduced *reduced) {
    for (size_t i = reduced->removals.size; i-- > 0;) {
        rc_removal removal = reduced->removals.items[i];
        rc_lits clause = rc_cnf_clause(&reduced->removed, removal.first);
        if (clause.size == 1 || rc_bitset_has(&support->determined, rc_lit_variable(clause.items[1])))
            rc_bitset_add(support->pool, &support->determined, removal.variable);
    }
}

/* Hashes those of `tried` that have not been dropped. */
static void update_hashed(rc_support *support) {
    size_t before = support->hashed.size;
    support->hashed.size = support->originals.size = 0;
    for (size_t i = 0; i < support->tried.size; i++)
        if (!support->padoa || !rc_padoa_dropped(support->padoa, i))
            rc_push(support->pool, support->hashed, support->tried.items[i]);
    rc_working_sort(support->working, support->pool, &support->hashed);
    for (size_t i = 0; i < support->hashed.size; i++)
        rc_push(support->pool, support->originals,
                rc_working_original(support->working, support->hashed.items[i]));
    if (support->hashed.size != before) {
        rc_round_free(support->pilot);
        support->pilot = NULL;
    }
}

rc_support *rc_support_new(rc_pool *pool, rc_oracle *oracle, const rc_oracle_input *input,
                           const rc_u32s *preferred) {
    const rc_working *working = input->query->working;
    rc_support *support = rc_new(pool, rc_support, 1);
    *support = (rc_support){.pool = pool, .working = working, .oracle = oracle, .guess = RC_NO_LEVEL};
    rc_assign(pool, support->assumptions, input->assumptions->items, input->assumptions->size);
    rc_ranges_copy(pool, &support->ids, &working->lasting);
    ask(support, input->query, input->ticks);
    const rc_reduced *reduced = rc_oracle_load(oracle, pool, &support->mentioned);
    list_candidates(support, reduced, preferred);
    rc_support_by_gates(pool, working->question.dnf ? &(rc_cnf){0} : &reduced->clauses,
                        rc_working_width(working), &support->tried, &support->determined, input->ticks);
    determine_removed(support, reduced);
    update_hashed(support);
    support->point_ticks = support->literals = 1 + reduced->clauses.literals.size;
    support->turn = input->query->tuning->pilot_ticks +
                    input->query->tuning->pilot_per_literal * reduced->clauses.literals.size;
    return support;
}

/* Returns whether the pilot got through. */
static bool run_pilot(rc_support *support, const rc_query *query, rc_ticks *ticks) {
    rc_query solo = *query;
    solo.settings.threads = 1;
    solo.settings.reuse = true;
    ask(support, &solo, ticks);
    if (!support->pilot)
        support->pilot = rc_round_new(support->pool, rc_stream(query, RC_STREAM_PILOT, support->pilots++),
                                      &support->originals);
    support->pilot->most_ticks = support->turn;
    uint64_t start = ticks->spent;
    bool through = rc_round_probe(support->pilot, support->oracle, &support->guess);
    support->pilot_ticks += ticks->spent - start;
    support->point_ticks =
        through ? RC_MAX(support->literals, support->pilot_ticks / query->tuning->points_per_pilot)
                : UINT64_MAX;
    ask(support, query, ticks);
    /* The shares 1/(k(k+1)) of the pilots k = 1, 2, ... add up to 1. */
    double share = 1 / ((double)support->pilots * (double)(support->pilots + 1));
    support->bound = rc_cell_size_max(support->bound, rc_round_lower_bound(support->pilot, share));
    return through;
}

/* Returns false if the query stopped, which leaves the formula half eliminated or half loaded. */
static bool start_padoa(rc_support *support, rc_ticks *ticks) {
    const rc_problem *problem = rc_oracle_problem(support->oracle, RC_ELIMINATE_AT_LEAST_ONCE);
    support->padoa_pool = rc_pool_new(support->pool);
    rc_u32s inner = {0};
    for (size_t i = 0; i < support->tried.size; i++)
        rc_push(support->padoa_pool, inner, problem->encoding->inner.items[support->tried.items[i]] - 1);
    support->padoa = rc_padoa_new(support->padoa_pool, &problem->encoding->clauses,
                                  (uint32_t)problem->encoding->outer.size, &inner, NULL, ticks);
    rc_ticks_sync(ticks);
    if (!ticks->stopped)
        return true;
    rc_pool_free(support->padoa_pool);
    support->padoa = NULL;
    return false;
}

/* Returns whether every variable has been tried. */
static bool minimise(rc_support *support, const rc_query *query, rc_ticks *ticks) {
    ask(support, query, ticks);
    if (!support->padoa && !start_padoa(support, ticks))
        return false;
    bool finished = rc_padoa_run(support->padoa, &support->allowance, ticks);
    uint64_t calls = rc_padoa_take_calls(support->padoa);
    query->statistics->sat_calls += calls;
    query->statistics->definability_calls += calls;
    update_hashed(support);
    query->statistics->support = support->hashed.size;
    return finished;
}

/* A support that is close to log2 of the count has little left to lose. Otherwise minimising gets one pilot's
 * work for so many points of the count; or, if the pilot gave up, twice its turn. Returns whether it gets
 * any. */
static bool grant_minimising(rc_support *support, const rc_tuning *tuning, double points) {
    double ticks = support->pilot_finished
                       ? (double)support->pilot_ticks * points / (double)tuning->points_per_pilot
                       : 2 * (double)support->turn;
    support->pilot_ticks = 0;
    support->allowance = (uint64_t)fmin(ticks, 0x1p62);
    return !support->pilot_finished ||
           (support->guess != RC_NO_LEVEL && support->hashed.size > support->guess + tuning->support_slack &&
            support->allowance >= support->turn);
}

bool rc_support_finish(rc_support *support, const rc_query *query, rc_ticks *ticks, double points) {
    query->statistics->support = support->hashed.size;
    if (support->working->question.dnf ||
        (support->pilots == 0 &&
         (double)support->hashed.size <= log2(points) + (double)query->tuning->support_slack))
        return true;
    for (;; support->turn *= 2) {
        if (!support->minimising) {
            support->pilot_finished = run_pilot(support, query, ticks);
            if (!support->pilot_finished && (support->pilot->paused || rc_ticks_stopped(ticks)))
                return false;
            if (!grant_minimising(support, query->tuning, points))
                return true;
        }
        bool finished = minimise(support, query, ticks);
        support->minimising = !finished && support->allowance > 0;
        if (support->minimising)
            return false;
        if (finished || support->pilot_finished)
            return true;
    }
}
