/* Which literal to decide: the variable that is most active in recent conflicts (VSIDS, as in Eén and
 * Sörensson, SAT 2003), with the value that it had last (Pipatsrisawat and Darwiche, SAT 2007). Any choice is
 * right. While one component is solved, only its variables are decided. */
#include "sat/cdcl/state.h"

#define LARGEST_ACTIVITY 1e100

void rc_cdcl_bump(rc_solver *solver, uint32_t variable) {
    solver->order.keys.items[variable] += solver->bump;
    if (rc_heap_has(&solver->order, variable))
        rc_heap_raise(&solver->order, variable);
}

void rc_solver_prefer(rc_solver *solver, uint32_t variable) { rc_cdcl_bump(solver, variable); }

void rc_solver_set_phase(rc_solver *solver, rc_lit literal) {
    solver->phases.items[rc_lit_variable(literal)] = !rc_lit_negated(literal);
}

void rc_cdcl_decay(rc_solver *solver) {
    const rc_tuning *tuning = solver->ticks->tuning;
    solver->bump *= 1 + (double)(solver->component.variables ? tuning->component_decay_permille
                                                             : tuning->decay_permille) /
                            1000;
    if (solver->bump < LARGEST_ACTIVITY)
        return;
    for (size_t i = 0; i < solver->order.keys.size; i++)
        solver->order.keys.items[i] /= LARGEST_ACTIVITY;
    solver->bump /= LARGEST_ACTIVITY;
}

const double *rc_solver_activities(const rc_solver *solver, double *unit) {
    *unit = solver->bump;
    return solver->order.keys.items;
}

void rc_cdcl_fill_order(rc_solver *solver) {
    const uint32_t *members = solver->component.variables;
    uint32_t count = members ? solver->component.count : solver->variable_count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t variable = members ? members[i] : i;
        solver->outside.items[variable] = false;
        if (solver->values.items[rc_lit_of(variable, false)] == 0)
            rc_heap_raise(&solver->order, variable);
    }
    solver->ordered = true;
    solver->ticks->spent += 4 * (uint64_t)count;
}

/* Empties the order. The caller of an unfinished component may have changed its list, so that is not read. */
void rc_cdcl_leave_component(rc_solver *solver) {
    if (solver->ordered) {
        for (size_t i = 0; i < solver->order.members.size; i++)
            solver->outside.items[solver->order.members.items[i]] = true;
        size_t first = solver->component.variables && solver->component.floor > 0 &&
                               solver->component.floor <= cdcl_level(solver)
                           ? solver->level_starts.items[solver->component.floor - 1]
                           : 0;
        for (size_t i = first; i < solver->trail.size; i++)
            solver->outside.items[rc_lit_variable(solver->trail.items[i])] = true;
    }
    rc_heap_clear(&solver->order);
    solver->ordered = false;
    solver->component = (cdcl_component){0};
}

void rc_solver_start_component(rc_solver *solver, const uint32_t *variables, uint32_t count,
                               const bool *negated) {
    rc_cdcl_leave_component(solver);
    solver->component = (cdcl_component){variables, count, .floor = cdcl_level(solver)};
    rc_cdcl_reset_strategy(solver);
    for (uint32_t i = 0; i < count; i++)
        solver->phases.items[variables[i]] = !negated[variables[i]];
    solver->ticks->spent += count;
}

static uint32_t next_variable(rc_solver *solver) {
    const int8_t *values = solver->values.items;
    cdcl_component *component = &solver->component;
    while (!solver->ordered && component->next < component->count)
        if (values[rc_lit_of(component->variables[component->next++], false)] == 0)
            return component->variables[component->next - 1];
    /* Leaving assigned variables in the heap spares putting them back. */
    while (solver->order.members.size > 0 && solver->trail.size < solver->variable_count) {
        if (values[rc_lit_of(solver->order.members.items[0], false)] == 0)
            return solver->order.members.items[0];
        rc_heap_pop(&solver->order);
        solver->ticks->spent += 12;
    }
    return RC_NONE;
}

bool rc_cdcl_decide(rc_solver *solver) {
    uint32_t variable = next_variable(solver);
    if (variable == RC_NONE)
        return false;
    const uint8_t *phases = solver->strategy.stable ? solver->targets.items : solver->phases.items;
    cdcl_open_level(solver);
    cdcl_assign(solver, rc_lit_of(variable, !phases[variable]), NO_REASON);
    solver->ticks->spent += solver->ordered ? 8 : 2;
    return true;
}
