/* A journal under kills and a full disk. */
#include "base/random.h"
#include "session/harness.h"

#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { KILLS = 200, LONG_CLAUSE = 2000 };

/* ---- The linker routes writes through here, so that a kill can fall inside one */

static uint64_t writes_left; /* the process kills itself in the last; 0 for never */
static bool only_compacting; /* writes count only while a compaction is under way */

static bool is_compacting(void) { return access("journal.compacting", F_OK) == 0; }
static bool is_fatal(void) {
    return writes_left > 0 && (!only_compacting || is_compacting()) && --writes_left == 0;
}

ssize_t real_pwrite(int file, const void *bytes, size_t size, off_t offset) __asm__("__real_pwrite");
ssize_t mortal_pwrite(int file, const void *bytes, size_t size, off_t offset) __asm__("__wrap_pwrite");
int mortal_fsync(int file) __asm__("__wrap_fsync");

__attribute__((used)) ssize_t mortal_pwrite(int file, const void *bytes, size_t size, off_t offset) {
    if (is_fatal() && real_pwrite(file, bytes, rc_mix((uint64_t)offset) % (size + 1), offset) >= 0)
        raise(SIGKILL);
    return real_pwrite(file, bytes, size, offset);
}

/* A killed process loses nothing that it has written, so the test need not wait for the disk. */
__attribute__((used)) int mortal_fsync(int file) {
    if (file >= 0 && is_fatal())
        raise(SIGKILL);
    return 0;
}

/* The edit that follows from the session's revision and state, so that any session can repeat a history. */
static recount_status next_edit(recount_session *session) {
    rc_random random = rc_random_new(recount_size(session, RECOUNT_REVISION));
    uint64_t choice = rc_random_below(&random, 16);
    uint64_t scopes = recount_size(session, RECOUNT_SCOPES);
    int32_t variable = 1 + (int32_t)rc_random_below(&random, 30);
    int32_t clause[LONG_CLAUSE];
    char text[32];
    snprintf(text, sizeof text, "%d", variable);
    if (choice < 2 && scopes < 3)
        return recount_push(session);
    if (choice < 5 && scopes > 0)
        return recount_pop(session, 1);
    if (choice < 6)
        return recount_weight(session, -variable, text);
    if (choice < 7)
        return recount_name(session, variable, text);
    if (choice < 8)
        return recount_project(session, LITERALS(variable, 31));
    if (choice < 9 && recount_size(session, RECOUNT_CLAUSES) > 40)
        return recount_load_bytes(session, "text", "1 2 0\n", 6);
    for (size_t i = 0; i < LONG_CLAUSE; i++)
        clause[i] = variable + (int32_t)(i % 3);
    return recount_add(session, clause, LONG_CLAUSE);
}

static void edit_until_killed(_Atomic uint64_t *acknowledged) {
    recount_session *session = recount_open();
    recount_status status = recount_journal(session, "journal");
    while (status == RECOUNT_OK) {
        *acknowledged = recount_size(session, RECOUNT_REVISION);
        status = next_edit(session);
    }
    _exit(1);
}

/* A third die at a random time, a third in a random write, and a third while they compact. */
static void kill_an_editor(int round, _Atomic uint64_t *acknowledged) {
    uint64_t chance = rc_mix((uint64_t)round);
    pid_t child = fork();
    if (child == 0) {
        only_compacting = round % 3 == 2;
        writes_left = round % 3 == 0 ? 0 : 1 + chance % (only_compacting ? 6 : 300);
        edit_until_killed(acknowledged);
    }
    assert_true(child > 0);
    if (round % 3 == 0) {
        nanosleep(&(struct timespec){.tv_nsec = (long)(chance % 10000000)}, NULL);
        kill(child, SIGKILL);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

static void kills_lose_no_acknowledged_edit(void **state) {
    bench *test = *state;
    _Atomic uint64_t *acknowledged = mmap(NULL, 8, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int compacting = 0;
    int torn = 0;
    assert_ok(recount_journal(test->session, "journal"));
    recount_session *reference = new_session(test);
    for (int round = 0; round < KILLS; round++) {
        kill_an_editor(round, acknowledged);
        compacting += is_compacting();
        recount_session *restored = recount_open();
        assert_ok(recount_journal(restored, "journal"));
        assert_false(is_compacting());
        torn += recount_warning(restored, 0) != NULL;
        uint64_t revision = recount_size(restored, RECOUNT_REVISION);
        assert_in_range(revision, *acknowledged, *acknowledged + 1);
        *acknowledged = revision;
        while (recount_size(reference, RECOUNT_REVISION) < revision)
            assert_ok(next_edit(reference));
        assert_portrait(restored, portrait_of(reference));
        recount_close(restored);
    }
    print_message("%d kills over %ju edits: %d while compacting, %d left a torn record\n", KILLS,
                  (uintmax_t)*acknowledged, compacting, torn);
    assert_true(compacting >= KILLS / 4 && torn >= KILLS / 10);
}

/* A cap on the size of files stands in for the disk: both cut a write short and then refuse the rest. */
static void a_full_disk_fails_the_edit_and_changes_nothing(void **state) {
    bench *test = *state;
    assert_ok(recount_journal(test->session, "journal"));
    assert_ok(recount_add(test->session, LITERALS(1, 2)));
    assert_ok(recount_push(test->session));
    size_t size;
    free(read_file("journal", &size));
    char *before = portrait_of(test->session);
    struct rlimit roomy;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &roomy), 0);
    signal(SIGXFSZ, SIG_IGN);

    /* No check while the cap holds, as the test's own output may go to a file. */
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){size + 10, roomy.rlim_max});
    int refused = recount_add(test->session, LITERALS(3)) == RECOUNT_ERROR_FILE;
    refused += recount_push(test->session) == RECOUNT_ERROR_FILE;
    refused += recount_pop(test->session, 1) == RECOUNT_ERROR_FILE;
    refused += recount_reset(test->session) == RECOUNT_ERROR_FILE;
    refused += recount_set(test->session, "seed", "5") == RECOUNT_ERROR_FILE;
    recount_begin(test->session);
    load_text(test, "7 0\n");
    refused += recount_commit(test->session) == RECOUNT_ERROR_FILE;
    setrlimit(RLIMIT_FSIZE, &roomy);

    assert_int_equal(refused, 6);
    assert_mentions(recount_message(test->session), "cannot write the journal");
    assert_portrait(test->session, before);
    assert_ok(recount_add(test->session, LITERALS(-1)));
    assert_ok(recount_journal(new_session(test), "journal"));
    assert_null(recount_warning(test->session, 0));
    assert_string_equal(exact_count(test), "1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(kills_lose_no_acknowledged_edit),
        BENCH_TEST(a_full_disk_fails_the_edit_and_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
