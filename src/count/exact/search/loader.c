#include "count/exact/search/loader.h"

static uint32_t outermost_broken_scope(const rc_loader *loader, const bool *selected) {
    uint32_t broken = RC_LITERAL_SCOPE;
    for (size_t number = 0; number < loader->scopes.size; number++)
        if (loader->scopes.items[number] > 0 && !selected[number])
            broken = RC_MIN(broken, loader->scopes.items[number] - 1U);
    return broken;
}

/* Where clauses have only given way to simplified ones, the lemmas still hold. */
static void take_back(rc_loader *loader, uint32_t broken, const rc_ranges *constraints) {
    if (broken < RC_LITERAL_SCOPE) {
        bool implied = rc_ranges_include(constraints, &loader->constraints);
        if (implied)
            rc_solver_export_lemmas(loader->solver, broken, loader->pool, &loader->lemmas, SIZE_MAX);
        for (size_t number = 0; number < loader->scopes.size; number++)
            if (loader->scopes.items[number] > broken)
                loader->scopes.items[number] = 0;
        rc_solver_pop_to(loader->solver, 0);
        if (broken == 0)
            rc_solver_clear(loader->solver);
        else
            rc_solver_push(loader->solver);
        loader->open = broken;
    }
    if (!rc_ranges_include(constraints, &loader->constraints))
        rc_cnf_clear(&loader->lemmas);
    rc_ranges_copy(loader->pool, &loader->constraints, constraints);
}

bool rc_loader_load(rc_loader *loader, const bool *selected, const rc_ranges *constraints, rc_lits literals,
                    uint32_t variables, rc_ticks *ticks) {
    rc_solver *solver = loader->solver;
    rc_solver_pop_to(solver, loader->open);
    take_back(loader, outermost_broken_scope(loader, selected), constraints);
    rc_solver_declare(solver, variables);
    rc_resize(loader->pool, loader->scopes, rc_database_size(loader->database));
    ticks->spent += loader->scopes.size;
    for (size_t number = 0; number < loader->scopes.size; number++) {
        if (!selected[number] || loader->scopes.items[number] > 0)
            continue;
        if (rc_ticks_stopped(ticks))
            return false;
        rc_solver_add(solver, rc_cnf_clause(&loader->database->clauses, number));
        loader->scopes.items[number] = (uint8_t)(loader->open + 1);
    }
    rc_solver_add_lemmas(solver, &loader->lemmas);
    rc_cnf_release(&loader->lemmas);
    for (uint32_t scope = loader->open; scope < RC_LITERAL_SCOPE; scope++)
        rc_solver_push(solver);
    loader->open = RC_LITERAL_SCOPE - 1;
    for (size_t i = 0; i < literals.size; i++)
        rc_solver_add(solver, (rc_lits){literals.items + i, 1});
    return true;
}
