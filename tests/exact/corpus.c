/* Public files with known exact counts, from the folder that RECOUNT_SHARED names. */
#include "rig.h"

#include "format/format.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Every feature model and weighted file must be answered. Of the others, those that are not by the end of a
 * short turn have their bounds checked. */
enum { AMPLE_WORK = 800000000, SHORT_WORK = 4000000, LONGEST_ROW = 1 << 14, LEAST_FILES = 100 };

static void check_file(rig *bench, const char *path, const char *known, bool needed) {
    rc_pool *pool = rc_pool_new(bench->pool);
    rc_source source = {0};
    rc_read_file(pool, path, &source);
    bench->formula = rc_formula_new(pool);
    rc_formula_load(bench->formula, &source);
    bench->query.working = rc_working_new(pool);
    rc_exact *exact = rc_exact_new(pool, bench->query.working);
    bool ready = rc_exact_prepare(exact, rig_ask(bench), needed ? AMPLE_WORK : SHORT_WORK);
    rc_answer answer = rc_answer_new(pool);
    rc_exact_count(exact, &bench->query, &answer);
    bool right = ready || !needed;
    if (answer.count->kind == RC_REAL)
        right = fabs(number_value(answer.count) / strtod(known, NULL) - 1) < 1e-10;
    else {
        mpz_ptr expected = rc_integer_new(pool);
        right = right && mpz_set_str(expected, known, 10) == 0 &&
                mpz_cmp(answer.lower->integer, expected) <= 0 &&
                mpz_cmp(answer.upper->integer, expected) >= 0 &&
                (!ready || mpz_cmp(answer.count->integer, expected) == 0);
    }
    if (!right)
        fail_msg("%s does not count %s", path, known);
    rc_pool_free(pool);
}

static void check_files(rig *bench) {
    const char *shared = getenv("RECOUNT_SHARED");
    FILE *answers = fopen(rc_format(bench->pool, "%s/corpus/answers.tsv", shared), "r");
    assert_non_null(answers);
    char *span = rc_new(bench->pool, char, LONGEST_ROW);
    unsigned files = 0;
    while (fgets(span, LONGEST_ROW, answers)) {
        char *rest = span;
        const char *name = strsep(&rest, "\t");
        const char *kind = strsep(&rest, "\t");
        const char *known = strsep(&rest, "\t");
        if (!known || strcmp(kind, "exact") != 0 || strstr(name, ".smt2"))
            continue;
        check_file(bench, rc_format(bench->pool, "%s/corpus/%s", shared, name), known,
                   strncmp(name, "cnf/", strlen("cnf/")) != 0);
        files++;
    }
    assert_int_equal(fclose(answers), 0);
    assert_true(files >= LEAST_FILES);
}

static void known_counts_are_met_digit_for_digit(void **state) {
    (void)state;
    if (!getenv("RECOUNT_SHARED"))
        skip();
    rig_run(check_files, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(known_counts_are_met_digit_for_digit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
