/* The constraint store as engines and writers read it. It is the truth; all else is a cache of it.
 *
 * Each constraint has an id that is never given to another, and keeps it while it is in force, also
 * across `pop` and the `load` of a file that still has it. So a set of ids says which formula a cache was
 * made for, and the difference of two sets is the edit between them. */
#ifndef RC_FORMULA_FORMULA_H
#define RC_FORMULA_FORMULA_H

#include "base/number.h"
#include "base/ranges.h"

typedef struct rc_formula rc_formula;

typedef enum rc_constraint_kind {
    RC_CLAUSE, /* some literal is true */
    RC_XOR,    /* an odd number of the literals is true */
    RC_TERM    /* all literals are true; a DNF formula has only terms, and needs one of them to hold */
} rc_constraint_kind;

/* The literals are sorted by variable. A clause or term has no literal twice, but may have one with its
 * negation; an XOR may have either. They are valid until the next edit. */
typedef struct rc_constraint {
    uint64_t id;
    rc_constraint_kind kind;
    uint32_t size;
    const int32_t *literals;
} rc_constraint;

/* The ids of the constraints in force. The first call after an edit may have to list them, so it must not
 * race with another. */
const rc_ranges *rc_formula_constraints(const rc_formula *formula);

typedef struct rc_cursor {
    const rc_formula *formula;
    const rc_ranges *ids;
    size_t run, position;
} rc_cursor;

/* Walks some of the constraints in force, by rising id. */
rc_cursor rc_formula_walk(const rc_formula *formula, const rc_ranges *ids);
bool rc_cursor_next(rc_cursor *cursor, rc_constraint *constraint);

/* The ids that were in force at the `push` of an open scope; 0 is the outermost. They can be walked too.
 * They are listed on the first call for that scope, which must not race with another. */
const rc_ranges *rc_formula_constraints_at(const rc_formula *formula, size_t scope);
size_t rc_formula_scopes(const rc_formula *formula);

uint64_t rc_formula_revision(const rc_formula *formula);
int32_t rc_formula_variables(const rc_formula *formula);
bool rc_formula_is_dnf(const rc_formula *formula);

/* How many constraints of a kind are in force. */
uint64_t rc_formula_count(const rc_formula *formula, rc_constraint_kind kind);

/* The literals in all of them. */
uint64_t rc_formula_literals(const rc_formula *formula);

/* The projected variables. `project all` gives every declared variable that is no reader's helper. */
const rc_ranges *rc_formula_projection(const rc_formula *formula);

/* Whether the projection was given, as opposed to `all`. */
bool rc_formula_has_projection(const rc_formula *formula);

/* A variable's name, or NULL. */
const char *rc_formula_name(const rc_formula *formula, int32_t variable);

/* The variable that has a name, or 0. */
int32_t rc_formula_find(const rc_formula *formula, const char *name);

/* How many literals have a weight. */
uint64_t rc_formula_weights(const rc_formula *formula);

/* The variables, projected or not, that have a weight on some literal. */
const rc_ranges *rc_formula_weighted(const rc_formula *formula);

/* Whether a projected variable has a weight, which makes counts floats. */
bool rc_formula_is_weighted(const rc_formula *formula);

/* A projected literal whose weight is negative, or 0. */
int32_t rc_formula_negative_literal(const rc_formula *formula);

/* A literal's weight; NULL if it has none, which means 1. */
mpq_srcptr rc_formula_weight(const rc_formula *formula, int32_t literal);

/* Changes whenever any weight does, and never returns to an earlier value. */
uint64_t rc_formula_weights_version(const rc_formula *formula);

/* What every count is multiplied by, as a preprocessor's file asks; NULL for 1. Engines ignore it. */
mpq_srcptr rc_formula_factor(const rc_formula *formula);

/* The types of the Model Counting Competition. Journals store these numbers. */
typedef enum rc_task { RC_NO_TASK, RC_TASK_MC, RC_TASK_PMC, RC_TASK_WMC, RC_TASK_PWMC } rc_task;

/* The type that the loaded file declared. It has no effect on a count. */
rc_task rc_formula_task(const rc_formula *formula);

/* NULL for RC_NO_TASK. */
const char *rc_task_word(rc_task task);

/* A bit-vector constant. Its bits are the variables first, first + 1, ..., least significant first. */
typedef struct rc_constant {
    const char *name;
    int32_t first;
    uint32_t width;
    bool boolean; /* of sort Bool, with width 1 */
} rc_constant;

const rc_constant *rc_formula_constants(const rc_formula *formula, size_t *count);

/* The constant that has a name, or NULL. */
const rc_constant *rc_formula_find_constant(const rc_formula *formula, const char *name);

#endif
