#include "count/hash/marginals.h"

#include <math.h>

enum { TICKS_PER_MARGINAL = 4000 };

rc_hash_marginals *rc_hash_marginals_new(rc_counter *counter, const rc_query *query,
                                         const rc_marginal *wanted, size_t count) {
    rc_hash_marginals *state = rc_new(query->pool, rc_hash_marginals, 1);
    *state = (rc_hash_marginals){counter,
                                 query,
                                 .total = rc_answer_new(query->pool),
                                 .stopped_total = rc_answer_new(query->pool),
                                 .results = rc_duplicate(query->pool, wanted, count, sizeof *wanted),
                                 .count = count};
    rc_append(query->pool, state->assumptions, query->assumptions, query->assumption_count);
    rc_push(query->pool, state->assumptions, 0);
    rc_counter_begin(counter, query, RC_FOR_COUNT, 0);
    return state;
}

/* Completes the cells of the total two levels further down, once. A marginal of a half, or a quarter, is then
 * read off the points that are known, and need not search its own. Returns false if the ticks are over first.
 */
static bool widen_cells(rc_hash_marginals *state) {
    const rc_estimation *estimation = &state->counter->count.estimation;
    if (state->count <= state->query->tuning->few_marginals ||
        !rc_settings_cache_cells(&state->query->settings) || !estimation->hashing || estimation->whole)
        return true;
    for (; state->widened < estimation->estimates.size; state->widened++) {
        uint32_t large = estimation->estimates.items[state->widened].level;
        if (!state->widening)
            state->widening = rc_hashing_round(estimation->hashing, state->widened);
        for (uint32_t level;
             (level = rc_round_complete(state->widening)) != RC_NO_LEVEL && level > 0 && level >= large;)
            if (rc_round_fill(state->widening, estimation->hashing->oracle, level - 1, INFINITY) == RC_HALTED)
                return false;
        state->widening = NULL;
    }
    return true;
}

static void begin_narrowed(rc_hash_marginals *state, rc_marginal_stage stage) {
    int32_t variable = state->results[state->next].variable;
    rc_last(state->assumptions) = stage == RC_MARGINAL_NEGATION ? -variable : variable;
    rc_pool_free(state->narrowed.pool);
    state->narrowed = *state->query;
    state->narrowed.assumptions = state->assumptions.items;
    state->narrowed.assumption_count = state->assumptions.size;
    state->narrowed.pool = NULL;
    state->narrowed.pool = rc_pool_new(state->query->pool);
    state->stage = stage;
    rc_counter_trim(state->counter, state->query->settings.memory, state->query->tuning);
    rc_counter_begin(state->counter, &state->narrowed,
                     stage == RC_MARGINAL_NEGATION ? RC_FOR_EXISTENCE : RC_FOR_COUNT,
                     stage == RC_MARGINAL_NEGATION);
}

static void begin_next(rc_hash_marginals *state) {
    state->counter->ticks.spent += TICKS_PER_MARGINAL;
    if (state->next < state->count)
        begin_narrowed(state,
                       rc_number_is_zero(state->total.count) ? RC_MARGINAL_COUNT : RC_MARGINAL_NEGATION);
    else
        state->stage = RC_MARGINAL_COUNT;
}

static void record(rc_hash_marginals *state, const rc_answer *answer, bool always) {
    rc_marginal *marginal = &state->results[state->next++];
    *marginal = (rc_marginal){marginal->variable, rc_number_new(state->query->pool), answer->exact,
                              answer->exact && rc_number_is_zero(answer->count), always};
    rc_number_set(marginal->count, answer->count);
    begin_next(state);
}

/* A variable that cannot be false has the total as its count. */
static void finish_narrowed(rc_hash_marginals *state) {
    const rc_count *count = &state->counter->count;
    if (state->stage == RC_MARGINAL_COUNT) {
        rc_answer answer = rc_answer_new(state->narrowed.pool);
        rc_counter_answer(state->counter, &answer);
        record(state, &answer, false);
    } else if (count->hashing.contradictory || count->estimation.whole) {
        record(state, &state->total, true);
    } else {
        begin_narrowed(state, RC_MARGINAL_COUNT);
    }
}

bool rc_hash_marginals_run(rc_hash_marginals *state) {
    if (state->stage == RC_MARGINAL_TOTAL) {
        bool done = rc_counter_run(state->counter);
        rc_counter_answer(state->counter, &state->total);
        if (!done)
            return false;
        state->counter->count.estimation.complete = false;
        rc_counter_answer(state->counter, &state->stopped_total);
        state->stage = RC_MARGINAL_WIDENING;
    }
    if (state->stage == RC_MARGINAL_WIDENING) {
        if (!widen_cells(state))
            return false;
        begin_next(state);
    }
    while (state->next < state->count && !rc_ticks_over(&state->counter->ticks) &&
           rc_counter_run(state->counter))
        finish_narrowed(state);
    return state->next == state->count;
}

void rc_hash_marginals_total(const rc_hash_marginals *state, rc_answer *total) {
    bool midway = state->stage != RC_MARGINAL_TOTAL && state->next < state->count;
    rc_answer_copy(total, midway ? &state->stopped_total : &state->total);
    if (!midway)
        return;
    total->complete = total->guaranteed = false;
    total->done = (double)state->next / (double)state->count;
}

void rc_hash_marginals_copy(const rc_hash_marginals *state, rc_marginal *marginals) {
    for (size_t i = 0; i < state->next; i++) {
        rc_number *count = marginals[i].count;
        rc_number_set(count, state->results[i].count);
        marginals[i] = state->results[i];
        marginals[i].count = count;
    }
}
