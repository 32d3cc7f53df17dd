#include "base/random.h"
#include "format/input.h"
#include "format/support.h"

#include <glob.h>
#include <math.h>

static void shared_inputs_give_their_answers(void **state) {
    (void)state;
    rc_chars table = rc_input_read(pool, shared_path("inputs/answers.tsv"));
    rc_push(pool, table, '\0');
    char *rest = table.items;
    size_t rows = 0;
    strsep(&rest, "\n");
    for (char *row = strsep(&rest, "\n"); row && *row; row = strsep(&rest, "\n"), rows++) {
        const char *name = strsep(&row, "\t");
        loaded result = try_to_load(shared_path(rc_format(pool, "inputs/%s", name)), NULL, 0);
        bool is_error = strncmp(row, "error", strlen("error")) == 0;
        assert_int_equal(result.error.status != RECOUNT_OK, is_error);
        if (is_error)
            continue;
        const rc_source *source = &result.source;
        double found = source->clauses.size > 0 ? count(source) : ldexp(1, source->variables);
        if (fabs(found - strtod(row, NULL)) > 1e-10 * found)
            fail_msg("%s gives %.12g, not %s", name, found, row);
        assert_int_equal(source->warnings.size, strstr(row, "warn") || strstr(row, "say which"));
    }
    assert_true(rows > 30);
}

static void the_corpus_loads_quietly(void **state) {
    (void)state;
    glob_t files;
    assert_int_equal(glob(shared_path("corpus/cnf/*"), 0, NULL, &files), 0);
    assert_int_equal(glob(shared_path("corpus/weighted/*"), GLOB_APPEND, NULL, &files), 0);
    assert_int_equal(glob(shared_path("corpus/fm/*/*"), GLOB_APPEND, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        loaded result = try_to_load(files.gl_pathv[i], NULL, 0);
        assert_string_equal(result.error.message, "");
        /* Weighted files name their dialect, and most miscount their clauses. */
        assert_in_range(result.source.warnings.size, 0, result.source.weights.size > 0 ? 2 : 0);
        rc_release(result.source.clauses);
    }
    globfree(&files);
}

static void any_layout_gives_the_same_literals(void **state) {
    (void)state;
    static const char *const gaps[] = {" ",  " ",    " ",      " ",     "\n",     "  ",
                                       "\t", "\r\n", "\u00A0", " \n\n", "\nc 0\n"};
    rc_random random = rc_random_new(1);
    for (int round = 0; round < 200; round++) {
        rc_chars text = {0};
        rc_i32s expected = {0};
        append_text(&text, round % 2 ? "p cnf 67108864 9\n" : "");
        for (int i = 0; i <= 100; i++) {
            int32_t literal = (int32_t)rc_random_below(&random, 2U << rc_random_below(&random, 26));
            literal *= i == 100 ? 0 : (int32_t)rc_random_below(&random, 3) - 1;
            rc_push(pool, expected, literal);
            append_text(&text,
                        rc_format(pool, "%d%s", literal, gaps[rc_random_below(&random, RC_COUNT_OF(gaps))]));
        }
        rc_source source = load(text.items);
        assert_int_equal(source.clauses.size, expected.size);
        assert_memory_equal(source.clauses.items, expected.items, expected.size * sizeof *expected.items);
    }
}

static void dialects_are_counted(void **state) {
    (void)state;
    assert_count("C a comment\nP CNF 3 1\nC IND 1 2 0\n1 \u22122 0 c why\n# more\n", 3);
    assert_count("p cnf 3 1\nX 1 2\n3 0\n", 4);
    assert_count("p cnf 3 1\nx 0\n", 0);
    assert_count("% a comment\np cnf 2 1\n+1 2 0\n", 3);
    assert_count("p cnf 2 0\nc ind is a word\nc p optshow 1 0\n", 4);
    assert_count("p cnf 2 1\nw 1 0.25\nw -1 2\n1 2 0\n", 2.5);
    assert_count("p cnf 3 1\nc ind 1 2 0\nw 1 0.25\nw 3 -1.0\n1 2 0\n", 0.625);
    assert_count("p cnf 1 0\nc p weight 1 0 0\nc p weight 1 0.0 0\n", 1);
}

static void mistakes_are_named(void **state) {
    (void)state;
    static const struct {
        const char *text, *part;
        recount_status status;
    } cases[] = {
        {" \n\n", "is empty", RECOUNT_ERROR_FORMAT},
        {"{\"json\": 1}\n", "expected DIMACS, UVL or SMT-LIB", RECOUNT_ERROR_FORMAT},
        {"c nothing\n", "only comments", RECOUNT_ERROR_FORMAT},
        {"p cnf 3 1\n1 2 0\n2 3 -S 0\n", "line 3: \"-S\"", RECOUNT_ERROR_FORMAT},
        {"p cnf 3 1\n1 c2 0\n3 0\n", "line 2: \"c2\"", RECOUNT_ERROR_FORMAT},
        {"p cnf 3 1\n1 -0 2 0\n", "\"-0\"", RECOUNT_ERROR_FORMAT},
        {"p cnf 3 1\n1,2,0\n", "\"1,2,0\"", RECOUNT_ERROR_FORMAT},
        {"p cnf 3\n", "VARIABLES CLAUSES", RECOUNT_ERROR_FORMAT},
        {"p cnf 3 1\n1 0\np cnf 2 1\n", "line 3: this header disagrees with the one on line 1",
         RECOUNT_ERROR_FORMAT},
        {"p cnf 3 1\n1 0\n%\n0\n2 0\n", "more follows", RECOUNT_ERROR_FORMAT},
        {"p cnf 3 0\nc ind 1 -2 0\n", "negative", RECOUNT_ERROR_FORMAT},
        {"p cnf 3 0\nc p show 1,2 0\n", "\"1,2\"", RECOUNT_ERROR_FORMAT},
        {"p cnf 3 0\nc p weight 1 0,5 0\n", "line 2: the weight \"0,5\" has a comma", RECOUNT_ERROR_FORMAT},
        {"p cnf 3 0\nw 1 2\n", "above 1", RECOUNT_ERROR_FORMAT},
        {"p cnf 3 0\nw 1 0.5\nw 1 0.6\n", "line 3: literal 1 already", RECOUNT_ERROR_FORMAT},
        {"p cnf 3 0\nw 1 0.5\nc p weight 2 0.6 0\n", "both", RECOUNT_ERROR_FORMAT},
        {"p wcnf 3 1 10\n10 1 0\n", "MaxSAT", RECOUNT_ERROR_UNSUPPORTED},
        {"p wcnf 3 1\n2 1 0\n", "MaxSAT", RECOUNT_ERROR_UNSUPPORTED},
        {"h 1 2 0\n3 -1 0\n", "MaxSAT", RECOUNT_ERROR_UNSUPPORTED},
        {"p cnf 3 0\ne 1 0\n", "quantifiers", RECOUNT_ERROR_UNSUPPORTED},
        {"p edge 3 0\n", "p edge", RECOUNT_ERROR_UNSUPPORTED},
        {"p dnf 3 1\nx1 2 0\n", "XOR", RECOUNT_ERROR_UNSUPPORTED},
        {"c recount format 3\np cnf 1 0\n", "a later recount", RECOUNT_ERROR_UNSUPPORTED},
        {"p cnf 67108865 0\n", "67108864", RECOUNT_ERROR_LIMIT},
        {"p cnf 3 1\n67108865 0\n", "line 2: variable 67108865", RECOUNT_ERROR_LIMIT},
        {"p cnf 60000000 0\nw 1 0.5\n", "unlisted", RECOUNT_ERROR_LIMIT},
        {"p cnf 1 0\nc p weight 1 1e-100001 0\n", "exponent", RECOUNT_ERROR_LIMIT},
    };
    for (size_t i = 0; i < RC_COUNT_OF(cases); i++)
        assert_refused(cases[i].text, cases[i].status, cases[i].part);
    assert_refused(rc_format(pool, "p cnf 1 0\n%s", repeated("c p weight 1 1e-99999 0\n", 500)),
                   RECOUNT_ERROR_LIMIT, "exponents");
}

static void names_come_from_comments(void **state) {
    (void)state;
    rc_source source =
        load("c 1 Root\nc 2 Air conditioning \nc 3$ _X1\nc 4 PREFIX nonbool \"/usr\"\nc 5 -1 0\n"
             "c 6 Root\nc 165 nodes\np cnf 7 0\n");
    static const char *const expected[] = {"Root", "Air conditioning", "_X1", "PREFIX"};
    assert_int_equal(source.names.size, RC_COUNT_OF(expected));
    for (size_t i = 0; i < RC_COUNT_OF(expected); i++) {
        assert_int_equal(source.names.items[i].variable, i + 1);
        assert_string_equal(source.names.items[i].name, expected[i]);
    }
    assert_int_equal(source.warnings.size, 1);
    assert_contains(source.warnings.items[0], "line 6: variable 1 is already called \"Root\"");
    assert_int_equal(load("c 5 nodes in the network\np cnf 7 0\n").names.size, 0);
}

static void warnings_are_few_and_say_what_was_assumed(void **state) {
    (void)state;
    assert_int_equal(load(rc_format(pool, "c 1 a\n%sp cnf 1 0\n", repeated("c 1 b\n", 500))).warnings.size,
                     11);
    assert_contains(load("c 1 Gr\xF6\xDF\np cnf 1 0\n").warnings.items[0], "Windows-1252");
    assert_contains(load("p cnf 1 0\nc weights 0.5 0.5\n").warnings.items[0], "is ignored");
}

static void promises_allocate_nothing(void **state) {
    (void)state;
    rc_source source = load("c 67108864 last\np cnf 67108864 1000000000\nc p show 67108864 0\n-67108864 0\n");
    assert_int_equal(source.variables, 67108864);
    assert_true(rc_pool_bytes(pool) < 4096);
}

static void read_weight(void *text) { rc_read_weight(pool, text, strlen(text)); }

static void weights_are_exact(void **state) {
    (void)state;
    static const char *const pairs[][2] = {{"0.1", "1/10"},    {"2.5E-1", "1/4"}, {".5e+2", "50"},
                                           {"+3.", "3"},       {"-0", "0"},       {"2/6", "1/3"},
                                           {"0.5/1e1", "1/20"}};
    mpq_ptr expected = rc_rational_new(pool);
    for (size_t i = 0; i < RC_COUNT_OF(pairs); i++) {
        mpq_set_str(expected, pairs[i][1], 10);
        assert_true(mpq_equal(rc_read_weight(pool, pairs[i][0], strlen(pairs[i][0])), expected));
    }
    static char wrong[][8] = {"", ".", "1e", "nan", "inf", "0x1p3", "1/0", "1/", "1 ", "--1", "1/-2"};
    rc_error error;
    for (size_t i = 0; i < RC_COUNT_OF(wrong); i++)
        assert_int_equal(rc_protect(read_weight, wrong[i], &error), RECOUNT_ERROR_SYNTAX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(shared_inputs_give_their_answers),
        TEST(the_corpus_loads_quietly),
        TEST(any_layout_gives_the_same_literals),
        TEST(dialects_are_counted),
        TEST(mistakes_are_named),
        TEST(names_come_from_comments),
        TEST(warnings_are_few_and_say_what_was_assumed),
        TEST(promises_allocate_nothing),
        TEST(weights_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
