/* A formula with an exact engine, and the truth about it by brute force. */
#ifndef TESTS_EXACT_RIG_H
#define TESTS_EXACT_RIG_H

#include "base/random.h"
#include "count/exact/exact.h"
#include "formula/edit.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

typedef struct rig {
    rc_pool *pool, *engine_pool;
    rc_formula *formula;
    rc_exact *exact;
    rc_random random;
    rc_stop stop;
    rc_query query;
    rc_tuning tuning;
    rc_statistics statistics;
    rc_i32s assumptions;
    uint64_t slice; /* ticks, per call of the engine */
} rig;

/* The projected solutions of a small formula under the assumptions. */
typedef struct truth {
    size_t size;     /* of `weights` */
    double *weights; /* by assignment, with bit v - 1 for variable v; 0 outside the projection */
    double total;
} truth;

/* Makes the engine prepare every formula as it would a hard one. */
void rig_be_thorough(rig *bench);

/* Runs a body on a new rig for each seed from 1 on, and fails the test if the library fails. */
void rig_run(void (*body)(rig *bench), unsigned seeds);

uint32_t rig_below(rig *bench, uint32_t bound);
int32_t rig_literal(rig *bench, int32_t variables);
void rig_add_random_clause(rig *bench, int32_t variables, size_t size);

/* Makes `output` an AND, OR, XOR or multiplexer of variables before it. */
void rig_add_random_gate(rig *bench, int32_t output);
void rig_project(rig *bench, int32_t first, int32_t last);
void rig_weigh(rig *bench, int32_t literal, unsigned long numerator, unsigned long denominator);

/* One queen in each span, and none that attack each other. */
void rig_add_queens(rig *bench, int32_t side);

/* Random clauses, or gates under a few clauses; perhaps projected. */
void rig_start_formula(rig *bench, int32_t variables, uint32_t clauses);

/* Makes one edit of any kind, or none. */
void rig_edit(rig *bench, int32_t variables, bool weighted);
void rig_assume_at_random(rig *bench);

#define rig_add(bench, ...) \
    rc_formula_add((bench)->formula, (int32_t[]){__VA_ARGS__}, \
                   sizeof((int32_t[]){__VA_ARGS__}) / sizeof(int32_t))

/* Starts a query with the rig's assumptions; what the last one allocated goes. */
const rc_query *rig_ask(rig *bench);

/* Prepares for the current query in slices until the engine is ready. */
rc_answer rig_count_with(rc_exact *exact, rig *bench);

/* Starts a query first. */
rc_answer rig_count(rig *bench);

/* The count of a new engine. */
rc_answer rig_count_cold(rig *bench);

/* Lives as long as the query. */
truth rig_truth(rig *bench);

double number_value(const rc_number *number);
void assert_close(double actual, double expected);
void assert_count(rig *bench, const char *digits);
void assert_same_integer(const rc_number *actual, const rc_number *expected);

#endif
