#include "format/input.h"
#include "format/support.h"
#include "formula/edit.h"

#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static rc_formula *formula_of(rc_source source) {
    rc_formula *formula = rc_formula_new(pool);
    rc_formula_load(formula, &source);
    return formula;
}

static const char *content_of(const char *path) {
    rc_chars bytes = rc_input_read(pool, path);
    return rc_duplicate_text(pool, bytes.items, bytes.size);
}

static const char *saved(const rc_formula *formula) {
    rc_write_file(pool, formula, "saved.cnf");
    return content_of("saved.cnf");
}

/* Files like this one must load for ever. */
static void format_1_is_read_and_written(void **state) {
    (void)state;
    const char *text = "c recount format 1\nc t pwmc\np cnf 5 3\n"
                       "c 1 x[0]\nc 2 x[1]\nc 3 \" two\\x0Alines\"\n"
                       "c recount constant 1 2 bits x\nc recount helpers 5 5\nc recount project all\n"
                       "c p show 1 2 3 4 0\nc p weight 3 1/3 0\nc p weight -3 0.0025 0\n"
                       "1 -2 0\n-5 0\nx1 3 -4 0\n";
    rc_formula *formula = formula_of(load(text));
    assert_false(rc_formula_has_projection(formula));
    assert_int_equal(rc_ranges_count(rc_formula_projection(formula)), 4);
    assert_string_equal(rc_formula_name(formula, 3), " two\nlines");
    assert_int_equal(rc_formula_find_constant(formula, "x")->width, 2);
    assert_string_equal(saved(formula), text);
}

static void answers_survive(void **state) {
    (void)state;
    static const char *const texts[] = {
        "p cnf 0 0\n",
        "p cnf 3 1\n0\n",
        "p cnf 3 2\nx1 1 2 0\nx-1 3 0\n",
        "p cnf 3 1\nx 0\n",
        "p cnf 3 1\nc p show 0\n1 0\n",
        "p cnf 4 1\nc ind 4 2 0\n1 2 0\n",
        "p dnf 4 2\n1 -2 0\n3 0\n",
        "p dnf 2 0\n",
        "p wcnf 3 1\nw 1 0.3 0\nw -2 7 0\nw 3 0 0\n1 2 0\n",
        "p cnf 3 1\nw 1 0.3\nw 2 -1\n1 2 0\n",
        "features\n R\n  [3..7]\n   a\n   b\n   c\n   d\n   e\n   f\n   g\n   h\n   i\n   j\n   k\n   l\n",
    };
    for (size_t i = 0; i < RC_COUNT_OF(texts); i++) {
        rc_source source = load(texts[i]);
        const char *text = saved(formula_of(source));
        assert_count(text, count(&source));
        assert_int_equal(load(text).warnings.size, 0);
    }
}

static void any_name_survives(void **state) {
    (void)state;
    static const char *const names[] = {"two words", "-1 0",      "0",     "A bool",    "\"q\"",
                                        "\\x41",     "a\r\nb",    "\ttab", "end\u00A0", " ",
                                        "\u8ECA",    "c ind 1 0", "\"",    "a\x1A"};
    rc_formula *formula = rc_formula_new(pool);
    for (size_t i = 0; i < RC_COUNT_OF(names); i++)
        rc_formula_set_name(formula, (int32_t)i + 2, names[i]);
    formula = formula_of(load(saved(formula)));
    for (size_t i = 0; i < RC_COUNT_OF(names); i++)
        assert_string_equal(rc_formula_name(formula, (int32_t)i + 2), names[i]);
}

static void weights_survive_exactly(void **state) {
    (void)state;
    static const char *const weights[] = {"0",      "1",     "120",      "12.5",      "1/3",
                                          "1/1024", "7/625", "2.5e-400", "1e-100000", "1e100000/3"};
    for (size_t i = 0; i < RC_COUNT_OF(weights); i++) {
        rc_formula *formula = rc_formula_new(pool);
        mpq_srcptr weight = rc_read_weight(pool, weights[i], strlen(weights[i]));
        rc_formula_set_weight(formula, -1, weight);
        formula = formula_of(load(saved(formula)));
        assert_true(mpq_equal(rc_formula_weight(formula, -1), weight));
        assert_int_equal(mpq_cmp_ui(rc_formula_weight(formula, 1), 1, 1), 0);
    }
}

static rc_pool *scratch;

static void save_large(void *path) {
    scratch = rc_pool_new(pool);
    rc_write_file(scratch, formula_of(load(repeated("1 2 0\n", 1000))), path);
}

static void a_failed_save_leaves_the_old_file(void **state) {
    (void)state;
    write_file("old.cnf", "old", 3);
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &before), 0);
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, before.rlim_max}), 0);
    rc_error error;
    rc_protect(save_large, "old.cnf", &error);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &before), 0);
    assert_error(&error, RECOUNT_ERROR_FILE, "cannot write old.cnf");
    assert_string_equal(content_of("old.cnf"), "old");

    rc_pool_free(scratch);
    glob_t files;
    assert_int_equal(glob("*.tmp", GLOB_PERIOD, NULL, &files), GLOB_NOMATCH);
}

static void only_regular_files_are_replaced(void **state) {
    (void)state;
    rc_error error;
    assert_int_equal(mkfifo("pipe", 0600), 0);
    rc_protect(save_large, "pipe", &error);
    assert_error(&error, RECOUNT_ERROR_FILE, "not a regular file");
    rc_protect(save_large, "missing/new.cnf", &error);
    assert_error(&error, RECOUNT_ERROR_FILE, "No such file");

    write_file("private.cnf", "", 0);
    assert_int_equal(chmod("private.cnf", 0600) | symlink("private.cnf", "link.cnf"), 0);
    assert_int_equal(rc_protect(save_large, "link.cnf", &error), RECOUNT_OK);
    struct stat status;
    assert_int_equal(stat("private.cnf", &status), 0);
    assert_true(status.st_size > 6000 && (status.st_mode & 0777) == 0600);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(format_1_is_read_and_written),
        TEST(answers_survive),
        TEST(any_name_survives),
        TEST(weights_survive_exactly),
        TEST(a_failed_save_leaves_the_old_file),
        TEST(only_regular_files_are_replaced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
