/* Scopes and transactions. Both are levels on one stack; they differ only in who ends them. */
#include "base/error.h"
#include "base/limits.h"
#include "formula/edit.h"
#include "formula/store/store.h"

rc_formula *rc_formula_new(rc_pool *pool) {
    rc_formula *formula = rc_new(pool, rc_formula, 1);
    formula->pool = pool;
    formula->constraints = rc_constraints_new(pool);
    rc_attributes_init(pool, &formula->attributes);
    return formula;
}

void rc_formula_begin(rc_formula *formula) {
    rc_push(formula->pool, formula->levels,
            (rc_level){.constraints = rc_constraints_open(formula->constraints),
                       .attributes = rc_attributes_open(&formula->attributes)});
}

static const rc_level *close_level(rc_formula *formula) {
    rc_level *level = &rc_pop(formula->levels);
    if (level->ids) {
        rc_release(*level->ids);
        rc_free(level->ids);
    }
    return level;
}

static void undo_level(rc_formula *formula) {
    const rc_level *level = close_level(formula);
    rc_constraints_restore(formula->constraints, &level->constraints);
    rc_attributes_restore(&formula->attributes, &level->attributes);
}

static const rc_level *innermost(const rc_formula *formula) {
    static const rc_level ground = {0};
    return formula->levels.size > 0 ? &rc_last(formula->levels) : &ground;
}

/* Keeps the changes of all but the first `kept` levels, as changes of the innermost that is left. */
static void merge_levels(rc_formula *formula, size_t kept) {
    while (formula->levels.size > kept + 1)
        formula->constraints->garbage += close_level(formula)->constraints.garbage;
    const rc_level *level = close_level(formula);
    const rc_level *outer = innermost(formula);
    rc_constraints_merge(formula->constraints, &level->constraints, outer->constraints.records);
    rc_attributes_merge(&formula->attributes, &level->attributes, outer->attributes.time);
}

void rc_formula_commit(rc_formula *formula) {
    if (formula->levels.size > formula->scopes + 1) {
        merge_levels(formula, formula->levels.size - 1);
        return;
    }
    switch (formula->change) {
    case RC_SCOPES_STAY:
        merge_levels(formula, formula->scopes);
        break;
    case RC_SCOPE_OPENS: /* the transaction's level becomes the scope's */
        break;
    case RC_SCOPES_POP:
        for (size_t i = 0; i <= formula->pops; i++)
            undo_level(formula);
        break;
    case RC_SCOPES_END:
        merge_levels(formula, 0);
        break;
    }
    formula->change = RC_SCOPES_STAY;
    formula->scopes = formula->levels.size;
    formula->revision++;
    rc_constraints_tidy(formula->constraints, innermost(formula)->constraints.records);
}

void rc_formula_rollback(rc_formula *formula, size_t kept) {
    while (formula->levels.size > formula->scopes + kept)
        undo_level(formula);
    formula->change = RC_SCOPES_STAY;
}

void rc_formula_push(rc_formula *formula) {
    if (formula->scopes >= RC_MAX_SCOPES)
        rc_fail(RECOUNT_ERROR_LIMIT, "%d scopes are open, which is the limit", RC_MAX_SCOPES);
    rc_formula_begin(formula);
    formula->change = RC_SCOPE_OPENS;
    rc_formula_commit(formula);
}

void rc_formula_pop(rc_formula *formula, size_t scopes) {
    if (scopes > 0 && formula->scopes == 0)
        rc_fail(RECOUNT_ERROR_SCOPE, "no scope is open");
    if (scopes > formula->scopes)
        rc_fail(RECOUNT_ERROR_SCOPE, "cannot close %zu scopes, only %zu %s open", scopes, formula->scopes,
                formula->scopes == 1 ? "is" : "are");
    rc_formula_begin(formula);
    formula->change = RC_SCOPES_POP;
    formula->pops = scopes;
    rc_formula_commit(formula);
}

void rc_formula_reset(rc_formula *formula) {
    rc_formula_begin(formula);
    rc_formula_load(formula, &(rc_source){0});
    formula->change = RC_SCOPES_END;
    rc_formula_commit(formula);
}

void rc_formula_set_revision(rc_formula *formula, uint64_t revision) { formula->revision = revision; }
