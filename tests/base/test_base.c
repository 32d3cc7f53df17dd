#include "base/fixture.h"
#include "base/hash_table.h"
#include "base/job.h"
#include "base/matrix.h"
#include "base/number.h"
#include "base/ranges.h"
#include "base/renumber.h"

static uint64_t members_of(const rc_ranges *set) {
    uint64_t members = 0;
    for (size_t i = 0; i < set->size; i++) {
        assert_true(set->items[i].first < set->items[i].end);
        assert_true(i == 0 || set->items[i - 1].end < set->items[i].first);
        members |= (UINT64_C(1) << set->items[i].end) - (UINT64_C(1) << set->items[i].first);
    }
    return members;
}

static void ranges_agree_with_a_word_of_bits(void **state) {
    fixture *test = *state;
    rc_ranges sets[2] = {{0}, {0}};
    rc_ranges difference = {0};
    uint64_t bits[2] = {0, 0};
    for (int step = 0; step < 20000; step++) {
        uint32_t which = below(test, 2);
        uint32_t first = below(test, 20);
        uint32_t end = first + below(test, 9);
        bool adding = below(test, 3) <= which;
        uint64_t run = (UINT64_C(1) << end) - (UINT64_C(1) << first);
        (adding ? rc_ranges_add : rc_ranges_remove)(test->pool, &sets[which], first, end);
        bits[which] = adding ? bits[which] | run : bits[which] & ~run;
        rc_ranges_subtract(test->pool, &difference, &sets[1], &sets[0]);
        assert_int_equal(members_of(&sets[which]), bits[which]);
        assert_int_equal(members_of(&difference), bits[1] & ~bits[0]);
        assert_int_equal(rc_ranges_count(&sets[1]), __builtin_popcountll(bits[1]));
        assert_int_equal(rc_ranges_contain(&sets[0], end), bits[0] >> end & 1);
        assert_int_equal(rc_ranges_include(&sets[1], &sets[0]), (bits[0] & ~bits[1]) == 0);
        assert_int_equal(rc_ranges_equal(&sets[1], &sets[0]), bits[0] == bits[1]);
    }
}

static unsigned solutions_of(const rc_matrix *matrix, bool *solves) {
    unsigned count = 0;
    for (uint64_t values = 0; values < UINT64_C(1) << matrix->columns; values++) {
        uint64_t key = values | UINT64_C(1) << matrix->columns;
        solves[values] = !matrix->contradictory;
        for (uint32_t row = 0; row < matrix->rows; row++)
            solves[values] &= !rc_bits_dot(rc_matrix_row(matrix, row), &key, 1);
        count += solves[values];
    }
    return count;
}

static void elimination_keeps_the_solutions(void **state) {
    enum { COLUMNS = 6 };
    fixture *test = *state;
    rc_matrix matrix = {0};
    rc_u32s free_columns = {0};
    for (int run = 0; run < 500; run++) {
        bool before[1 << COLUMNS];
        bool after[1 << COLUMNS];
        rc_matrix_clear(&matrix, COLUMNS);
        for (uint32_t rows = below(test, 9); rows > 0; rows--)
            *rc_matrix_add_row(test->pool, &matrix) = below(test, 2 << COLUMNS);
        unsigned count = solutions_of(&matrix, before);
        assert_true(rc_matrix_reduce(test->pool, &matrix, &test->ticks));
        solutions_of(&matrix, after);
        assert_memory_equal(before, after, sizeof before);
        rc_matrix_free_columns(test->pool, &matrix, &free_columns);
        assert_int_equal(count, matrix.contradictory ? 0 : 1U << free_columns.size);
    }
}

static void floats_are_written_plainly_or_in_scientific_form(void **state) {
    static const char *const cases[][2] = {
        {"0", "0"},        {"0.25", "0.25"},           {"1200", "1200"},
        {"25.2", "25.2"},  {"0.0004", "0.0004"},       {"4e-5", "4e-05"},
        {"1e17", "1e+17"}, {"1.5e-4000", "1.5e-4000"}, {"0.123456789012345678", "0.12345678901234568"}};
    fixture *test = *state;
    rc_number *number = rc_number_new(test->pool);
    number->kind = RC_REAL;
    for (size_t i = 0; i < RC_COUNT_OF(cases); i++) {
        mpf_set_str(number->real, cases[i][0], 10);
        assert_string_equal(rc_number_text(test->pool, number), cases[i][1]);
    }
    mpf_set_str(number->real, "1e-4000", 10);
    assert_float_equal(rc_number_log10(number), -4000, 1e-3);
}

static void one_large_variable_takes_little_memory(void **state) {
    fixture *test = *state;
    rc_renumbering table = {0};
    assert_int_equal(rc_renumbering_add(test->pool, &table, 1 << 26), 0);
    assert_int_equal(rc_renumbering_add(test->pool, &table, 7), 1);
    assert_int_equal(rc_renumbering_add(test->pool, &table, 1 << 26), 0);
    assert_int_equal(rc_renumbering_find(&table, 8), RC_UNNUMBERED);
    assert_true(rc_pool_bytes(test->pool) < 1 << 20);
}

static void count_release(void *block) { ++**(int **)block; }

static void a_pool_frees_all_below_it(void **state) {
    fixture *test = *state;
    size_t before = rc_pool_bytes(test->pool);
    int released = 0;
    rc_pool *child = rc_pool_new(test->pool);
    rc_u32s grown = {0};
    for (uint32_t i = 0; i < 100; i++) {
        *(int **)rc_allocate_owner(i % 2 ? child : rc_pool_new(child), sizeof(int *), count_release) =
            &released;
        rc_push(child, grown, i);
    }
    assert_true(rc_pool_bytes(test->pool) > before + 100 * sizeof(uint32_t));
    rc_pool_free(child);
    assert_int_equal(released, 100);
    assert_int_equal(rc_pool_bytes(test->pool), before);
}

static void fail_if_odd(void *context) {
    if (*(int *)context % 2)
        rc_fail(RECOUNT_ERROR_LIMIT, "job %d", *(int *)context);
    *(int *)context = -1;
}

static void run_three_jobs(void *numbers) {
    rc_job jobs[3] = {{0}, {0}, {0}};
    rc_jobs_run(jobs, 3, fail_if_odd, numbers, sizeof(int));
}

static void a_failure_on_another_thread_comes_back(void **state) {
    (void)state;
    int numbers[] = {0, 1, 2};
    rc_error error;
    assert_int_equal(rc_protect(run_three_jobs, numbers, &error), RECOUNT_ERROR_LIMIT);
    assert_string_equal(error.message, "job 1");
    assert_int_equal(numbers[2], -1);
}

/* Few hashes for many items, so that runs collide, wrap around and close up after a removal. */
static void a_hash_table_agrees_with_an_array(void **state) {
    enum { ITEMS = 300, HASHES = 40 };
    fixture *test = *state;
    rc_hash_table table = {0};
    bool present[ITEMS] = {false};
    for (int step = 0; step < 5000; step++) {
        uint32_t item = below(test, ITEMS);
        if (present[item])
            rc_hash_remove(&table, ~(item % HASHES), item);
        else
            rc_hash_insert(test->pool, &table, ~(item % HASHES), item);
        present[item] = !present[item];
        uint32_t residue = below(test, HASHES), missing = 0;
        for (uint32_t each = residue; each < ITEMS; each += HASHES)
            missing += present[each];
        rc_probe probe = rc_hash_probe(&table, ~residue);
        for (uint32_t found; (found = rc_probe_next(&probe)) != RC_NONE; missing--)
            assert_true(present[found] && found % HASHES == residue);
        assert_int_equal(missing, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(ranges_agree_with_a_word_of_bits),
        FIXTURE_TEST(elimination_keeps_the_solutions),
        FIXTURE_TEST(floats_are_written_plainly_or_in_scientific_form),
        FIXTURE_TEST(one_large_variable_takes_little_memory),
        FIXTURE_TEST(a_hash_table_agrees_with_an_array),
        FIXTURE_TEST(a_pool_frees_all_below_it),
        FIXTURE_TEST(a_failure_on_another_thread_comes_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
