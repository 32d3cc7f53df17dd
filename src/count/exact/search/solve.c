#include "count/exact/search/prover.h"

enum { RESTART_UNIT = 64 };

static bool assume_late_units(rc_prover *prover) {
    prover->pace->ticks += prover->late_units.size / 2;
    for (size_t i = 0; i < prover->late_units.size; i++) {
        rc_lit unit = prover->late_units.items[i];
        if (!rc_prover_assume(prover, unit))
            return false;
        prover->settings.items[rc_lit_variable(unit)].level = 0;
    }
    return true;
}

bool rc_prover_branch(rc_prover *prover, rc_lit decision) {
    if (prover->learned_count > prover->learned_limit)
        rc_prover_reduce(prover);
    rc_prover_open_level(prover);
    if (!assume_late_units(prover) || !rc_prover_assume(prover, decision))
        return false;
    if (rc_prover_propagate(prover))
        return true;
    return rc_prover_learn(prover, rc_prover_level(prover));
}

void rc_prover_attempt(rc_prover *prover, const uint32_t *variables, uint32_t count, const bool *negated) {
    prover->attempt = (rc_attempt){.variables = variables,
                                   .count = count,
                                   .floor = rc_prover_level(prover),
                                   .next_restart = RESTART_UNIT};
    for (uint32_t i = 0; i < count; i++)
        prover->settings.items[variables[i]].negated = negated[variables[i]];
    prover->pace->ticks += count;
}

/* Most attempts meet no conflict, so the queue is only filled at the first. */
static void fill_queue(rc_prover *prover) {
    const rc_attempt *attempt = &prover->attempt;
    prover->attempts++;
    for (uint32_t i = 0; i < attempt->count; i++) {
        uint32_t variable = attempt->variables[i];
        prover->members.items[variable] = prover->attempts;
        if (rc_prover_is_open(prover, variable))
            rc_ranked_place(&prover->queue, variable);
    }
    prover->pace->ticks += 4 * attempt->count;
}

static uint32_t next_decision(rc_prover *prover) {
    rc_attempt *attempt = &prover->attempt;
    while (attempt->conflicts == 0 && attempt->next < attempt->count)
        if (rc_prover_is_open(prover, attempt->variables[attempt->next++]))
            return attempt->variables[attempt->next - 1];
    while (prover->queue.members.size > 0) {
        uint32_t variable = rc_ranked_take(&prover->queue);
        prover->pace->ticks += 16;
        if (rc_prover_is_open(prover, variable))
            return variable;
    }
    return RC_NONE;
}

/* The intervals follow the ruler sequence 1, 2, 1, 4, 1, 2, 1, 8, ... */
static void restart_if_due(rc_prover *prover) {
    rc_attempt *attempt = &prover->attempt;
    if (attempt->conflicts < attempt->next_restart)
        return;
    attempt->restarts++;
    attempt->next_restart = attempt->conflicts + RESTART_UNIT * (attempt->restarts & -attempt->restarts);
    rc_prover_backtrack(prover, attempt->floor);
    if (prover->learned_count > prover->learned_limit)
        rc_prover_reduce(prover);
}

static rc_verdict conclude(rc_prover *prover, rc_verdict verdict) {
    rc_ranked_clear(&prover->queue);
    prover->attempt.conflicts = 0;
    return verdict;
}

rc_verdict rc_prover_solve(rc_prover *prover) {
    rc_attempt *attempt = &prover->attempt;
    while (!rc_pace_over(prover->pace)) {
        if (!rc_prover_propagate(prover)) {
            if (attempt->conflicts++ == 0)
                fill_queue(prover);
            if (!rc_prover_learn(prover, attempt->floor))
                return conclude(prover, RC_UNSATISFIABLE);
            continue;
        }
        restart_if_due(prover);
        uint32_t variable = next_decision(prover);
        if (variable == RC_NONE)
            return conclude(prover, RC_SATISFIABLE);
        rc_prover_open_level(prover);
        rc_prover_assign(prover, rc_lit_of(variable, prover->settings.items[variable].negated), RC_NONE);
    }
    return RC_UNDECIDED;
}
