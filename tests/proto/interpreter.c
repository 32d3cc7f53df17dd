/* What only a host in the same process can ask of the interpreter. */
#include "proto/line/interpreter.h"

#include "cli/call.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

static recount_status status_of(rc_interpreter *interpreter, const char *line) {
    return rc_interpret_line(interpreter, line, strlen(line), 1)->status;
}

static void paths_start_in_the_folder_and_an_untrusted_script_writes_nothing(void **state) {
    char folder[] = "interpreter-XXXXXX";
    assert_non_null(mkdtemp(folder));
    recount_session *session = rc_session_in(*state);
    rc_interpreter *trusted = rc_interpreter_new(*state, session, &(rc_host){.folder = folder});
    rc_interpreter *untrusted =
        rc_interpreter_new(*state, session, &(rc_host){.folder = folder, .untrusted = true});
    assert_int_equal(status_of(trusted, "save a.cnf"), RECOUNT_OK);
    assert_int_equal(status_of(untrusted, "load a.cnf"), RECOUNT_OK);
    assert_int_equal(status_of(untrusted, "save b.cnf"), RECOUNT_ERROR_UNSUPPORTED);
    assert_int_equal(status_of(untrusted, "load /dev/null"), RECOUNT_ERROR_FILE);
    assert_int_equal(unlink(rc_format(*state, "%s/a.cnf", folder)), 0);
    assert_int_equal(rmdir(folder), 0);
}

static void a_line_is_read_no_further_than_its_size(void **state) {
    static const char line[] = "@\"t\" add é -\"a\\\"b\" 1..2\xC2\xA0#";
    rc_interpreter *interpreter = rc_interpreter_new(*state, rc_session_in(*state), NULL);
    for (size_t size = 1; size < sizeof line; size++) {
        const char *exact = rc_duplicate(*state, line, size, 1);
        const rc_reply *reply = rc_interpret_line(interpreter, exact, size, size);
        assert_int_equal(reply->line, size);
        assert_ptr_equal(reply->command, rc_line_command(exact, size));
    }
}

int main(void) {
    rc_pool *pool = rc_pool_root();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(paths_start_in_the_folder_and_an_untrusted_script_writes_nothing, pool),
        cmocka_unit_test_prestate(a_line_is_read_no_further_than_its_size, pool)};
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    rc_pool_free(pool);
    return failures;
}
