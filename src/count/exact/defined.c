#include "count/exact/defined.h"

enum { TRIES = 2 };

static void start_try(const rc_input *input, rc_gate_finder *finder, bool lowest_first, rc_ticks *ticks) {
    const rc_working *working = input->database->working;
    rc_gate_finder_reset(finder, &input->clauses, rc_input_variables(input));
    for (uint32_t variable = 0; variable < rc_input_variables(input); variable++) {
        if (input->counted.items[variable] && rc_bitset_has(&working->weighted, variable))
            finder->roles.items[variable] = RC_SEED;
        else if (input->counted.items[variable])
            rc_push(finder->pool, finder->seeds, variable);
    }
    rc_working_sort(working, finder->pool, &finder->seeds);
    uint32_t *seeds = finder->seeds.items;
    for (size_t low = 0, high = finder->seeds.size; lowest_first && low + 1 < high; low++) {
        uint32_t seed = seeds[--high];
        seeds[high] = seeds[low];
        seeds[low] = seed;
    }
    rc_gate_finder_start(finder, ticks);
}

static size_t defining_percent(const rc_input *input, const rc_gate_finder *finder) {
    size_t defining = 0;
    for (uint32_t i = 0; i < rc_cnf_size(&input->clauses); i++)
        defining += rc_gate_owning(finder, i) != RC_NONE ? rc_cnf_clause(&input->clauses, i).size : 0;
    return 100 * defining / (input->clauses.literals.size + 1);
}

bool rc_find_defined(rc_definition_search *search, const rc_input *input, rc_gate_finder *finder,
                     rc_bitset *defined, rc_ticks *ticks) {
    for (; search->tries < TRIES; search->tries++) {
        if (!search->running)
            start_try(input, finder, search->tries == 0, ticks);
        search->running = !rc_gate_finder_run(finder, ticks);
        if (search->running)
            return false;
        size_t percent = defining_percent(input, finder);
        if (percent <= search->best_percent || percent < ticks->tuning->defining_percent)
            continue;
        search->best_percent = percent;
        defined->size = 0;
        for (uint32_t variable = 0; variable < rc_input_variables(input); variable++)
            if (input->counted.items[variable] && finder->roles.items[variable] == RC_GATE)
                rc_bitset_add(input->pool, defined, variable);
    }
    return true;
}
