#include "formula/change.h"

#include "formula/edit.h"

void rc_change_apply(rc_formula *formula, const rc_change *change) {
    switch (change->kind) {
    case RC_CHANGE_VARS:
        rc_formula_declare(formula, change->number);
        break;
    case RC_CHANGE_NAME:
        rc_formula_set_name(formula, change->number, change->name);
        break;
    case RC_CHANGE_ADD:
        rc_formula_add(formula, change->literals, change->size);
        break;
    case RC_CHANGE_XOR:
        rc_formula_add_xor(formula, change->literals, change->size);
        break;
    case RC_CHANGE_REMOVE:
        rc_formula_remove(formula, change->literals, change->size);
        break;
    case RC_CHANGE_PROJECT:
        rc_formula_project(formula, &change->variables);
        break;
    case RC_CHANGE_PROJECT_ALL:
        rc_formula_project(formula, NULL);
        break;
    case RC_CHANGE_WEIGHT:
        rc_formula_set_weight(formula, change->number, change->weight);
        break;
    case RC_CHANGE_LOAD:
        rc_formula_load(formula, change->source);
        break;
    case RC_CHANGE_EXTEND:
        rc_formula_extend(formula, change->source);
        break;
    case RC_CHANGE_PUSH:
        rc_formula_push(formula);
        break;
    case RC_CHANGE_POP:
        rc_formula_pop(formula, change->scopes);
        break;
    case RC_CHANGE_RESET:
        rc_formula_reset(formula);
        break;
    }
}
