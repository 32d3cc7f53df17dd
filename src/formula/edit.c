#include "formula/edit.h"

#include "base/error.h"
#include "base/limits.h"
#include "formula/store/store.h"

#include <inttypes.h>
#include <stdlib.h>

static void declare(rc_formula *formula, int64_t variables, const rc_ranges *helpers) {
    if (variables > RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "variable %" PRId64 " is past the limit of %d variables", variables,
                RC_MAX_VARIABLES);
    rc_attributes_declare(&formula->attributes, (int32_t)variables, helpers);
}

static void declare_mentioned(rc_formula *formula, const int32_t *literals, size_t size) {
    int64_t largest = 0;
    for (size_t i = 0; i < size; i++)
        largest = RC_MAX(largest, llabs(literals[i]));
    declare(formula, largest, NULL);
}

static void refuse_zero(const int32_t *literals, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (literals[i] == 0)
            rc_fail(RECOUNT_ERROR_SYNTAX, "0 is not a literal");
}

void rc_formula_refuse_dnf(const rc_formula *formula) {
    if (rc_formula_is_dnf(formula))
        rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                "the formula is in DNF, which has terms and no clauses; narrow it with assumptions, or "
                "load an edited file");
}

/* One constraint may end with 0, as in a file. */
static size_t without_last_zero(const int32_t *literals, size_t size) {
    return size > 0 && literals[size - 1] == 0 ? size - 1 : size;
}

void rc_formula_declare(rc_formula *formula, int32_t variables) {
    if (variables < 0)
        rc_fail(RECOUNT_ERROR_SYNTAX, "the number of variables cannot be negative");
    rc_formula_begin(formula);
    declare(formula, variables, NULL);
    rc_formula_commit(formula);
}

void rc_formula_add(rc_formula *formula, const int32_t *literals, size_t size) {
    rc_formula_refuse_dnf(formula);
    rc_formula_begin(formula);
    declare_mentioned(formula, literals, size);
    rc_constraints_add_list(formula->constraints, RC_CLAUSE, literals, size);
    rc_formula_commit(formula);
}

void rc_formula_add_xor(rc_formula *formula, const int32_t *literals, size_t size) {
    size = without_last_zero(literals, size);
    rc_formula_refuse_dnf(formula);
    refuse_zero(literals, size);
    rc_formula_begin(formula);
    declare_mentioned(formula, literals, size);
    rc_constraints_add(formula->constraints, RC_XOR, literals, size);
    rc_formula_commit(formula);
}

static bool all_declared(const rc_formula *formula, const int32_t *literals, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (llabs(literals[i]) > rc_formula_variables(formula))
            return false;
    return true;
}

void rc_formula_remove(rc_formula *formula, const int32_t *literals, size_t size) {
    size = without_last_zero(literals, size);
    rc_formula_refuse_dnf(formula);
    refuse_zero(literals, size);
    rc_formula_begin(formula);
    if (!all_declared(formula, literals, size) ||
        !rc_constraints_remove(formula->constraints, literals, size))
        rc_fail(RECOUNT_ERROR_ABSENT, "the formula has no such clause");
    rc_formula_commit(formula);
}

void rc_formula_project(rc_formula *formula, const rc_ranges *variables) {
    rc_formula_begin(formula);
    if (variables && variables->size > 0)
        declare(formula, (int64_t)rc_last(*variables).end - 1, NULL);
    rc_attributes_project(&formula->attributes, variables);
    rc_formula_commit(formula);
}

/* A constant may share its name with its own only bit. */
static void refuse_taken(const rc_formula *formula, const char *name, int32_t variable, uint32_t width) {
    int32_t owner = rc_formula_find(formula, name);
    if (owner != 0 && (owner != variable || width > 1))
        rc_fail(RECOUNT_ERROR_VARIABLE, "the name \"%s\" belongs to variable %d", name, owner);
    const rc_constant *constant = rc_formula_find_constant(formula, name);
    if (constant && (constant->first != variable || constant->width > 1))
        rc_fail(RECOUNT_ERROR_VARIABLE, "the name \"%s\" belongs to a bit-vector constant", name);
}

void rc_formula_set_name(rc_formula *formula, int32_t variable, const char *name) {
    if (variable <= 0)
        rc_fail(RECOUNT_ERROR_SYNTAX, "%d is not a variable", variable);
    refuse_taken(formula, name, variable, 1);
    rc_formula_begin(formula);
    declare(formula, variable, NULL);
    rc_attributes_name(&formula->attributes, variable, name);
    rc_formula_commit(formula);
}

void rc_formula_set_weight(rc_formula *formula, int32_t literal, mpq_srcptr weight) {
    refuse_zero(&literal, 1);
    rc_formula_begin(formula);
    declare_mentioned(formula, &literal, 1);
    rc_attributes_weigh(&formula->attributes, literal, weight);
    rc_formula_commit(formula);
}

static void add_attributes(rc_formula *formula, const rc_source *source) {
    declare(formula, source->variables, &source->helpers);
    for (size_t i = 0; i < source->constants.size; i++) {
        rc_constant constant = source->constants.items[i];
        refuse_taken(formula, constant.name, constant.first, constant.width);
        rc_attributes_add_constant(&formula->attributes, constant);
    }
    for (size_t i = 0; i < source->names.size; i++) {
        rc_source_name entry = source->names.items[i];
        refuse_taken(formula, entry.name, entry.variable, 1);
        rc_attributes_name(&formula->attributes, entry.variable, entry.name);
    }
    for (size_t i = 0; i < source->weights.size; i++)
        rc_attributes_weigh(&formula->attributes, source->weights.items[i].literal,
                            source->weights.items[i].weight);
    rc_sheet *sheet = formula->attributes.sheet;
    rc_statements_add_all(sheet->pool, &sheet->statements, &source->statements);
}

void rc_formula_load(rc_formula *formula, const rc_source *source) {
    rc_formula_begin(formula);
    rc_attributes_clear(&formula->attributes, source);
    add_attributes(formula, source);
    if (source->has_projection)
        rc_attributes_project(&formula->attributes, &source->projection);
    rc_constraints_replace(formula->constraints, source);
    rc_formula_commit(formula);
}

void rc_formula_extend(rc_formula *formula, const rc_source *source) {
    if (source->dnf)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "terms can only be loaded, not added");
    if (source->clauses.size > 0 || source->xors.size > 0)
        rc_formula_refuse_dnf(formula);
    rc_formula_begin(formula);
    add_attributes(formula, source);
    rc_constraints_add_source(formula->constraints, source);
    rc_formula_commit(formula);
}
