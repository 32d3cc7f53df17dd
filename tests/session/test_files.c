#include "session/harness.h"

static void save_then_load_gives_the_same_answers(void **state) {
    bench *test = *state;
    assert_ok(recount_add(test->session, LITERALS(1, 2, 0, -2, 3, 5)));
    assert_ok(recount_xor(test->session, LITERALS(1, -3, 4)));
    assert_ok(recount_name(test->session, 1, "two\nlines \"quoted\""));
    assert_ok(recount_name(test->session, 2, "größe"));
    assert_ok(recount_weight(test->session, 1, "1/3"));
    assert_ok(recount_weight(test->session, -3, "2.5e-400"));
    assert_ok(recount_project(test->session, LITERALS(1, 2, 3, 7)));
    assert_ok(recount_query_assume(test->query, LITERALS(-3, 4)));
    assert_string_equal(exact_count(test), "3.3333333333333333e-400");

    assert_ok(recount_save(test->session, "saved.cnf"));
    assert_ok(recount_load(new_session(test), "saved.cnf"));
    assert_null(recount_warning(test->session, 0));
    assert_string_equal(exact_count(test), "3.3333333333333333e-400");
    assert_int_equal(recount_find(test->session, "two\nlines \"quoted\"", NULL), 1);
    assert_string_equal(recount_name_of(test->session, 2), "größe");
    assert_int_equal(recount_size(test->session, RECOUNT_XORS), 1);
}

static void constants_survive_saving(void **state) {
    bench *test = *state;
    uint32_t width;
    assert_ok(recount_declare(test->session, "x", 5));
    assert_ok(recount_save(test->session, "saved.cnf"));
    assert_ok(recount_load(new_session(test), "saved.cnf"));
    assert_int_equal(recount_find(test->session, "x", &width), 1);
    assert_int_equal(width, 5);
}

static void a_files_warnings_reach_the_caller(void **state) {
    bench *test = *state;
    assert_ok(load_text(test, "p cnf 2 5\n1 2 0\n"));
    assert_non_null(recount_warning(test->session, 0));
    assert_ok(recount_push(test->session));
    assert_null(recount_warning(test->session, 0));
}

static void an_outline_has_places_and_loads_nothing(void **state) {
    static const char text[] = "c 1 door\np cnf 2 2\n 1 -2 0\nz 0\n";
    bench *test = *state;
    assert_ok(recount_outline(test->session, "text", text, sizeof text - 1, new_result(test)));
    assert_string_equal(text_field(test, "format"), "dimacs");
    assert_int_equal(recount_value_integer(recount_value_field(field(test, "header"), "line")), 2);
    const recount_value *clause = recount_value_item(field(test, "constraints"), 0);
    assert_int_equal(recount_value_integer(recount_value_field(clause, "column")), 1);
    assert_memory_equal(recount_value_literals(recount_value_field(clause, "literals")),
                        ((int32_t[]){1, -2, 0}), 3 * sizeof(int32_t));
    const recount_value *mention = recount_value_item(field(test, "variables"), 0);
    assert_string_equal(recount_value_text(recount_value_field(mention, "name")), "door");
    const recount_value *problem = recount_value_item(field(test, "problems"), 0);
    assert_int_equal(recount_value_integer(recount_value_field(problem, "line")), 4);
    assert_true(recount_value_boolean(recount_value_field(problem, "error")));
    assert_int_equal(recount_size(test->session, RECOUNT_REVISION), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(save_then_load_gives_the_same_answers),
        BENCH_TEST(constants_survive_saving),
        BENCH_TEST(a_files_warnings_reach_the_caller),
        BENCH_TEST(an_outline_has_places_and_loads_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
