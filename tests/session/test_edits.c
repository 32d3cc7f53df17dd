#include "session/harness.h"

static void failed_edits_change_nothing(void **state) {
    bench *test = *state;
    recount_session *session = test->session;
    assert_ok(recount_add(session, LITERALS(1, 2)));
    assert_ok(recount_name(session, 1, "x[2]"));
    assert_ok(recount_declare(session, "word", 2));
    char *before = portrait_of(session);
    assert_refused(test, recount_add(session, LITERALS(7, 0, INT32_MIN)), LIMIT, "2147483648");
    assert_refused(test, recount_xor(session, LITERALS(7, 0, 8)), SYNTAX, "0 is not a literal");
    assert_refused(test, recount_remove(session, LITERALS(1, 2, 9)), ABSENT, "no such clause");
    assert_refused(test, recount_remove(session, LITERALS(INT32_MIN)), ABSENT, "no such clause");
    assert_refused(test, recount_project(session, LITERALS(9, -1)), SYNTAX, "-1");
    assert_refused(test, recount_vars(session, -1), SYNTAX, "negative");
    assert_refused(test, recount_name(session, 9, "x[2]"), VARIABLE, "variable 1");
    assert_refused(test, recount_name(session, 9, "word"), VARIABLE, "constant");
    assert_refused(test, recount_name(session, 9, ""), SYNTAX, "empty");
    assert_refused(test, recount_name(session, 9, "\xC3"), SYNTAX, "UTF-8");
    assert_refused(test, recount_declare(session, "x", 4), VARIABLE, "x[2]");
    assert_refused(test, recount_declare(session, "word", 4), VARIABLE, "word");
    assert_refused(test, recount_declare(session, "y", 0), SYNTAX, "1 bit");
    assert_refused(test, recount_weight(session, 9, "--0.5"), SYNTAX, "--0.5");
    assert_refused(test, recount_weight(session, 9, "half"), SYNTAX, "half");
    assert_refused(test, recount_weight(session, 0, "1"), SYNTAX, "0");
    assert_refused(test, recount_pop(session, 1), SCOPE, "no scope is open");
    assert_refused(test, recount_load(session, "missing.cnf"), FILE, "missing.cnf");
    assert_refused(test, load_text(test, "p cnf 2 1\n1 z 0\n"), FORMAT, "z");
    assert_portrait(session, before);
    assert_int_equal(recount_find(session, "x", NULL), 0);
}

static void null_arguments_are_errors(void **state) {
    bench *test = *state;
    assert_refused(test, recount_add(test->session, NULL, 1), SYNTAX, "NULL");
    assert_refused(test, recount_load(test->session, NULL), SYNTAX, "NULL");
    assert_refused(test, recount_set(test->session, "seed", NULL), SYNTAX, "NULL");
    assert_refused(test, recount_count(test->session, NULL, NULL), SYNTAX, "NULL");
    assert_int_equal(recount_push(NULL), RECOUNT_ERROR_SYNTAX);
    assert_int_equal(recount_count(NULL, NULL, new_result(test)), RECOUNT_ERROR_SYNTAX);
    assert_null(recount_value_text(recount_value_field(recount_value_item(NULL, 0), "count")));
}

static void a_group_is_one_edit(void **state) {
    bench *test = *state;
    assert_ok(recount_begin(test->session));
    assert_ok(recount_name(test->session, 1, "a"));
    assert_refused(test, recount_name(test->session, 5, "a"), VARIABLE, "a");
    assert_refused(test, recount_push(test->session), SYNTAX, "recount_begin");
    assert_refused(test, recount_begin(test->session), SYNTAX, "recount_begin");
    assert_refused(test, recount_count(test->session, NULL, new_result(test)), SYNTAX, "recount_begin");
    assert_ok(recount_add(test->session, LITERALS(1, 2)));
    assert_ok(recount_commit(test->session));
    assert_int_equal(recount_size(test->session, RECOUNT_REVISION), 1);
    assert_string_equal(exact_count(test), "3");
    assert_refused(test, recount_commit(test->session), SYNTAX, "recount_begin");
}

static void rollback_takes_a_group_back(void **state) {
    bench *test = *state;
    assert_ok(load_text(test, "c 1 a\np cnf 3 2\n1 2 0\n-3 0\n"));
    char *before = portrait_of(test->session);
    assert_ok(recount_begin(test->session));
    assert_ok(recount_remove(test->session, LITERALS(-3)));
    assert_ok(recount_weight(test->session, 4, "2"));
    assert_ok(load_text(test, "c 2 a\np cnf 2 1\n1 2 0\n"));
    assert_ok(recount_project(test->session, LITERALS(1)));
    recount_rollback(test->session);
    assert_portrait(test->session, before);
}

static void dnf_takes_no_clauses(void **state) {
    bench *test = *state;
    assert_ok(load_text(test, "p dnf 2 1\n1 2 0\n"));
    assert_refused(test, recount_add(test->session, LITERALS(1)), UNSUPPORTED, "DNF");
    assert_refused(test, recount_xor(test->session, LITERALS(1)), UNSUPPORTED, "DNF");
    assert_refused(test, recount_remove(test->session, LITERALS(1, 2)), UNSUPPORTED, "DNF");
    assert_refused(test, recount_assert(test->session, "true"), UNSUPPORTED, "DNF");
    assert_ok(recount_reset(test->session));
    assert_ok(recount_add(test->session, LITERALS(1)));
}

static void weights_outside_the_projection_are_ignored_with_a_warning(void **state) {
    bench *test = *state;
    assert_ok(recount_project(test->session, LITERALS(1)));
    assert_ok(recount_weight(test->session, -2, "0.25"));
    assert_mentions(recount_warning(test->session, 0), "variable 2 is outside the projection");
    assert_null(recount_warning(test->session, 1));
    assert_string_equal(exact_count(test), "2");
    assert_mentions(recount_warning(test->session, 0), "variable 2");
    assert_ok(recount_project_all(test->session));
    assert_string_equal(exact_count(test), "2.5");
    assert_null(recount_warning(test->session, 0));
}

static void a_constant_stands_for_its_bits(void **state) {
    bench *test = *state;
    uint32_t width;
    assert_ok(recount_vars(test->session, 2));
    assert_ok(recount_push(test->session));
    assert_ok(recount_declare(test->session, "x", 70));
    assert_int_equal(recount_find(test->session, "x", &width), 3);
    assert_int_equal(width, 70);
    assert_string_equal(recount_name_of(test->session, 72), "x[69]");
    for (int32_t variable = 3; variable <= 72; variable++)
        assert_ok(
            recount_add(test->session, LITERALS(variable == 3 || variable == 72 ? variable : -variable)));

    assert_ok(recount_solve(test->session, NULL, new_result(test)));
    assert_string_equal(recount_value_text(recount_value_field(field(test, "values"), "x")),
                        "590295810358705651713");
    assert_ok(recount_sample(test->session, NULL, 2, new_result(test)));
    assert_string_equal(
        recount_value_text(recount_value_field(recount_value_item(field(test, "values"), 1), "x")),
        "590295810358705651713");
    assert_ok(recount_project(test->session, LITERALS(1, 3, 4)));
    assert_ok(recount_enumerate(test->session, NULL, 1, new_result(test)));
    assert_int_equal(recount_value_size(recount_value_item(field(test, "values"), 0)), 0);

    assert_ok(recount_pop(test->session, 1));
    assert_int_equal(recount_find(test->session, "x", &width), 0);
    assert_int_equal(recount_find(test->session, "x[0]", &width), 0);
}

static void assertions_are_scoped(void **state) {
    bench *test = *state;
    assert_ok(recount_declare(test->session, "x", 3));
    assert_ok(recount_declare(test->session, "y", 2));
    assert_ok(recount_push(test->session));
    assert_ok(recount_assert(test->session, "(= (bvmul x x) ((_ zero_extend 1) y))"));
    assert_string_equal(exact_count(test), "6");
    assert_ok(recount_pop(test->session, 1));
    assert_string_equal(exact_count(test), "32");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(failed_edits_change_nothing),
        BENCH_TEST(null_arguments_are_errors),
        BENCH_TEST(a_group_is_one_edit),
        BENCH_TEST(rollback_takes_a_group_back),
        BENCH_TEST(dnf_takes_no_clauses),
        BENCH_TEST(weights_outside_the_projection_are_ignored_with_a_warning),
        BENCH_TEST(a_constant_stands_for_its_bits),
        BENCH_TEST(assertions_are_scoped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
