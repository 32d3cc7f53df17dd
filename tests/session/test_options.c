#include "session/harness.h"

static void defaults_are_the_documented_ones(void **state) {
    bench *test = *state;
    assert_ok(recount_get(test->session, new_result(test)));
    assert_true(number_field(test, "epsilon") == 0.8 && number_field(test, "delta") == 0.2);
    assert_true(number_field(test, "kappa") == 0.638 && number_field(test, "seed") == 1);
    assert_true(number_field(test, "threads") >= 1 && number_field(test, "memory") >= 1);
    assert_true(flag_field(test, "ack") && flag_field(test, "reuse") && !flag_field(test, "fresh"));
    assert_string_equal(text_field(test, "method"), "auto");
    assert_non_null(field(test, "timeout"));
    assert_int_equal(recount_value_type(field(test, "timeout")), RECOUNT_NULL);
}

static void every_described_value_can_be_set(void **state) {
    bench *test = *state;
    assert_ok(recount_describe(new_result(test)));
    const recount_value *options = field(test, "options");
    assert_true(recount_value_size(options) > 0);
    for (size_t i = 0; i < recount_value_size(options); i++) {
        const recount_value *option = recount_value_item(options, i);
        const char *name = recount_value_text(recount_value_field(option, "name"));
        const recount_value *choices = recount_value_field(option, "choices");
        assert_ok(
            recount_set(test->session, name, recount_value_text(recount_value_field(option, "default"))));
        for (size_t choice = 0; choice < recount_value_size(choices); choice++)
            assert_ok(
                recount_set(test->session, name, recount_value_text(recount_value_item(choices, choice))));
    }
}

static void values_come_back(void **state) {
    bench *test = *state;
    assert_ok(recount_set(test->session, "Method", "HASH"));
    assert_ok(recount_set(test->session, "seed", "9223372036854775807"));
    assert_ok(recount_set(test->session, "timeout", "2.5e-1"));
    assert_ok(recount_set(test->session, "budget", "7"));
    assert_ok(recount_set(test->session, "budget", "none"));
    assert_ok(recount_set(test->session, "names", "true"));
    assert_ok(recount_get(test->session, new_result(test)));
    assert_string_equal(text_field(test, "method"), "hash");
    assert_int_equal(recount_value_integer(field(test, "seed")), INT64_MAX);
    assert_true(number_field(test, "timeout") == 0.25 && flag_field(test, "names"));
    assert_int_equal(recount_value_type(field(test, "budget")), RECOUNT_NULL);
}

static void bad_values_are_refused_and_change_nothing(void **state) {
    static const char *const bad[][2] = {
        {"epsilon", "0"},   {"epsilon", "-1"},    {"epsilon", "nan"}, {"epsilon", "inf"},
        {"epsilon", "0,5"}, {"epsilon", "0x1"},   {"epsilon", " 1"},  {"epsilon", ""},
        {"epsilon", "1e"},  {"epsilon", "1e999"}, {"delta", "1"},     {"delta", "0"},
        {"kappa", "1"},     {"seed", "-1"},       {"seed", "1.5"},    {"seed", "9223372036854775808"},
        {"threads", "0"},   {"threads", "1025"},  {"memory", "0"},    {"timeout", "0"},
        {"budget", "0"},    {"method", "quick"},  {"fresh", "maybe"}, {"solver", "\xFF"},
    };
    bench *test = *state;
    char *before = portrait_of(test->session);
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        assert_refused(test, recount_set(test->session, bad[i][0], bad[i][1]), OPTION, bad[i][0]);
        assert_ok(recount_query_set(new_query(test), bad[i][0], bad[i][1]));
        assert_refused(test, recount_count(test->session, test->query, new_result(test)), OPTION, bad[i][0]);
        assert_null(test->result);
    }
    assert_portrait(test->session, before);
}

static void mistakes_get_help(void **state) {
    bench *test = *state;
    assert_refused(test, recount_set(test->session, "epsilom", "1"), OPTION, "did you mean epsilon");
    assert_refused(test, recount_set(test->session, "solver", "x"), OPTION, "auto, native or cryptominisat");
}

static void a_querys_options_are_its_own(void **state) {
    bench *test = *state;
    assert_ok(recount_query_set(test->query, "method", "hash"));
    assert_string_equal(exact_count(test), "1");
    assert_string_equal(text_field(test, "method"), "hash");
    assert_ok(recount_get(test->session, new_result(test)));
    assert_string_equal(text_field(test, "method"), "auto");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(defaults_are_the_documented_ones),
        BENCH_TEST(every_described_value_can_be_set),
        BENCH_TEST(values_come_back),
        BENCH_TEST(bad_values_are_refused_and_change_nothing),
        BENCH_TEST(mistakes_get_help),
        BENCH_TEST(a_querys_options_are_its_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
