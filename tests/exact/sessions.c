/* Random formulas and edits. */
#include "rig.h"

static void remove_some_clause(rig *bench) {
    const rc_ranges *ids = rc_formula_constraints(bench->formula);
    uint64_t skipped = rc_random_below(&bench->random, rc_ranges_count(ids) + 1);
    rc_cursor cursor = rc_formula_walk(bench->formula, ids);
    for (rc_constraint constraint; rc_cursor_next(&cursor, &constraint);) {
        if (skipped-- > 0 || constraint.kind != RC_CLAUSE)
            continue;
        int32_t *copy = rc_duplicate(bench->pool, constraint.literals, constraint.size, sizeof *copy);
        rc_formula_remove(bench->formula, copy, constraint.size);
        return;
    }
}

static void project_at_random(rig *bench, int32_t variables) {
    rc_ranges chosen = {0};
    uint32_t share = rig_below(bench, 5);
    for (uint64_t variable = 1; variable <= (uint64_t)variables; variable++)
        if (rig_below(bench, 4) < share)
            rc_ranges_add(bench->pool, &chosen, variable, variable + 1);
    rc_formula_project(bench->formula, share == 4 ? NULL : &chosen);
}

static void add_random_xor(rig *bench, int32_t variables) {
    int32_t literals[8];
    size_t size = 1 + rig_below(bench, RC_COUNT_OF(literals));
    for (size_t i = 0; i < size; i++)
        literals[i] = rig_literal(bench, variables);
    rc_formula_add_xor(bench->formula, literals, size);
}

static void reload_without_a_clause(rig *bench) {
    rc_source source = {0};
    rc_formula_export(bench->pool, bench->formula, &source);
    source.weights.size = 0;
    while (source.clauses.size > 0 && (--source.clauses.size > 0 && rc_last(source.clauses) != 0))
        continue;
    rc_formula_load(bench->formula, &source);
}

void rig_edit(rig *bench, int32_t variables, bool weighted) {
    uint32_t choice = rig_below(bench, 24);
    if (choice < 7)
        rig_add_random_clause(bench, variables, 2 + rig_below(bench, 4));
    else if (choice < 9)
        rig_add_random_clause(bench, variables, rig_below(bench, 40) > 0);
    else if (choice < 12)
        remove_some_clause(bench);
    else if (choice < 13)
        add_random_xor(bench, variables);
    else if (choice < 14)
        project_at_random(bench, variables);
    else if (choice < 15)
        reload_without_a_clause(bench);
    else if (choice < 17)
        rc_formula_push(bench->formula);
    else if (choice < 20 && rc_formula_scopes(bench->formula) > 0)
        rc_formula_pop(bench->formula, 1);
    else if (choice < 23 && weighted)
        rig_weigh(bench, rig_literal(bench, variables), rig_below(bench, 12), 1 + rig_below(bench, 9));
}

void rig_assume_at_random(rig *bench) {
    int32_t variables = rc_formula_variables(bench->formula);
    bench->assumptions.size = 0;
    while (variables > 0 && rig_below(bench, 5) < 2)
        rc_push(bench->pool, bench->assumptions, rig_literal(bench, variables));
}

void rig_start_formula(rig *bench, int32_t variables, uint32_t clauses) {
    int32_t inputs = rig_below(bench, 2)
                         ? variables
                         : variables / 4 + 1 + (int32_t)rig_below(bench, (uint32_t)variables / 4);
    for (int32_t output = inputs + 1; output <= variables; output++)
        rig_add_random_gate(bench, output);
    for (uint32_t i = inputs < variables ? clauses / 6 : clauses; i > 0; i--)
        rig_add_random_clause(bench, variables, 2U + (rig_below(bench, 6) > 0) + (rig_below(bench, 4) == 0));
    if (rig_below(bench, 2))
        rig_project(bench, 1, inputs);
}
