#include "formula/edit.h"
#include "formula/store/store.h"

static void export_constraints(rc_pool *pool, const rc_formula *formula, rc_source *source) {
    rc_cursor cursor = rc_formula_walk(formula, rc_formula_constraints(formula));
    for (rc_constraint constraint; rc_cursor_next(&cursor, &constraint);) {
        rc_i32s *list = constraint.kind == RC_XOR ? &source->xors : &source->clauses;
        rc_append(pool, *list, constraint.literals, constraint.size);
        rc_push(pool, *list, 0);
    }
}

static void export_weight(rc_pool *pool, const rc_formula *formula, int32_t literal, rc_source *source) {
    mpq_srcptr weight = rc_formula_weight(formula, literal);
    if (weight)
        rc_push(pool, source->weights, (rc_source_weight){literal, weight});
}

static void export_variable(rc_pool *pool, const rc_formula *formula, int32_t variable, rc_source *source) {
    const char *name = rc_formula_name(formula, variable);
    if (name)
        rc_push(pool, source->names, (rc_source_name){variable, name});
    export_weight(pool, formula, variable, source);
    export_weight(pool, formula, -variable, source);
}

void rc_formula_export_attributes(rc_pool *pool, const rc_formula *formula, rc_source *source) {
    const rc_sheet *sheet = formula->attributes.sheet;
    *source = (rc_source){.variables = sheet->variables,
                          .dnf = sheet->dnf,
                          .factor = sheet->factor,
                          .task = sheet->task,
                          .has_projection = rc_formula_has_projection(formula)};
    if (source->has_projection)
        rc_ranges_copy(pool, &source->projection, rc_formula_projection(formula));
    rc_ranges declared = {0};
    rc_ranges_add(pool, &declared, 1, (uint64_t)sheet->variables + 1);
    rc_ranges_subtract(pool, &source->helpers, &declared, &sheet->visible);
    for (size_t page = 0; page < sheet->annotated.page_starts.size; page++)
        for (size_t i = 0; i < RC_PAGE_SIZE && sheet->annotated.page_starts.items[page] != 0; i++)
            export_variable(pool, formula, (int32_t)(page * RC_PAGE_SIZE + i), source);
    rc_append(pool, source->constants, sheet->constants.items, sheet->constants.size);
}

void rc_formula_export(rc_pool *pool, const rc_formula *formula, rc_source *source) {
    rc_formula_export_attributes(pool, formula, source);
    export_constraints(pool, formula, source);
    rc_statements_add_all(pool, &source->statements, rc_formula_statements(formula));
}

const rc_statements *rc_formula_statements(const rc_formula *formula) {
    return &formula->attributes.sheet->statements;
}
