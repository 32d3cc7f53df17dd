/* Each allocation of a script fails in turn. The command then succeeds when it is given again, with the reply
 * of an undisturbed run; or the session says that it needs a reset, and never gives another answer. */
#include "base/vector.h"

#include <recount/recount.h>

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static long allocations_left = -1;

static bool may_allocate(void) { return allocations_left < 0 || allocations_left-- > 0; }

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__wrap_malloc(size_t size) { return may_allocate() ? __real_malloc(size) : NULL; }
void *__wrap_calloc(size_t count, size_t size) { return may_allocate() ? __real_calloc(count, size) : NULL; }
void *__wrap_realloc(void *block, size_t size) { return may_allocate() ? __real_realloc(block, size) : NULL; }
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static const struct {
    const char *command, *reply;
} script[] = {
    {"(set-option :global-declarations true)", ""},
    {"(declare-const x (_ BitVec 3))", ""},
    {"(push 1)", ""},
    {"(declare-const a (Array (_ BitVec 3) (_ BitVec 3)))", ""},
    {"(define-fun f ((y (_ BitVec 3))) Bool (bvult (bvmul y x) #b011))", ""},
    {"(assert (and (= x #b011) (f (select a #b000))))", ""},
    {"(get-count)", "(:count 3 "},
    {"(check-sat-assuming ((= (select a x) #b101)))", "sat"},
    {"(get-value ((select a #b011)))", "(((select a #b011) #b101))"},
    {"(pop 1)", ""},
    {"(assert (bvult x (select a #b001)))", ""},
    {"(get-count () (x))", "(:count 7 "},
    {"(get-count)", "(:count 28 "},
};

static bool answers(recount_session *session, size_t step) {
    recount_value *result;
    const char *command = script[step].command, *expected = script[step].reply;
    if (recount_smt(session, NULL, command, strlen(command), 1, &result) != RECOUNT_OK)
        return false;
    const char *reply = recount_value_text(recount_value_field(result, "reply"));
    bool stopped = strstr(reply, "unknown") != NULL;
    if (!stopped && strncmp(reply, expected, strlen(expected)) != 0)
        fail_msg("%s: %s", command, reply);
    recount_value_free(result);
    return !stopped;
}

/* Returns whether an allocation failed. */
static bool run_with_failure(size_t faulty_step, long allocations) {
    recount_session *session = recount_open();
    assert_int_equal(recount_set(session, "method", "exact"), RECOUNT_OK);
    bool failed = false;
    for (size_t step = 0; step < RC_COUNT_OF(script); step++) {
        allocations_left = step == faulty_step ? allocations : -1;
        bool answered = answers(session, step);
        failed = failed || (step == faulty_step && (!answered || allocations_left < 0));
        allocations_left = -1;
        if (!answered && !answers(session, step)) {
            assert_true(failed && strstr(recount_message(session), "(reset)"));
            break;
        }
    }
    recount_close(session);
    return failed;
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    long failures = 0;
    for (size_t step = 0; step < RC_COUNT_OF(script); step++)
        for (long allocations = 0; run_with_failure(step, allocations); allocations++)
            failures++;
    assert_true(failures > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_allocation_may_fail)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
