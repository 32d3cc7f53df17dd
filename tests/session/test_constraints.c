/* recount_require, recount_undo, recount_list, recount_why and recount_cube, in what the protocol does not
 * reach. */
#include "session/harness.h"

static const char *reason(const bench *test, size_t index) {
    return recount_value_text(
        recount_value_field(recount_value_item(field(test, "constraints"), index), "text"));
}

static void a_group_is_undone_as_one_edit(void **state) {
    bench *test = *state;
    recount_session *session = test->session;
    assert_ok(recount_require(session, "a | (b &\n c)"));
    assert_ok(recount_begin(session));
    assert_ok(recount_add(session, LITERALS(4, 5)));
    assert_refused(test, recount_remove(session, LITERALS(9)), ABSENT, "no such clause");
    assert_ok(recount_remove(session, LITERALS(5, 4, 5)));
    assert_ok(recount_remove(session, LITERALS(1, 2)));
    assert_ok(recount_name(session, 1, "d"));
    assert_ok(recount_name(session, 2, "a"));
    assert_refused(test, recount_undo(session), SYNTAX, "recount_commit");
    assert_ok(recount_commit(session));
    assert_ok(recount_begin(session));
    assert_ok(recount_add(session, LITERALS(-1)));
    recount_rollback(session);
    assert_ok(recount_undo(session));
    assert_string_equal(exact_count(test), "5");
    assert_int_equal(recount_find(session, "a", NULL), 1);
    assert_ok(recount_list(session, 0, 5, new_result(test)));
    assert_string_equal(reason(test, 0), "a | (b & c)");
    assert_int_equal(recount_size(session, RECOUNT_REVISION), 3);
}

static void why_can_be_narrowed(void **state) {
    bench *test = *state;
    recount_session *session = test->session;
    assert_ok(recount_require(session, "!a"));
    assert_ok(recount_require(session, "a => b"));
    assert_ok(recount_require(session, "!b"));
    assert_ok(recount_query_select(new_query(test), LITERALS(3, 1, 2)));
    assert_ok(recount_why(session, test->query, 1, new_result(test)));
    assert_string_equal(reason(test, 0), "a => b");
    assert_string_equal(reason(test, 1), "!b");
    assert_ok(recount_query_select(new_query(test), LITERALS(2)));
    assert_ok(recount_why(session, test->query, 1, new_result(test)));
    assert_false(flag_field(test, "proved"));
    assert_ok(recount_query_select(test->query, LITERALS(4)));
    assert_refused(test, recount_why(session, test->query, 1, new_result(test)), ABSENT, "no constraint 4");
    assert_ok(recount_why(session, NULL, 0, new_result(test)));
    assert_false(flag_field(test, "proved"));
}

static const void *give_nothing(void *context, const char *path, size_t *size) {
    (void)context;
    (void)path;
    *size = 0;
    return NULL;
}

static void an_importer_stands_in_for_the_disk(void **state) {
    bench *test = *state;
    const char *part = "features\n P\n", *whole = "imports\n part\nfeatures\n R\n  optional\n   part.P\n";
    write_file("part.uvl", part, strlen(part));
    assert_ok(recount_on_import(test->session, give_nothing, NULL));
    assert_refused(test, load_text(test, whole), FILE, "cannot import part.uvl");
    assert_ok(recount_on_import(test->session, NULL, NULL));
    assert_ok(load_text(test, whole));
    assert_string_equal(exact_count(test), "2");
}

static void cubes_are_numbered_from_one_and_change_nothing(void **state) {
    bench *test = *state;
    recount_session *session = test->session;
    assert_ok(recount_add(session, LITERALS(1, 2)));
    assert_refused(test, recount_cube(session, 0, 4, new_result(test)), SYNTAX, "numbered from 1");
    assert_refused(test, recount_cube(session, 5, 4, new_result(test)), SYNTAX, "no cube 5 of 4");
    assert_ok(recount_cube(session, 1, 1, new_result(test)));
    assert_int_equal(recount_value_type(field(test, "literals")), RECOUNT_LITERALS);
    assert_int_equal(recount_value_size(field(test, "literals")), 0);
    assert_ok(recount_cube(session, UINT64_MAX, UINT64_MAX, new_result(test)));
    assert_int_equal(recount_value_type(field(test, "literals")), RECOUNT_NULL);
    assert_int_equal(recount_size(session, RECOUNT_REVISION), 1);
    assert_string_equal(exact_count(test), "3");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(a_group_is_undone_as_one_edit),
        BENCH_TEST(cubes_are_numbered_from_one_and_change_nothing),
        BENCH_TEST(why_can_be_narrowed),
        BENCH_TEST(an_importer_stands_in_for_the_disk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
