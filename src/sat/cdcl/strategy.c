/* When to restart, and towards which assignment. None of it affects a verdict.
 *
 * A call starts in focused mode, which restarts when recent lemmas have a higher glue than usual (Audemard
 * and Simon, CP 2012) and is good at refuting. One that goes on for long alternates with stable mode, which
 * restarts rarely and steers towards the longest assignment that had no conflict; it is good at finding
 * models (Oh, SAT 2015; Biere and Fleury, POS 2020). Rephasing moves that target now and then, so that it
 * cannot trap the search. A component is small and has a model nearby, so it only restarts, as stable mode
 * does. */
#include "sat/cdcl/state.h"

#include <string.h>

enum { RECENT_CONFLICTS = 32, USUAL_CONFLICTS = 4096 };

void rc_cdcl_reset_strategy(rc_solver *solver) {
    const rc_tuning *tuning = solver->ticks->tuning;
    cdcl_strategy *strategy = &solver->strategy;
    /* Calls that follow each other closely, as those for a cell do, restart like one search. */
    uint64_t wait =
        strategy->stable ? 0 : strategy->next_restart - RC_MIN(strategy->next_restart, strategy->conflicts);
    *strategy =
        (cdcl_strategy){.next_restart = solver->component.variables ? tuning->component_restart : wait,
                        .next_switch = tuning->mode_conflicts,
                        .recent_glue = strategy->recent_glue,
                        .usual_glue = strategy->usual_glue};
}

void rc_cdcl_note_conflict(rc_solver *solver, uint32_t glue) {
    cdcl_strategy *strategy = &solver->strategy;
    strategy->conflicts++;
    strategy->recent_glue +=
        (glue - strategy->recent_glue) / (double)RC_MIN(solver->conflicts, RECENT_CONFLICTS);
    strategy->usual_glue +=
        (glue - strategy->usual_glue) / (double)RC_MIN(solver->conflicts, USUAL_CONFLICTS);
    size_t consistent = rc_last(solver->level_starts);
    if (!strategy->stable || consistent <= strategy->target_size)
        return;
    strategy->target_size = consistent;
    for (size_t i = 0; i < consistent; i++)
        solver->targets.items[rc_lit_variable(solver->trail.items[i])] =
            !rc_lit_negated(solver->trail.items[i]);
    solver->ticks->spent += consistent / 2;
}

/* In turn: the saved phases, the target as it is, all false, the target, all true, the target. */
static void rephase(rc_solver *solver) {
    cdcl_strategy *strategy = &solver->strategy;
    uint64_t kind = strategy->rephasings++ % 6;
    if (kind == 0)
        memcpy(solver->targets.items, solver->phases.items, solver->variable_count);
    else if (kind % 2 == 0)
        memset(solver->targets.items, kind == 4, solver->variable_count);
    strategy->target_size = 0;
    strategy->next_rephase =
        strategy->conflicts + solver->ticks->tuning->rephase_conflicts * strategy->rephasings;
    RC_TRACE("kind %u", (unsigned)kind);
}

/* Each mode lasts half as long as all before it. */
static void switch_mode(rc_solver *solver) {
    cdcl_strategy *strategy = &solver->strategy;
    strategy->stable = !strategy->stable;
    strategy->next_switch =
        strategy->conflicts + RC_MAX(strategy->conflicts / 2, solver->ticks->tuning->mode_conflicts);
    strategy->restarts = 0;
    RC_TRACE("to %s", strategy->stable ? "stable" : "focused");
}

void rc_cdcl_restart_if_due(rc_solver *solver, uint32_t floor) {
    const rc_tuning *tuning = solver->ticks->tuning;
    cdcl_strategy *strategy = &solver->strategy;
    bool component = solver->component.variables != NULL;
    bool switching = !component && strategy->conflicts >= RC_MAX(strategy->next_switch, 1);
    if (!switching && strategy->conflicts < strategy->next_restart)
        return;
    if (!switching && !component && !strategy->stable &&
        100 * strategy->recent_glue <= (double)tuning->restart_margin_percent * strategy->usual_glue)
        return;
    RC_TRACE("after %zu conflicts", (size_t)strategy->conflicts);
    rc_cdcl_backtrack(solver, floor);
    if (switching)
        switch_mode(solver);
    if (strategy->stable && strategy->conflicts >= strategy->next_rephase)
        rephase(solver);
    /* The ruler sequence 1, 2, 1, 4, 1, 2, 1, 8, ... spends as much on each length of run. */
    strategy->restarts++;
    uint64_t ruler = strategy->restarts & -strategy->restarts;
    strategy->next_restart = strategy->conflicts + (component          ? ruler * tuning->component_restart
                                                    : strategy->stable ? ruler * tuning->stable_restart
                                                                       : tuning->focused_restart);
}
