#include "session/harness.h"

#include <sys/stat.h>
#include <unistd.h>

/* One record of every kind. version-1.journal was written by this function, and is never written again. */
static void make_history(bench *test) {
    recount_session *session = test->session;
    assert_ok(recount_add(session, LITERALS(9)));
    assert_ok(recount_reset(session));
    assert_ok(recount_set(session, "epsilon", "0.25"));
    assert_ok(load_text(test, "c 1 door\np cnf 4 3\nc p show 1 2 3 0\nc p weight 2 1/3 0\nc p weight -2 2 0\n"
                              "1 2 0\n-3 4 0\nx 1 4 0\n"));
    assert_ok(recount_declare(session, "word", 3));
    assert_ok(recount_push(session));
    assert_ok(load_text(test, "p dnf 2 1\n1 -2 0\n"));
    assert_ok(recount_pop(session, 1));
    assert_ok(recount_push(session));
    assert_ok(recount_begin(session));
    assert_ok(recount_name(session, 8, "größe"));
    assert_ok(recount_set(session, "method", "exact"));
    assert_ok(recount_add(session, LITERALS(-8, 300, 0, 5)));
    assert_ok(recount_commit(session));
    assert_ok(recount_remove(session, LITERALS(4, -3)));
    assert_ok(recount_xor(session, LITERALS(6, -7)));
    assert_ok(recount_vars(session, 301));
    assert_ok(recount_weight(session, -8, "0.5"));
    assert_ok(recount_project_all(session));
    assert_ok(recount_push(session));
    assert_ok(recount_project(session, LITERALS(2, 6, 7, 8)));
}

/* Restores a second session from a copy, and compares the two in every open scope. It closes the scopes. */
static void assert_restores(bench *test, const char *path) {
    size_t size;
    char *bytes = read_file(path, &size);
    write_file("copy", bytes, size);
    free(bytes);
    recount_session *restored = recount_open();
    assert_ok(recount_journal(restored, "copy"));
    assert_null(recount_warning(restored, 0));
    do
        assert_portrait(restored, portrait_of(test->session));
    while (recount_pop(test->session, 1) == RECOUNT_OK && recount_pop(restored, 1) == RECOUNT_OK);
    recount_close(restored);
}

static void a_restart_restores_everything(void **state) {
    bench *test = *state;
    assert_ok(recount_set(test->session, "seed", "7"));
    assert_ok(recount_journal(test->session, "journal"));
    make_history(test);
    assert_refused(test, recount_remove(test->session, LITERALS(1)), ABSENT, "clause");
    assert_ok(recount_begin(test->session));
    assert_ok(recount_add(test->session, LITERALS(0)));
    recount_rollback(test->session);
    assert_ok(recount_add(test->session, LITERALS(2, 6)));
    assert_restores(test, "journal");
}

static void a_version_1_journal_opens(void **state) {
    bench *test = *state;
    make_history(test);
    assert_string_equal(exact_count(test), "7");
    assert_restores(test, KEPT_JOURNAL);
}

static void a_version_1_journal_is_raised_by_its_next_edit(void **state) {
    bench *test = *state;
    size_t size = 0;
    char *bytes = read_file(KEPT_JOURNAL, &size);
    write_file("journal", bytes, size);
    assert_ok(recount_journal(test->session, "journal"));
    assert_ok(recount_require(test->session, "door => fresh"));
    char *later = read_file("journal", NULL);
    assert_true(bytes[16] == 1 && later[16] == 3);
    assert_memory_equal(bytes + 17, later + 17, size - 17);
    assert_restores(test, "journal");
    free(bytes);
    free(later);
}

static void load_stores_the_content(void **state) {
    bench *test = *state;
    write_file("formula.cnf", "1 2 0\n", 6);
    assert_ok(recount_journal(test->session, "journal"));
    assert_ok(recount_load(test->session, "formula.cnf"));
    assert_int_equal(unlink("formula.cnf"), 0);
    assert_ok(recount_journal(new_session(test), "journal"));
    assert_string_equal(exact_count(test), "3");
}

static size_t size_of(const char *path) {
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    return (size_t)status.st_size;
}

static void churn(recount_session *session, int32_t round) {
    int32_t clause[40];
    for (int32_t i = 0; i < 40; i++)
        clause[i] = 100 + (round + i) % 200;
    assert_ok(recount_add(session, clause, 40));
    assert_ok(recount_push(session));
    assert_ok(recount_add(session, clause, 40));
    assert_ok(recount_set(session, "seed", round % 2 ? "2" : "3"));
    assert_ok(recount_pop(session, 1));
    if (round % 1000 != 0)
        assert_ok(recount_remove(session, clause, 40));
}

static void compaction_keeps_the_file_small_and_every_scope_whole(void **state) {
    bench *test = *state;
    assert_int_equal(symlink("journal", "link"), 0);
    assert_ok(recount_journal(test->session, "link"));
    assert_int_equal(chmod("journal", 0640), 0);
    make_history(test);
    for (int32_t round = 0; round < 30000; round++) {
        churn(test->session, round);
        if (round == 20000)
            assert_ok(recount_push(test->session));
        if (round == 25000)
            assert_ok(recount_journal(new_session(test), "link"));
    }
    assert_in_range(size_of("journal"), 1, 1 << 20);
    struct stat status;
    assert_true(lstat("link", &status) == 0 && S_ISLNK(status.st_mode));
    assert_true(stat("journal", &status) == 0 && (status.st_mode & 0777) == 0640);
    recount_session *second = recount_open();
    assert_int_equal(recount_journal(second, "journal"), RECOUNT_ERROR_FILE);
    recount_close(second);
    assert_restores(test, "journal");
}

static void a_group_that_ends_with_a_load_survives_compaction(void **state) {
    bench *test = *state;
    assert_ok(recount_journal(test->session, "journal"));
    assert_ok(recount_add(test->session, LITERALS(1, 2)));
    assert_ok(recount_begin(test->session));
    assert_ok(recount_remove(test->session, LITERALS(1, 2)));
    assert_ok(load_text(test, "3 0\n"));
    assert_ok(recount_commit(test->session));
    assert_ok(recount_push(test->session));
    for (size_t size = 0; size < size_of("journal");) {
        size = size_of("journal");
        assert_ok(recount_set(test->session, "seed", "2"));
    }
    assert_restores(test, "journal");
}

static void a_compaction_that_fails_is_a_warning(void **state) {
    bench *test = *state;
    assert_ok(recount_journal(test->session, "journal"));
    assert_int_equal(mkdir("journal.compacting", 0700), 0);
    for (int i = 0; i < 100000 && !recount_warning(test->session, 0); i++)
        assert_ok(recount_vars(test->session, i));
    assert_mentions(recount_warning(test->session, 0), "not compacted");
    assert_restores(test, "journal");
}

static void a_journal_has_one_owner(void **state) {
    bench *test = *state;
    recount_session *first = recount_open();
    assert_ok(recount_journal(first, "journal"));
    assert_refused(test, recount_journal(test->session, "journal"), FILE, "in use");
    recount_close(first);
    assert_ok(recount_journal(test->session, "journal"));
    assert_refused(test, recount_journal(test->session, "other"), UNSUPPORTED, "no journal");
    assert_refused(test, recount_save(test->session, "./journal"), FILE, "journal");
    assert_ok(recount_push(new_session(test)));
    assert_refused(test, recount_journal(test->session, "journal"), UNSUPPORTED, "no edit");
}

/* ---- Damage */

static void assert_left_untouched(bench *test, const char *bytes, size_t size, const char *words) {
    write_file("damaged", bytes, size);
    assert_refused(test, recount_journal(test->session, "damaged"), FORMAT, words);
    assert_int_equal(recount_size(test->session, RECOUNT_VARIABLES), 0);
    size_t size_after;
    char *after = read_file("damaged", &size_after);
    assert_int_equal(size_after, size);
    assert_memory_equal(after, bytes, size);
    free(after);
}

static void any_changed_byte_is_refused(void **state) {
    bench *test = *state;
    size_t size;
    char *bytes = read_file(KEPT_JOURNAL, &size);
    for (size_t i = 0; i < size; i++) {
        bytes[i] ^= 0x40;
        assert_left_untouched(test, bytes, size,
                              i < 16   ? "not a recount journal"
                              : i < 20 ? "version"
                                       : "damaged in");
        bytes[i] ^= 0x40;
    }
    free(bytes);
    assert_left_untouched(test, "1 2 0\n", 6, "not a recount journal");
    assert_refused(test, recount_journal(test->session, "."), FILE, "journal");
}

static void a_torn_last_record_is_dropped_with_a_warning(void **state) {
    bench *test = *state;
    assert_ok(recount_journal(test->session, "journal"));
    assert_ok(recount_add(test->session, LITERALS(1, 2)));
    size_t whole = size_of("journal");
    assert_ok(recount_add(test->session, LITERALS(3, 4, 0, 5)));
    size_t size;
    char *bytes = read_file("journal", &size);
    for (size_t cut = size - 1; cut > whole; cut--) {
        /* A kill leaves the file short; a power cut may leave zeros. */
        bytes[cut] = 0;
        for (int zeros = 0; zeros < 2; zeros++) {
            write_file("torn", bytes, zeros ? size : cut);
            assert_ok(recount_journal(new_session(test), "torn"));
            assert_mentions(recount_warning(test->session, 0), "dropped");
            assert_int_equal(recount_size(test->session, RECOUNT_CLAUSES), 1);
            assert_ok(recount_push(test->session));
            assert_restores(test, "torn");
        }
    }
    free(bytes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(a_restart_restores_everything),
        BENCH_TEST(a_version_1_journal_opens),
        BENCH_TEST(a_version_1_journal_is_raised_by_its_next_edit),
        BENCH_TEST(load_stores_the_content),
        BENCH_TEST(compaction_keeps_the_file_small_and_every_scope_whole),
        BENCH_TEST(a_group_that_ends_with_a_load_survives_compaction),
        BENCH_TEST(a_compaction_that_fails_is_a_warning),
        BENCH_TEST(a_journal_has_one_owner),
        BENCH_TEST(any_changed_byte_is_refused),
        BENCH_TEST(a_torn_last_record_is_dropped_with_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
