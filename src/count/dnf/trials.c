#include "count/dnf/trials.h"

#include "count/dnf/terms.h"
#include "count/streams.h"

#include <assert.h>

/* All terms together have about 2^TICKET_BITS tickets, and each live one at least one. */
enum { TICKET_BITS = 48, TICKS_PER_PRODUCT = 20, TICKS_PER_DRAW = 6 };

/* ---- Coins */

static uint64_t word_of(rc_trials *trials, mpf_srcptr chance, uint64_t place) {
    mpf_mul_2exp(trials->scratch, chance, 64 * (place + 1));
    mpz_set_f(trials->digits, trials->scratch);
    return mpz_getlimbn(trials->digits, 0);
}

static rc_chance chance_of(rc_trials *trials, mpf_ptr value) {
    return (rc_chance){value, word_of(trials, value, 0), mpf_cmp_ui(value, 1) >= 0};
}

/* Compares the chance with a uniform real, 64 bits at a time until they differ. */
static bool happens(rc_trials *trials, const rc_chance *chance) {
    uint64_t word = chance->first_word;
    for (uint64_t place = 1; !chance->certain; place++) {
        uint64_t drawn = rc_random_word(&trials->random);
        if (drawn != word)
            return drawn < word;
        word = word_of(trials, chance->value, place);
    }
    return true;
}

/* ---- Weighing */

static void weigh_variable(rc_trials *trials, uint32_t variable, const bool banned[2]) {
    rc_weighed_variable *own = &trials->variables[variable];
    int32_t name = rc_working_original(trials->query->working, variable);
    mpf_ptr sum = trials->sum;
    for (int negated = 0; negated < 2; negated++) {
        mpq_srcptr weight = rc_formula_weight(trials->query->formula, negated ? -name : name);
        assert(!weight || mpq_sgn(weight) >= 0);
        own->chances[negated] = rc_real_new(trials->query->pool);
        mpf_set_ui(own->chances[negated], !banned[negated]);
        if (weight && !banned[negated])
            mpf_set_q(own->chances[negated], weight);
    }
    mpf_add(sum, own->chances[0], own->chances[1]);
    mpf_mul(trials->whole, trials->whole, sum);
    for (int negated = 0; negated < 2 && mpf_sgn(sum) > 0; negated++)
        mpf_div(own->chances[negated], own->chances[negated], sum);
    own->rare_value = mpf_cmp(own->chances[0], own->chances[1]) < 0;
    own->rare = chance_of(trials, own->chances[!own->rare_value]);
}

/* Any order gives the same distribution. A random one bounds the expected work, and drawing it once lets
 * every trial read the terms straight through. */
static rc_cnf shuffled_terms(const rc_query *query) {
    rc_cnf terms = rc_terms_of(query->pool, query->working, &query->working->question), shuffled = {0};
    rc_random random = rc_random_new(rc_stream(query, RC_STREAM_PILOT, 0));
    uint32_t count = (uint32_t)rc_cnf_size(&terms), *order = rc_new(query->pool, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        uint64_t place = rc_random_below(&random, (uint64_t)i + 1);
        order[i] = order[place];
        order[place] = i;
    }
    for (uint32_t i = 0; i < count; i++) {
        rc_lits term = rc_cnf_clause(&terms, order[i]);
        rc_cnf_add(query->pool, &shuffled, term.items, term.size);
    }
    rc_free(order);
    rc_cnf_release(&terms);
    return shuffled;
}

void rc_trials_start(rc_trials *trials, const rc_query *query, rc_ticks *ticks) {
    rc_pool *pool = query->pool;
    const rc_working *working = query->working;
    const rc_question *question = &working->question;
    uint32_t width = rc_working_width(working);
    *trials = (rc_trials){.query = query,
                          .ticks = ticks,
                          .terms = shuffled_terms(query),
                          .variables = rc_new(pool, rc_weighed_variable, width),
                          .whole = rc_real_new(pool),
                          .space = rc_real_new(pool),
                          .sum = rc_real_new(pool),
                          .largest = rc_real_new(pool),
                          .scratch = rc_real_new(pool),
                          .digits = rc_integer_new(pool)};
    trials->weighed = rc_new(pool, rc_weighed_term, rc_cnf_size(&trials->terms));
    for (size_t i = 0; i < rc_cnf_size(&trials->terms); i++)
        trials->weighed[i].kept.value = rc_real_new(pool);
    bool *banned = rc_new(pool, bool, 2 * (size_t)width);
    for (size_t i = 0; i < question->assumptions.size; i++)
        banned[rc_working_literal(working, -question->assumptions.items[i])] = true;
    mpf_set_ui(trials->whole, 1);
    mpf_mul_2exp(trials->whole, trials->whole,
                 rc_ranges_count(&question->projection) - rc_bitset_count(&working->projected));
    for (uint32_t variable = 0; variable < width; variable++)
        if (rc_bitset_has(&working->projected, variable))
            weigh_variable(trials, variable, banned + rc_lit_of(variable, false));
    ticks->spent += TICKS_PER_PRODUCT * (1 + 8 * (uint64_t)width);
}

static mpf_srcptr literal_chance(const rc_trials *trials, rc_lit literal) {
    return trials->variables[rc_lit_variable(literal)].chances[rc_lit_negated(literal)];
}

static void weigh_term(rc_trials *trials, rc_lits term, mpf_ptr chance) {
    mpf_set_ui(chance, mpf_sgn(trials->space) > 0);
    for (const rc_lit *literal = term.items; literal < term.items + term.size; literal++)
        if (rc_lit_not(*literal) == trials->condition)
            mpf_set_ui(chance, 0);
        else if (*literal != trials->condition)
            mpf_mul(chance, chance, literal_chance(trials, *literal));
    trials->ticks->spent += TICKS_PER_PRODUCT * (4 + term.size);
}

static void give_tickets(rc_trials *trials) {
    uint64_t end = 0;
    for (size_t i = 0; i < rc_cnf_size(&trials->terms); i++) {
        mpf_ptr due = trials->weighed[i].kept.value;
        if (mpf_sgn(due) > 0) {
            mpf_div(due, due, trials->sum);
            mpf_mul_2exp(due, due, TICKET_BITS);
            uint64_t tickets = mpf_get_ui(due) + 1;
            mpf_div_ui(due, due, tickets);
            trials->weighed[i].kept = chance_of(trials, due);
            end += tickets;
        }
        trials->weighed[i].end = end;
    }
}

void rc_trials_aim(rc_trials *trials, rc_lit condition, uint64_t seed) {
    trials->condition = condition;
    trials->random = rc_random_new(seed);
    trials->live.size = 0;
    mpf_set(trials->space, trials->whole);
    if (condition != RC_NONE)
        mpf_mul(trials->space, trials->space, literal_chance(trials, condition));
    mpf_set_ui(trials->sum, 0);
    mpf_set_ui(trials->largest, 0);
    for (uint32_t i = 0; i < rc_cnf_size(&trials->terms); i++) {
        mpf_ptr chance = trials->weighed[i].kept.value;
        weigh_term(trials, rc_cnf_clause(&trials->terms, i), chance);
        mpf_add(trials->sum, trials->sum, chance);
        if (mpf_cmp(chance, trials->largest) > 0)
            mpf_set(trials->largest, chance);
        if (mpf_sgn(chance) > 0)
            rc_push(trials->query->pool, trials->live, i);
    }
    give_tickets(trials);
}

/* ---- A trial */

static uint32_t draw_term(rc_trials *trials) {
    uint32_t count = (uint32_t)rc_cnf_size(&trials->terms);
    for (;;) {
        uint64_t ticket = rc_random_below(&trials->random, trials->weighed[count - 1].end);
        uint32_t low = 0;
        for (uint32_t high = count - 1; low < high;) {
            uint32_t middle = low + (high - low) / 2;
            if (ticket < trials->weighed[middle].end)
                high = middle;
            else
                low = middle + 1;
        }
        if (happens(trials, &trials->weighed[low].kept))
            return low;
    }
}

static void make_true(rc_trials *trials, rc_lit literal) {
    rc_weighed_variable *variable = &trials->variables[rc_lit_variable(literal)];
    variable->value = !rc_lit_negated(literal);
    variable->drawn = trials->trial;
}

/* A variable is drawn only when it is first looked at. */
static bool value_of(rc_trials *trials, uint32_t number) {
    rc_weighed_variable *variable = &trials->variables[number];
    if (variable->drawn != trials->trial) {
        variable->drawn = trials->trial;
        variable->value = happens(trials, &variable->rare) == variable->rare_value;
    }
    return variable->value;
}

static bool is_satisfied(rc_trials *trials, rc_lits term) {
    size_t held = 0;
    while (held < term.size &&
           value_of(trials, rc_lit_variable(term.items[held])) != rc_lit_negated(term.items[held]))
        held++;
    trials->ticks->spent += TICKS_PER_DRAW + held;
    return held == term.size;
}

bool rc_trials_try(rc_trials *trials) {
    assert(trials->live.size > 0);
    uint32_t own = draw_term(trials);
    rc_lits term = rc_cnf_clause(&trials->terms, own);
    trials->trial++;
    for (size_t i = 0; i < term.size; i++)
        make_true(trials, term.items[i]);
    if (trials->condition != RC_NONE)
        make_true(trials, trials->condition);
    trials->ticks->spent += TICKS_PER_PRODUCT + term.size;
    const uint32_t *next = trials->live.items;
    while (*next != own && !is_satisfied(trials, rc_cnf_clause(&trials->terms, *next)))
        next++;
    return *next == own;
}

void rc_trials_solution(rc_trials *trials, rc_solution *solution) {
    for (uint32_t variable = 0; variable < rc_working_width(trials->query->working); variable++)
        if (trials->variables[variable].chances[0])
            rc_solution_set(solution, solution->places[variable], value_of(trials, variable));
    for (size_t i = 0; i < solution->outside.size; i++)
        rc_solution_set(solution, solution->outside.items[i], rc_random_word(&trials->random) & 1);
    trials->ticks->spent += solution->size;
}
