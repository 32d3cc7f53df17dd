#include "proto/human.h"

#include "base/suggest.h"
#include "base/vector.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static void counts_round_to_nearest_or_outwards(void **state) {
    static const char *const cases[][4] = {
        {"0", "0", "0", "0"},
        {"99999", "99,999", "99,999", "99,999"},
        {"1449999", "1.4 x 10^6", "1.4 x 10^6", "1.5 x 10^6"},
        {"1450000", "1.5 x 10^6", "1.4 x 10^6", "1.5 x 10^6"},
        {"1400000", "1.4 x 10^6", "1.4 x 10^6", "1.4 x 10^6"},
        {"9960000", "1.0 x 10^7", "9.9 x 10^6", "1.0 x 10^7"},
        {"0.03125", "0.031", "0.031", "0.032"},
        {"0.5", "0.5", "0.5", "0.5"},
        {"12.5", "13", "12", "13"},
        {"1230.5", "1200", "1200", "1300"},
        {"1.55e-400", "1.6 x 10^-400", "1.5 x 10^-400", "1.6 x 10^-400"},
        {"2e+5000", "2.0 x 10^5000", "2.0 x 10^5000", "2.0 x 10^5000"},
    };
    for (size_t i = 0; i < RC_COUNT_OF(cases); i++)
        for (rc_rounding rounding = RC_ROUND_NEAREST; rounding <= RC_ROUND_UP; rounding++)
            assert_string_equal(rc_human_rounded(*state, cases[i][0], 2, rounding, RC_ASCII),
                                cases[i][1 + rounding]);
    assert_string_equal(rc_human_rounded(*state, "123456", 3, RC_ROUND_NEAREST, RC_UNICODE), "1.23 × 10^5");
    assert_string_equal(rc_human_grouped(*state, "123456789"), "123,456,789");
    assert_string_equal(rc_human_grouped(*state, "1234.5"), "1234.5");
}

static void times_and_shares(void **state) {
    assert_string_equal(rc_human_duration(*state, 0.00042), "0.4 ms");
    assert_string_equal(rc_human_duration(*state, 0.0123), "12 ms");
    assert_string_equal(rc_human_duration(*state, 0.9999), "1.0 s");
    assert_string_equal(rc_human_duration(*state, 247), "4 min 07 s");
    assert_string_equal(rc_human_share(*state, 0), "0%");
    assert_string_equal(rc_human_share(*state, 1e-30), "<0.1%");
    assert_string_equal(rc_human_share(*state, 0.125), "12.5%");
    assert_string_equal(rc_human_share(*state, 0.99999), ">99.9%");
    assert_string_equal(rc_human_share(*state, 1), "100%");
}

static const char *nearest(const char *typed) {
    static const char *const words[] = {"count", "marginals", "pop", "push", "x", NULL};
    rc_suggestion suggestion = rc_suggestion_for(typed, strlen(typed));
    for (size_t i = 0; i < RC_COUNT_OF(words); i++)
        rc_suggestion_offer(&suggestion, words[i]);
    return suggestion.best ? suggestion.best : "";
}

static void only_near_words_are_suggested(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"cuont", "count"}, {"COUNT", "count"}, {"cont", "count"}, {"marg", "marginals"},
        {"pup", "pop"},     {"y", ""},          {"solve", ""},     {"", ""}};
    for (size_t i = 0; i < RC_COUNT_OF(cases); i++)
        assert_string_equal(nearest(cases[i][0]), cases[i][1]);
}

int main(void) {
    rc_pool *pool = rc_pool_root();
    const struct CMUnitTest tests[] = {cmocka_unit_test_prestate(counts_round_to_nearest_or_outwards, pool),
                                       cmocka_unit_test_prestate(times_and_shares, pool),
                                       cmocka_unit_test(only_near_words_are_suggested)};
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    rc_pool_free(pool);
    return failures;
}
