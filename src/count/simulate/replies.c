/* From a tally to the numbers of a reply. */
#include "count/simulate/rule.h"
#include "count/simulate/simulator.h"

#include <math.h>

static void set_ratio(mpq_ptr ratio, uint64_t part, uint64_t whole) {
    mpz_import(mpq_numref(ratio), 1, 1, sizeof part, 0, 0, &part);
    mpz_import(mpq_denref(ratio), 1, 1, sizeof whole, 0, 0, &whole);
    mpq_canonicalize(ratio);
}

static void set_chance(const rc_simulation *run, size_t line, mpq_ptr chance) {
    const rc_tally_line *own = run->stage == RC_SIMULATION_REFUTED ? NULL : &run->tally.lines[line];
    if (!own || own->hits == 0)
        mpq_set_ui(chance, 0, 1);
    else
        set_ratio(chance, own->hits, run->exhausted ? run->tally.last_trial : own->trials);
}

static bool is_exact(const rc_simulation *run) {
    return run->exhausted || run->stage == RC_SIMULATION_REFUTED;
}

/* Only the counting trials give a bound, as the pilot's would need a share of delta. */
static void bound_unfinished(const rc_simulation *run, mpq_ptr chance, rc_answer *answer) {
    const rc_tally_line *total = run->tally.lines;
    if (run->stage == RC_SIMULATION_RANDOM && total->hits > 0) {
        set_ratio(chance, total->hits, total->state == RC_LINE_FULL ? total->trials : run->tally.passed);
        rc_mass_express(&run->mass, chance, RC_ROUND_NEAREST, answer->count);
        mpq_set_d(chance, rc_rule_lower_bound(total->hits, total->trials, run->query->settings.delta));
        answer->done = (double)total->hits / (double)run->tally.wanted;
    } else if (run->stage == RC_SIMULATION_EXHAUSTIVE) {
        set_ratio(chance, total->hits, run->tally.last_trial);
        answer->done = fmin((double)run->tally.passed / (double)run->tally.last_trial, 1);
    }
    rc_mass_express(&run->mass, chance, RC_ROUND_UP, answer->lower);
    mpq_set_ui(chance, 1, 1);
    rc_mass_express(&run->mass, chance, RC_ROUND_DOWN, answer->upper);
}

void rc_simulation_bounds(const rc_simulation *run, rc_answer *answer) {
    if (run->stage == RC_SIMULATION_OPENING) {
        rc_answer_nothing(answer, run->query, RC_METHOD_SIMULATE);
        return;
    }
    *answer = (rc_answer){answer->count, answer->lower, answer->upper, .method = RC_METHOD_SIMULATE};
    answer->count->kind = RC_NO_NUMBER;
    mpq_ptr chance = rc_rational_new(run->query->pool);
    if (run->stage < RC_SIMULATION_DONE || (run->output->kind == RC_OUTPUT_SAMPLES && !is_exact(run))) {
        bound_unfinished(run, chance, answer);
    } else {
        set_chance(run, 0, chance);
        answer->exact = is_exact(run);
        answer->epsilon = answer->exact ? 0 : run->epsilon;
        rc_mass_answer(&run->mass, chance, run->query->pool, answer);
    }
    rc_free(chance);
}

/* A variable that nothing reads has its own share of the total. */
static void answer_marginal(const rc_simulation *run, size_t line, mpq_ptr chance, mpq_ptr share) {
    rc_marginal *marginal = &run->output->marginals[line - 1];
    const rc_tally_line *own = run->stage == RC_SIMULATION_REFUTED ? NULL : &run->tally.lines[line];
    rc_line_state state = own ? own->state : RC_LINE_NEVER;
    set_chance(run, state == RC_LINE_ALWAYS || state == RC_LINE_LOOSE || !own ? 0 : line, chance);
    if (state == RC_LINE_LOOSE) {
        rc_working_chance(run->query->working, rc_netlist_literal(run->netlist, run->watched.items[line - 1]),
                          run->query->pool, share);
        mpq_mul(chance, chance, share);
    }
    rc_mass_express(&run->mass, chance, RC_ROUND_NEAREST, marginal->count);
    marginal->never = mpq_sgn(chance) == 0;
    bool in_every_hit = own && state != RC_LINE_LOOSE && !own->missed;
    marginal->always = !marginal->never && (state == RC_LINE_ALWAYS || (run->exhausted && in_every_hit));
    marginal->exact = is_exact(run) || marginal->never;
}

void rc_simulation_marginals(const rc_simulation *run) {
    mpq_ptr chance = rc_rational_new(run->query->pool);
    mpq_ptr share = rc_rational_new(run->query->pool);
    for (size_t i = 0; run->stage >= RC_SIMULATION_DONE && i < run->output->count; i++)
        answer_marginal(run, i + 1, chance, share);
}
