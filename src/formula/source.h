/* What a reader found in a file: the hand-over from src/format to the store. It lives in the reader's pool.
 */
#ifndef RC_FORMULA_SOURCE_H
#define RC_FORMULA_SOURCE_H

#include "formula/formula.h"
#include "formula/store/statements.h"

typedef struct rc_source_name {
    int32_t variable;
    const char *name; /* valid UTF-8; no name and no variable comes twice */
} rc_source_name;

typedef struct rc_source_weight {
    int32_t literal;
    mpq_srcptr weight; /* a dialect's implied weights are spelled out */
} rc_source_weight;

typedef RC_VECTOR(const char *) rc_texts;

typedef struct rc_source {
    int32_t variables; /* 1..variables are declared; nothing below mentions a larger one */
    bool dnf;          /* `clauses` are terms */
    rc_i32s clauses;   /* each ends with 0; literals in any order, with repeats */
    rc_i32s xors;      /* the same */
    bool has_projection;
    rc_ranges projection;
    rc_ranges helpers; /* variables of an encoding, which `all` leaves out */
    RC_VECTOR(rc_source_name) names;
    RC_VECTOR(rc_source_weight) weights;
    RC_VECTOR(rc_constant) constants; /* their bits are in `names` too */
    mpq_srcptr factor;                /* of every count, or NULL. Only a load takes this and the next */
    rc_task task;
    rc_statements statements;
    rc_texts warnings;
} rc_source;

#endif
