/* An edit as data, so that the same thing can be applied, written to a journal and applied again. */
#ifndef RC_FORMULA_CHANGE_H
#define RC_FORMULA_CHANGE_H

#include "formula/source.h"

/* Journals store these letters. */
typedef enum rc_change_kind {
    RC_CHANGE_VARS = 'v',    /* number */
    RC_CHANGE_NAME = 'n',    /* number, name */
    RC_CHANGE_ADD = 'a',     /* literals */
    RC_CHANGE_XOR = 'x',     /* literals */
    RC_CHANGE_REMOVE = 'r',  /* literals */
    RC_CHANGE_PROJECT = 'p', /* variables */
    RC_CHANGE_PROJECT_ALL = 'P',
    RC_CHANGE_WEIGHT = 'w', /* number, weight */
    RC_CHANGE_LOAD = 'l',   /* source */
    RC_CHANGE_EXTEND = 'e', /* source */
    RC_CHANGE_PUSH = '(',
    RC_CHANGE_POP = ')', /* scopes */
    RC_CHANGE_RESET = '0'
} rc_change_kind;

/* It borrows what it points to. */
typedef struct rc_change {
    rc_change_kind kind;
    int32_t number;
    size_t scopes;
    const char *name;
    const int32_t *literals;
    size_t size;
    rc_ranges variables;
    mpq_srcptr weight;
    const rc_source *source;
} rc_change;

/* Whether it must be the only change of its transaction. */
static inline bool rc_change_moves_scopes(rc_change_kind kind) {
    return kind == RC_CHANGE_PUSH || kind == RC_CHANGE_POP || kind == RC_CHANGE_RESET;
}

void rc_change_apply(rc_formula *formula, const rc_change *change);

#endif
