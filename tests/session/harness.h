/* What the tests of the public API share. Each runs with a new session, in an empty folder of its own. */
#ifndef TESTS_SESSION_HARNESS_H
#define TESTS_SESSION_HARNESS_H

#include <recount/recount.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* An array and its size, as two arguments. */
#define LITERALS(...) (const int32_t[]){__VA_ARGS__}, sizeof((const int32_t[]){__VA_ARGS__}) / sizeof(int32_t)

typedef struct bench {
    recount_session *session;
    recount_query *query;
    recount_value *result;
    char folder[32];
} bench;

int bench_set_up(void **state);
int bench_tear_down(void **state);
#define BENCH_TEST(name) cmocka_unit_test_setup_teardown(name, bench_set_up, bench_tear_down)

/* Replace the bench's session, its query, or its result, whose place the last returns. */
recount_session *new_session(bench *test);
recount_query *new_query(bench *test);
recount_value **new_result(bench *test);

#define assert_ok(call) assert_int_equal(call, RECOUNT_OK)

/* The call fails with that status, and its message has these words. */
#define assert_refused(test, call, status, words) \
    do { \
        assert_int_equal(call, RECOUNT_ERROR_##status); \
        assert_mentions(recount_message((test)->session), words); \
    } while (0)

void assert_mentions(const char *text, const char *words);

/* Of the bench's result. */
const recount_value *field(const bench *test, const char *key);
const char *text_field(const bench *test, const char *key);
bool flag_field(const bench *test, const char *key);
double number_field(const bench *test, const char *key);

/* The count with the bench's query, which must be exact. */
const char *exact_count(bench *test);

recount_status load_text(bench *test, const char *text);
void write_file(const char *path, const void *bytes, size_t size);

/* Terminated, and the caller's to free. `size` may be NULL. */
char *read_file(const char *path, size_t *size);

/* All that edits and options decide, as text for the caller to free. */
char *portrait_of(recount_session *session);

/* Frees `wanted`. */
void assert_portrait(recount_session *session, char *wanted);

#endif
