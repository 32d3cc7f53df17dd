/* The limits that the session enforces, at the values that it lists. Readers and the server test theirs. */
#include "session/harness.h"

static double limit(bench *test, const char *name) {
    assert_ok(recount_describe(new_result(test)));
    const recount_value *value = recount_value_field(field(test, "limits"), name);
    assert_non_null(value);
    return recount_value_real(value);
}

static void variables(void **state) {
    bench *test = *state;
    int32_t most = (int32_t)limit(test, "variables");
    assert_int_equal(most, 1 << 26);
    assert_refused(test, recount_vars(test->session, most + 1), LIMIT, "67108864");
    assert_refused(test, recount_add(test->session, LITERALS(-most - 1)), LIMIT, "67108865");
    assert_refused(test, recount_xor(test->session, LITERALS(most + 1)), LIMIT, "limit");
    assert_refused(test, recount_name(test->session, INT32_MAX, "a"), LIMIT, "limit");
    assert_refused(test, recount_weight(test->session, INT32_MIN, "1"), LIMIT, "limit");
    assert_refused(test, recount_project(test->session, LITERALS(INT32_MAX)), LIMIT, "limit");
    assert_ok(recount_add(test->session, LITERALS(1, most)));
    assert_refused(test, recount_declare(test->session, "x", 1), LIMIT, "limit");
}

static void one_large_variable_costs_little(void **state) {
    static const char *const methods[] = {"auto", "hash", "exact"};
    bench *test = *state;
    int32_t most = (int32_t)limit(test, "variables");
    assert_ok(recount_add(test->session, LITERALS(1, most)));
    assert_ok(recount_project(test->session, LITERALS(1, most)));
    for (size_t i = 0; i < sizeof methods / sizeof *methods; i++) {
        assert_ok(recount_set(test->session, "method", methods[i]));
        assert_string_equal(exact_count(test), "3");
    }
    assert_ok(recount_enumerate(test->session, NULL, 5, new_result(test)));
    assert_int_equal(recount_value_size(field(test, "models")), 3);
    assert_ok(recount_stats(test->session, new_result(test)));
    assert_true(number_field(test, "formula_bytes") + number_field(test, "cache_bytes") < 16e6);
}

static void scopes(void **state) {
    bench *test = *state;
    size_t most = (size_t)limit(test, "scopes");
    for (size_t i = 0; i < most; i++)
        assert_ok(recount_push(test->session));
    assert_refused(test, recount_push(test->session), LIMIT, "scopes");
    assert_ok(recount_add(test->session, LITERALS(1, 2)));
    assert_string_equal(exact_count(test), "3");
    assert_ok(recount_pop(test->session, most));
    assert_string_equal(exact_count(test), "1");
}

static void count_model(void *context, const recount_value *model) {
    *(size_t *)context += recount_value_size(model);
}

static void samples(void **state) {
    bench *test = *state;
    uint64_t most = (uint64_t)limit(test, "samples");
    assert_ok(recount_vars(test->session, 1));
    assert_refused(test, recount_sample(test->session, NULL, most + 1, new_result(test)), LIMIT, "samples");
    assert_refused(test, recount_enumerate(test->session, NULL, most + 1, new_result(test)), LIMIT, "models");
    size_t literals = 0;
    recount_query_on_model(test->query, count_model, &literals);
    assert_ok(recount_sample(test->session, test->query, most + 1, new_result(test)));
    assert_int_equal(literals, most + 1);
    assert_null(field(test, "samples"));
    assert_ok(recount_vars(test->session, (int32_t)most + 1));
    assert_refused(test, recount_marginals(test->session, NULL, new_result(test)), LIMIT, "marginals");
}

static void reply_size(void **state) {
    enum { VARIABLES = 100000 };
    bench *test = *state;
    uint64_t fitting = (uint64_t)limit(test, "reply_size") / VARIABLES;
    assert_ok(recount_vars(test->session, VARIABLES));
    assert_refused(test, recount_sample(test->session, NULL, fitting + 1, new_result(test)), LIMIT,
                   "literals");
    assert_refused(test, recount_enumerate(test->session, NULL, fitting + 1, new_result(test)), LIMIT,
                   "literals");
    assert_refused(test, recount_marginals(test->session, NULL, new_result(test)), LIMIT, "digits");
}

static void weight_exponent(void **state) {
    bench *test = *state;
    char text[32];
    int most = (int)limit(test, "weight_exponent");
    snprintf(text, sizeof text, "1e-%d", most + 1);
    assert_refused(test, recount_weight(test->session, 1, text), LIMIT, "limit");
    snprintf(text, sizeof text, "1e-%d", most);
    assert_ok(recount_weight(test->session, 1, text));
}

static void bit_width(void **state) {
    bench *test = *state;
    uint32_t most = (uint32_t)limit(test, "bit_width");
    assert_refused(test, recount_declare(test->session, "x", most + 1), LIMIT, "bits");
    assert_ok(recount_declare(test->session, "x", most));
}

static void assert_least(bench *test, const char *key, const char *name) {
    char text[32];
    snprintf(text, sizeof text, "%g", limit(test, name));
    assert_ok(recount_set(test->session, key, text));
    snprintf(text, sizeof text, "%g", 0.9 * limit(test, name));
    assert_refused(test, recount_set(test->session, key, text), LIMIT, name);
    assert_refused(test, recount_set(test->session, key, "1e-999"), LIMIT, name);
}

static void tolerances(void **state) {
    assert_least(*state, "epsilon", "min_epsilon");
    assert_least(*state, "delta", "min_delta");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(variables),  BENCH_TEST(one_large_variable_costs_little),
        BENCH_TEST(scopes),     BENCH_TEST(samples),
        BENCH_TEST(reply_size), BENCH_TEST(weight_exponent),
        BENCH_TEST(bit_width),  BENCH_TEST(tolerances),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
