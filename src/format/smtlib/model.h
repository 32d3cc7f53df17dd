/* A solution as SMT-LIB sees it: a value for every term, also for those that come after it was found. */
#ifndef RC_FORMAT_SMTLIB_MODEL_H
#define RC_FORMAT_SMTLIB_MODEL_H

#include "format/smtlib/script.h"

/* What an array holds at one index, or at all that no cell has. */
typedef struct rc_smt_cell {
    rc_term array;
    bool elsewhere;
    size_t first; /* in `bits`: the element, and then the index */
} rc_smt_cell;

/* Starts zeroed. What it does not have is 0. */
typedef struct rc_smt_model {
    rc_chars values; /* by variable */
    RC_VECTOR(rc_smt_cell) cells;
    rc_chars bits;
} rc_smt_model;

/* From a solution of all that has been encoded. Variables past `lasting` are about to be taken back. */
void rc_smt_take_model(rc_smt_script *script, rc_smt_model *model, const int32_t *literals, size_t size,
                       int32_t lasting);

/* Starts a pass over the terms, in which rc_smt_evaluate gives a value, or for an array stores of values. */
void rc_smt_start_evaluation(rc_smt_script *script, const rc_smt_model *model);
rc_term rc_smt_evaluate(rc_smt_script *script, const rc_smt_model *model, rc_term term);

/* The value of an encoded term whose bits all have literals. `values` is by variable. */
rc_term rc_smt_value_under(rc_smt_script *script, rc_term term, const rc_chars *values);

/* These append to a text in the reading's scratch pool. */
void rc_smt_write_text(rc_smt_script *script, rc_chars *text, const char *more);
void rc_smt_write_value(rc_smt_script *script, rc_chars *text, rc_smt_typed value);
void rc_smt_write_name(rc_smt_script *script, rc_chars *text, const rc_smt_binding *binding);

#endif
