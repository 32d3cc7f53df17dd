/* What the tests of the readers share. They count by brute force, so they need no engine. */
#ifndef RC_TESTS_FORMAT_SUPPORT_H
#define RC_TESTS_FORMAT_SUPPORT_H

#include "base/error.h"
#include "format/format.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* Each test has a fresh pool, and an empty working directory. */
extern rc_pool *pool;
int set_up(void **state);
int tear_down(void **state);
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

typedef struct loaded {
    rc_source source;
    rc_error error;
} loaded;

/* With `bytes` NULL, `label` is a path. */
loaded try_to_load(const char *label, const void *bytes, size_t size);
rc_source load(const char *text);

void assert_contains(const char *text, const char *part);
void assert_error(const rc_error *error, recount_status status, const char *part);
void assert_refused(const char *text, recount_status status, const char *part);

/* For each assignment of the first `fixed` variables, read as bits, in how many ways the rest can be set. */
void count_extensions(const rc_source *source, int32_t fixed, uint64_t *counts);

/* Whether these values of the first variables extend to a solution. They must not extend to two. */
bool accepts(const rc_source *source, const bool *values, int32_t fixed);

/* The weighted, projected count of a small formula, whose helpers must be determined. */
double count(const rc_source *source);
void assert_count(const char *text, double expected);

void append_text(rc_chars *text, const char *more);
const char *repeated(const char *text, size_t times);
void write_file(const char *path, const void *bytes, size_t size);

/* Skips the test if RECOUNT_SHARED is not set. */
const char *shared_path(const char *name);

#endif
