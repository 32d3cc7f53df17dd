#include "formula/formula.h"

#include "formula/store/store.h"

#include <stdlib.h>

const rc_ranges *rc_formula_constraints(const rc_formula *formula) {
    return rc_constraints_ids(formula->constraints);
}

const rc_ranges *rc_formula_constraints_at(const rc_formula *formula, size_t scope) {
    rc_level *level = &formula->levels.items[scope];
    if (!level->ids)
        level->ids = rc_new(formula->pool, rc_ranges, 1);
    if (!level->listed)
        rc_constraints_ids_at(formula->constraints, &level->constraints, level->ids);
    level->listed = true;
    return level->ids;
}

rc_cursor rc_formula_walk(const rc_formula *formula, const rc_ranges *ids) {
    return (rc_cursor){.formula = formula, .ids = ids};
}

bool rc_cursor_next(rc_cursor *cursor, rc_constraint *constraint) {
    const rc_constraints *store = cursor->formula->constraints;
    while (cursor->run < cursor->ids->size && cursor->position < store->records.size) {
        rc_range run = cursor->ids->items[cursor->run];
        uint64_t id = store->records.items[cursor->position].id;
        if (id >= run.end) {
            cursor->run++;
        } else if (id < run.first) {
            cursor->position = rc_constraints_locate(store, run.first);
        } else {
            *constraint = rc_constraints_get(store, cursor->position++);
            return true;
        }
    }
    return false;
}

size_t rc_formula_scopes(const rc_formula *formula) { return formula->scopes; }
uint64_t rc_formula_revision(const rc_formula *formula) { return formula->revision; }
int32_t rc_formula_variables(const rc_formula *formula) { return formula->attributes.sheet->variables; }
bool rc_formula_is_dnf(const rc_formula *formula) { return formula->attributes.sheet->dnf; }

uint64_t rc_formula_count(const rc_formula *formula, rc_constraint_kind kind) {
    return formula->constraints->census.kinds[kind];
}

uint64_t rc_formula_literals(const rc_formula *formula) { return formula->constraints->census.literals; }

const rc_ranges *rc_formula_projection(const rc_formula *formula) {
    const rc_sheet *sheet = formula->attributes.sheet;
    return sheet->projection.value ? sheet->projection.value : &sheet->visible;
}

bool rc_formula_has_projection(const rc_formula *formula) {
    return formula->attributes.sheet->projection.value != NULL;
}

const char *rc_formula_name(const rc_formula *formula, int32_t variable) {
    return rc_attributes_get(&formula->attributes, RC_SLOT_NAME, variable);
}

int32_t rc_formula_find(const rc_formula *formula, const char *name) {
    return rc_attributes_find(&formula->attributes, name);
}

uint64_t rc_formula_weights(const rc_formula *formula) { return formula->attributes.sheet->weights; }
const rc_ranges *rc_formula_weighted(const rc_formula *formula) {
    return &formula->attributes.sheet->weighted;
}

bool rc_formula_is_weighted(const rc_formula *formula) {
    const rc_ranges *weighted = rc_formula_weighted(formula);
    const rc_ranges *projection = rc_formula_projection(formula);
    for (size_t w = 0, p = 0; w < weighted->size && p < projection->size;) {
        if (weighted->items[w].end <= projection->items[p].first)
            w++;
        else if (projection->items[p].end <= weighted->items[w].first)
            p++;
        else
            return true;
    }
    return false;
}

mpq_srcptr rc_formula_weight(const rc_formula *formula, int32_t literal) {
    rc_slot_kind kind = literal > 0 ? RC_SLOT_POSITIVE_WEIGHT : RC_SLOT_NEGATIVE_WEIGHT;
    return rc_attributes_get(&formula->attributes, kind, abs(literal));
}

int32_t rc_formula_negative_literal(const rc_formula *formula) {
    const rc_ranges *weighted = rc_formula_weighted(formula);
    for (size_t run = 0; formula->attributes.ever_negative && run < weighted->size; run++)
        for (uint64_t at = 2 * weighted->items[run].first; at < 2 * weighted->items[run].end; at++) {
            int32_t literal = at % 2 ? -(int32_t)(at / 2) : (int32_t)(at / 2);
            mpq_srcptr weight = rc_formula_weight(formula, literal);
            if (weight && mpq_sgn(weight) < 0 && rc_ranges_contain(rc_formula_projection(formula), at / 2))
                return literal;
        }
    return 0;
}

uint64_t rc_formula_weights_version(const rc_formula *formula) { return formula->attributes.weights_version; }

mpq_srcptr rc_formula_factor(const rc_formula *formula) { return formula->attributes.sheet->factor; }
rc_task rc_formula_task(const rc_formula *formula) { return formula->attributes.sheet->task; }

const char *rc_task_word(rc_task task) {
    static const char *const words[] = {NULL, "mc", "pmc", "wmc", "pwmc"};
    return words[task];
}

const rc_constant *rc_formula_constants(const rc_formula *formula, size_t *count) {
    *count = formula->attributes.sheet->constants.size;
    return formula->attributes.sheet->constants.items;
}

const rc_constant *rc_formula_find_constant(const rc_formula *formula, const char *name) {
    return rc_attributes_find_constant(&formula->attributes, name);
}
