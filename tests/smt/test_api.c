/* recount_smt beside the rest of the C API. */
#include <recount/recount.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

static int open_session(void **state) { return (*state = recount_open()) == NULL; }

static int close_session(void **state) {
    recount_close(*state);
    return 0;
}

static void assert_reply(recount_session *session, recount_query *query, const char *command,
                         const char *start) {
    recount_value *result;
    if (recount_smt(session, query, command, strlen(command), 0, &result) != RECOUNT_OK)
        fail_msg("%s: %s", command, recount_message(session));
    const char *reply = recount_value_text(recount_value_field(result, "reply"));
    if (strncmp(reply, start, *start ? strlen(start) : 1) != 0)
        fail_msg("%s: %s", command, reply);
    assert_int_equal(recount_value_boolean(recount_value_field(result, "exit")),
                     strcmp(command, "(exit)") == 0);
    recount_value_free(result);
}

static void assert_fails(recount_session *session, const char *command, recount_status status,
                         const char *part) {
    recount_value *result;
    assert_int_equal(recount_smt(session, NULL, command, strlen(command), 7, &result), status);
    assert_null(result);
    if (!strstr(recount_message(session), part))
        fail_msg("%s: %s", command, recount_message(session));
}

static void the_formula_is_the_sessions(void **state) {
    recount_session *session = *state;
    assert_reply(session, NULL, "(declare-const x (_ BitVec 4))", "");
    assert_reply(session, NULL, "(assert (bvult x #x3)) ; why", "");
    assert_reply(session, NULL, "", "");
    uint32_t width;
    assert_int_equal(recount_find(session, "x", &width), 1);
    assert_int_equal(width, 4);
    recount_value *result;
    assert_int_equal(recount_count(session, NULL, &result), RECOUNT_OK);
    assert_string_equal(recount_value_text(recount_value_field(result, "count")), "3");
    recount_value_free(result);
    assert_reply(session, NULL, "(get-count)", "(:count 3 ");
    assert_reply(session, NULL, "(exit)", "");
}

static void a_query_is_left_as_it_was(void **state) {
    recount_session *session = *state;
    recount_query *query = recount_query_new();
    assert_reply(session, query, "(declare-const p Bool)", "");
    assert_reply(session, query, "(check-sat-assuming (p))", "sat");
    assert_reply(session, query, "(check-sat-assuming ((not p)))", "sat");
    recount_cancel(query);
    assert_reply(session, query, "(check-sat)", "unknown");
    assert_reply(session, NULL, "(get-info :reason-unknown)", "(:reason-unknown cancelled)");
    assert_reply(session, query, "(get-count)", "(:count unknown ");
    assert_reply(session, query, "(get-probability p)", "(:probability unknown ");
    assert_reply(session, query, "(get-samples 1)", "unknown");
    recount_query_free(query);
}

static void other_edits_need_a_reset(void **state) {
    recount_session *session = *state;
    assert_int_equal(recount_add(session, (int32_t[]){0}, 1), RECOUNT_OK);
    assert_fails(session, "(check-sat)", RECOUNT_ERROR_UNSUPPORTED, "(reset)");
    assert_reply(session, NULL, "(reset)", "");
    assert_reply(session, NULL, "(push 1)", "");
    assert_reply(session, NULL, "(declare-const p Bool)", "");
    assert_int_equal(recount_pop(session, 1), RECOUNT_OK);
    assert_fails(session, "(assert p)", RECOUNT_ERROR_UNSUPPORTED, "(reset)");
    assert_fails(session, "(check-sat)", RECOUNT_ERROR_UNSUPPORTED, "(reset)");
}

static void undo_stops_at_the_script(void **state) {
    recount_session *session = *state;
    assert_int_equal(recount_project_all(session), RECOUNT_OK);
    assert_reply(session, NULL, "(declare-const p Bool)", "");
    assert_reply(session, NULL, "(assert p)", "");
    assert_int_equal(recount_undo(session), RECOUNT_ERROR_ABSENT);
    assert_reply(session, NULL, "(get-count)", "(:count 1 ");

    assert_int_equal(recount_add(session, (int32_t[]){-1, 2, 0}, 3), RECOUNT_OK);
    assert_int_equal(recount_push(session), RECOUNT_OK);
    assert_reply(session, NULL, "(reset)", "");
    assert_int_equal(recount_undo(session), RECOUNT_ERROR_ABSENT);
    assert_reply(session, NULL, "(declare-const x (_ BitVec 4))", "");
    assert_reply(session, NULL, "(push 1)", "");
    assert_int_equal(recount_undo(session), RECOUNT_ERROR_ABSENT);
    assert_reply(session, NULL, "(get-count)", "(:count 16 ");

    assert_int_equal(recount_add(session, (int32_t[]){0}, 1), RECOUNT_OK);
    assert_int_equal(recount_undo(session), RECOUNT_OK);
    assert_int_equal(recount_undo(session), RECOUNT_ERROR_ABSENT);
    assert_fails(session, "(check-sat)", RECOUNT_ERROR_UNSUPPORTED, "(reset)");
}

static size_t listed(recount_session *session) {
    recount_value *result;
    assert_int_equal(recount_list(session, 1, 100, &result), RECOUNT_OK);
    size_t size = recount_value_size(recount_value_field(result, "constraints"));
    recount_value_free(result);
    return size;
}

static void a_list_follows_the_script(void **state) {
    recount_session *session = *state;
    assert_reply(session, NULL, "(declare-const p Bool)", "");
    assert_reply(session, NULL, "(declare-const q Bool)", "");
    assert_reply(session, NULL, "(assert (or p q))", "");
    assert_int_equal(listed(session), 1);
    assert_reply(session, NULL, "(push 1)", "");
    assert_reply(session, NULL, "(assert (not p))", "");
    assert_reply(session, NULL, "(get-count ((xor p q)))", "(:count 1 ");
    assert_int_equal(listed(session), 2);
    assert_reply(session, NULL, "(pop 1)", "");
    assert_int_equal(listed(session), 1);
    assert_reply(session, NULL, "(reset-assertions)", "");
    assert_int_equal(listed(session), 0);
}

static void other_queries_need_the_whole_script(void **state) {
    static const char *const commands[] = {"(assert (! p :named n))", "(declare-projvar p)",
                                           "(declare-weight p 0.3)"};
    recount_session *session = *state;
    recount_value *result;
    assert_reply(session, NULL, "(set-option :produce-unsat-cores true)", "");
    assert_reply(session, NULL, "(declare-const p Bool)", "");
    assert_reply(session, NULL, "(declare-const q Bool)", "");
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        assert_reply(session, NULL, "(push 1)", "");
        assert_reply(session, NULL, commands[i], "");
        assert_int_equal(recount_count(session, NULL, &result), RECOUNT_ERROR_UNSUPPORTED);
        assert_int_equal(recount_solve(session, NULL, &result), RECOUNT_ERROR_UNSUPPORTED);
        assert_int_equal(recount_save(session, "never-written.cnf"), RECOUNT_ERROR_UNSUPPORTED);
        assert_reply(session, NULL, "(get-count)", "(:count 2 ");
        assert_reply(session, NULL, "(pop 1)", "");
        assert_int_equal(recount_count(session, NULL, &result), RECOUNT_OK);
        assert_string_equal(recount_value_text(recount_value_field(result, "count")), "4");
        recount_value_free(result);
    }
}

static void mistakes_have_a_status_and_a_line(void **state) {
    recount_session *session = *state;
    recount_value *result;
    assert_fails(session, "(assert\n\n  y)", RECOUNT_ERROR_VARIABLE, "line 9: unknown constant y");
    assert_fails(session, "(check-sat) (exit)", RECOUNT_ERROR_SYNTAX, "one at a time");
    assert_fails(session, "(declare-const n Int)", RECOUNT_ERROR_UNSUPPORTED, "line 7");
    assert_int_equal(recount_smt(session, NULL, NULL, 1, 0, &result), RECOUNT_ERROR_SYNTAX);
    assert_int_equal(recount_smt(session, NULL, "(exit)", 6, 0, NULL), RECOUNT_ERROR_SYNTAX);
    assert_int_equal(recount_smt(NULL, NULL, "(exit)", 6, 0, &result), RECOUNT_ERROR_SYNTAX);
    assert_int_equal(recount_begin(session), RECOUNT_OK);
    assert_fails(session, "(check-sat)", RECOUNT_ERROR_SYNTAX, "recount_begin");
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, open_session, close_session)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_formula_is_the_sessions),      TEST(a_query_is_left_as_it_was),
        TEST(other_edits_need_a_reset),         TEST(undo_stops_at_the_script),
        TEST(a_list_follows_the_script),        TEST(other_queries_need_the_whole_script),
        TEST(mistakes_have_a_status_and_a_line)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
