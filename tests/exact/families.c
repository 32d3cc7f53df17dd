/* Formulas too large for brute force, whose counts have closed forms. */
#include "rig.h"

/* Thousands of conflicts, so learned clauses are forgotten too. */
static void queens(rig *bench) {
    rig_add_queens(bench, 10);
    bench->slice = 5000;
    assert_count(bench, "724");
    rig_project(bench, 1, 10);
    assert_count(bench, "10");
    rig_add(bench, 1, 10);
    assert_count(bench, "2");
    rc_formula_project(bench->formula, NULL);
    assert_count(bench, "128"); /* 64 have a queen in a given corner */
}

static void queens_are_counted(void **state) {
    (void)state;
    rig_run(queens, 1);
}

/* Each equation has a last variable of its own, so they are independent. */
static void parities(rig *bench) {
    enum { VARIABLES = 300, SPAN = 9 };
    unsigned long equations = 0;
    rc_formula_declare(bench->formula, VARIABLES);
    for (int32_t last = SPAN + 1; last <= VARIABLES; last += 2 + (int32_t)rig_below(bench, 3), equations++) {
        int32_t literals[SPAN + 1] = {last};
        size_t size = 1;
        for (int32_t variable = last - SPAN; variable < last; variable++)
            if (rig_below(bench, 2))
                literals[size++] = rig_below(bench, 2) ? variable : -variable;
        rc_formula_add_xor(bench->formula, literals, size);
    }
    rc_answer answer = rig_count(bench);
    assert_int_equal(mpz_popcount(answer.count->integer), 1);
    assert_int_equal(mpz_scan1(answer.count->integer, 0), VARIABLES - equations);
}

static void each_independent_xor_halves_the_count(void **state) {
    (void)state;
    rig_run(parities, 5);
}

static int32_t new_variable(rig *bench) {
    rc_formula_declare(bench->formula, rc_formula_variables(bench->formula) + 1);
    return rc_formula_variables(bench->formula);
}

/* Bit i of the two numbers is variable i + 1 and variable bits + i + 1. */
static int32_t add_less_than(rig *bench, int32_t bits) {
    rc_formula_declare(bench->formula, 2 * bits);
    int32_t less = new_variable(bench);
    rig_add(bench, -less);
    for (int32_t a = 1, b = bits + 1; a <= bits; a++, b++) {
        int32_t y = new_variable(bench);
        rig_add(bench, a, -b, y, 0, a, -less, y, 0, -b, -less, y);
        rig_add(bench, -a, b, -y, 0, -a, less, -y, 0, b, less, -y);
        less = y;
    }
    return less;
}

/* Of the pairs of n-bit numbers, 2^n (2^n - 1) / 2 are rising. */
static void comparator(rig *bench) {
    enum { BITS = 40 };
    if (bench->query.settings.seed % 2)
        rig_be_thorough(bench);
    int32_t less = add_less_than(bench, BITS);
    if (bench->query.settings.seed > 2)
        rig_project(bench, 1, 2 * BITS);
    assert_count(bench, "1208925819614629174706176");
    rig_add(bench, less);
    assert_count(bench, "604462909806764831539200");
    rig_project(bench, BITS - 7, BITS);
    assert_count(bench, "256");
    for (int32_t bit = 1; bit < BITS - 7; bit++)
        rig_add(bench, bit);
    assert_count(bench, "255");
}

static void circuits_are_counted_over_gates_inputs_and_some_inputs(void **state) {
    (void)state;
    rig_run(comparator, 4);
}

/* Each input says whether a token moves on in a ring. After twice the ring's length in steps, the token is
 * back at its start if it moved in none, half or all of them: 2 + (32 choose 16) ways. */
static void token_ring(rig *bench) {
    enum { PLACES = 16, STEPS = 2 * PLACES };
    int32_t first = 1;
    rc_ranges inputs = {0};
    for (int32_t place = 0; place < PLACES; place++)
        rig_add(bench, place == 0 ? first : -first - place);
    for (int step = 0; step < STEPS; step++, first += PLACES + 1) {
        int32_t moves = new_variable(bench);
        rc_ranges_add(bench->pool, &inputs, (uint64_t)moves, (uint64_t)moves + 1);
        for (int32_t place = 0; place < PLACES; place++) {
            int32_t here = first + place;
            int32_t behind = first + (place + PLACES - 1) % PLACES;
            int32_t y = new_variable(bench);
            rig_add(bench, -moves, -behind, y, 0, -moves, behind, -y, 0, moves, -here, y, 0, moves, here, -y);
        }
    }
    rig_add(bench, first);
    rc_formula_project(bench->formula, &inputs);
    rig_be_thorough(bench);
    assert_count(bench, "601080392");
}

static void an_unrolled_circuit_is_counted(void **state) {
    (void)state;
    rig_run(token_ring, 1);
}

enum { LONG = 20000, WORK_PER_VARIABLE = 20000 };

static rc_answer count_in_linear_work(rig *bench) {
    assert_true(rc_exact_prepare(bench->exact, rig_ask(bench), (uint64_t)WORK_PER_VARIABLE * LONG));
    return rig_count(bench);
}

static void chain(rig *bench) {
    for (int32_t variable = 1; variable < LONG; variable++)
        rig_add(bench, variable, variable + 1);
    mpz_ptr fibonacci = rc_integer_new(bench->pool);
    mpz_fib_ui(fibonacci, LONG + 2);
    assert_int_equal(mpz_cmp(count_in_linear_work(bench).count->integer, fibonacci), 0);
}

static void long_constraints(rig *bench) {
    int32_t *literals = rc_new(bench->pool, int32_t, LONG);
    for (int32_t i = 0; i < LONG; i++)
        literals[i] = i + 1;
    rc_formula_add(bench->formula, literals, LONG);
    assert_int_equal(mpz_popcount(count_in_linear_work(bench).count->integer), LONG);
    rc_formula_remove(bench->formula, literals, LONG);
    assert_int_equal(mpz_scan1(count_in_linear_work(bench).count->integer, 0), LONG);
    rc_formula_add_xor(bench->formula, literals, LONG);
    assert_int_equal(mpz_scan1(count_in_linear_work(bench).count->integer, 0), LONG - 1);
}

static void long_thin_formulas_take_no_quadratic_work(void **state) {
    (void)state;
    rig_run(chain, 1);
    rig_run(long_constraints, 1);
}

static void tiny_weights(rig *bench) {
    enum { PAIRS = 500 };
    for (int32_t first = 1; first < 2 * PAIRS; first += 2) {
        rig_add(bench, first, first + 1, 0, -first, -first - 1);
        rig_weigh(bench, first, 1, 3000);
        rig_weigh(bench, first + 1, 2, 3000);
    }
    mpf_ptr count = rig_count(bench).count->real;
    for (int i = 0; i < PAIRS; i++)
        mpf_mul_ui(count, count, 1000);
    assert_close(mpf_get_d(count), 1);
}

static void weights_far_below_a_double_keep_their_digits(void **state) {
    (void)state;
    rig_run(tiny_weights, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(queens_are_counted),
        cmocka_unit_test(each_independent_xor_halves_the_count),
        cmocka_unit_test(circuits_are_counted_over_gates_inputs_and_some_inputs),
        cmocka_unit_test(an_unrolled_circuit_is_counted),
        cmocka_unit_test(long_thin_formulas_take_no_quadratic_work),
        cmocka_unit_test(weights_far_below_a_double_keep_their_digits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
