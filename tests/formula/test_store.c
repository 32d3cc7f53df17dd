#include "base/error.h"
#include "base/limits.h"
#include "base/random.h"
#include "formula/edit.h"
#include "session/harness.h"

typedef struct fixture {
    rc_pool *pool;
    rc_formula *formula;
} fixture;

static int set_up(void **state) {
    rc_pool *pool = rc_pool_root();
    fixture *store = rc_new(pool, fixture, 1);
    *store = (fixture){pool, rc_formula_new(pool)};
    *state = store;
    return 0;
}

static int tear_down(void **state) {
    rc_pool_free(((fixture *)*state)->pool);
    return 0;
}

static rc_source source_of(int32_t variables, const int32_t *clauses, size_t size) {
    return (rc_source){.variables = variables, .clauses = {(int32_t *)clauses, size, size}};
}

/* As "id:literals id:literals ...". */
static const char *listing(const fixture *store, const rc_ranges *ids) {
    const char *text = "";
    rc_cursor cursor = rc_formula_walk(store->formula, ids);
    for (rc_constraint constraint; rc_cursor_next(&cursor, &constraint);) {
        text = rc_format(store->pool, "%s%s%d:", text, *text ? " " : "", (int)constraint.id);
        for (uint32_t i = 0; i < constraint.size; i++)
            text = rc_format(store->pool, "%s%s%d", text, i > 0 ? "," : "", constraint.literals[i]);
    }
    return text;
}

static const char *in_force(const fixture *store) {
    return listing(store, rc_formula_constraints(store->formula));
}

static void constraints_take_a_normal_form(void **state) {
    fixture *store = *state;
    rc_formula_add(store->formula, LITERALS(3, -1, 3, 1, 0, 0, 2));
    rc_formula_add_xor(store->formula, LITERALS(2, 1, 2));
    rc_formula_add(store->formula, LITERALS(9, 8, 7, 6, 5, 4, 3, 2, 1, 9, 8, 7, 6, 5, 4, 3, 2, -1));
    assert_string_equal(in_force(store), "0:-1,1,3 1: 2:2 3:1,2,2 4:-1,1,2,3,4,5,6,7,8,9");
}

static void remove_takes_the_newest_copy_and_pop_brings_it_back(void **state) {
    fixture *store = *state;
    rc_formula_add(store->formula, LITERALS(1, 2, 0, 3, 0, 2, 1));
    rc_formula_push(store->formula);
    rc_formula_remove(store->formula, LITERALS(2, 1, 2));
    rc_formula_add(store->formula, LITERALS(4));
    assert_string_equal(in_force(store), "0:1,2 1:3 3:4");
    assert_string_equal(listing(store, rc_formula_constraints_at(store->formula, 0)), "0:1,2 1:3 2:1,2");
    rc_formula_pop(store->formula, 1);
    rc_formula_add(store->formula, LITERALS(4));
    assert_string_equal(in_force(store), "0:1,2 1:3 2:1,2 4:4");
}

static void load_keeps_the_ids_of_shared_constraints(void **state) {
    fixture *store = *state;
    rc_formula_add(store->formula, LITERALS(1, 2, 0, 3, 0, 4));
    rc_formula_add_xor(store->formula, LITERALS(5));
    rc_formula_push(store->formula);
    rc_source edited = source_of(5, LITERALS(4, 0, 5, 0, 2, 1, 0, 4, 0));
    rc_formula_load(store->formula, &edited);
    assert_string_equal(in_force(store), "0:1,2 2:4 4:5 5:4");
    rc_formula_pop(store->formula, 1);
    assert_string_equal(in_force(store), "0:1,2 1:3 2:4 3:5");
}

static void pop_undoes_names_that_changed_hands(void **state) {
    rc_formula *formula = ((fixture *)*state)->formula;
    rc_formula_set_name(formula, 1, "a");
    rc_formula_set_name(formula, 2, "b");
    rc_formula_push(formula);
    rc_formula_set_name(formula, 1, "c");
    rc_formula_set_name(formula, 2, "a");
    rc_formula_set_name(formula, 1, "b");
    rc_formula_pop(formula, 1);
    assert_int_equal(rc_formula_find(formula, "a"), 1);
    assert_int_equal(rc_formula_find(formula, "b"), 2);
    assert_int_equal(rc_formula_find(formula, "c"), 0);
}

static void many_names_come_and_go(void **state) {
    enum { NAMES = 3000 };
    fixture *store = *state;
    for (int32_t variable = 1; variable <= NAMES; variable++) {
        if (variable == NAMES / 2 + 1)
            rc_formula_push(store->formula);
        rc_formula_set_name(store->formula, variable, rc_format(store->pool, "n%d", variable));
    }
    for (int32_t variable = 1; variable <= NAMES; variable += 3)
        rc_formula_set_name(store->formula, variable, rc_format(store->pool, "m%d", variable));
    rc_formula_pop(store->formula, 1);
    for (int32_t variable = 1; variable <= NAMES; variable++) {
        assert_int_equal(rc_formula_find(store->formula, rc_format(store->pool, "n%d", variable)),
                         variable <= NAMES / 2 ? variable : 0);
        assert_int_equal(rc_formula_find(store->formula, rc_format(store->pool, "m%d", variable)), 0);
    }
}

static void helpers_stay_out_of_the_projection(void **state) {
    fixture *store = *state;
    rc_source source = {.variables = 6};
    rc_ranges_add(store->pool, &source.helpers, 4, 7);
    rc_formula_load(store->formula, &source);
    rc_formula_add(store->formula, LITERALS(5, 8));
    const rc_ranges *projection = rc_formula_projection(store->formula);
    assert_int_equal(rc_ranges_count(projection), 5);
    assert_true(rc_ranges_contain(projection, 7) && !rc_ranges_contain(projection, 5));
}

static void the_weights_version_never_returns(void **state) {
    fixture *store = *state;
    mpq_ptr weight = rc_rational_new(store->pool);
    rc_formula_push(store->formula);
    rc_formula_set_weight(store->formula, -2, weight);
    uint64_t weighted = rc_formula_weights_version(store->formula);
    assert_true(weighted > 0 && rc_formula_is_weighted(store->formula));
    rc_formula_pop(store->formula, 1);
    assert_true(rc_formula_weights_version(store->formula) > weighted);
    assert_int_equal(rc_formula_weighted(store->formula)->size, 0);
}

/* ---- The ids against a plain array, with enough runs that the store stops updating them in place */

enum { IDS = 20000, DEPTH = 5 };

static void assert_ids(const rc_ranges *ids, const bool *live) {
    uint64_t count = 0;
    for (uint64_t id = 0; id < IDS; id++) {
        count += live[id];
        if (live[id] && !rc_ranges_contain(ids, id))
            fail_msg("id %d is missing", (int)id);
    }
    assert_int_equal(rc_ranges_count(ids), count);
}

static void ids_follow_random_edits(void **state) {
    static bool live[DEPTH + 1][IDS];
    rc_formula *formula = ((fixture *)*state)->formula;
    rc_random random = rc_random_new(1);
    size_t depth = 0;
    size_t most_runs = 0;
    for (int32_t next = 0; next < IDS;) {
        uint64_t choice = rc_random_below(&random, 2000);
        int32_t victim = (int32_t)rc_random_below(&random, (uint64_t)next + 1);
        if (choice == 0 && depth < DEPTH && next > IDS / 2) {
            rc_formula_push(formula);
            depth++;
            memcpy(live[depth], live[depth - 1], sizeof *live);
        } else if (choice == 1 && depth > 0) {
            rc_formula_pop(formula, 1);
            depth--;
        } else if (choice < 12) {
            size_t scope = rc_random_below(&random, depth + 1);
            assert_ids(scope < depth ? rc_formula_constraints_at(formula, scope)
                                     : rc_formula_constraints(formula),
                       live[scope]);
            most_runs = RC_MAX(most_runs, rc_formula_constraints(formula)->size);
        } else if (choice < 1000 && live[depth][victim]) {
            rc_formula_remove(formula, LITERALS(victim + 1));
            live[depth][victim] = false;
        } else if (choice >= 1400) {
            live[depth][next++] = true;
            rc_formula_add(formula, LITERALS(next));
        }
    }
    assert_true(most_runs > 2000);
}

/* ---- Memory */

static void churn(fixture *store, int32_t round, mpq_srcptr weight) {
    rc_formula *formula = store->formula;
    rc_source file = source_of(200, LITERALS(1, 2, 0, 3, 1 + round % 100, 0, -4, -1 - round % 37, 0));
    rc_formula_push(formula);
    rc_formula_add(formula, LITERALS(5, 1 + round % 50));
    rc_formula_constraints_at(formula, rc_formula_scopes(formula) - 1);
    rc_formula_pop(formula, 1);
    rc_formula_add(formula, LITERALS(6, 7));
    rc_formula_remove(formula, LITERALS(6, 7));
    rc_formula_set_name(formula, 1, round % 2 ? "odd" : "even");
    rc_formula_set_weight(formula, 1, weight);
    rc_formula_project(formula, &(rc_ranges){&(rc_range){1, 3}, 1, 1});
    if (round % 1000 < 500)
        rc_formula_load(formula, &file);
}

static void memory_levels_off(void **state) {
    fixture *store = *state;
    mpq_srcptr weight = rc_rational_new(store->pool);
    for (int scope = 0; scope < 2; scope++) {
        size_t early = 0;
        for (int32_t round = 0; round < 30000; round++) {
            churn(store, round, weight);
            if (round < 1000)
                early = RC_MAX(early, rc_pool_bytes(store->pool));
        }
        assert_in_range(rc_pool_bytes(store->pool), 1, 2 * early);
        rc_formula_push(store->formula);
    }
}

static void one_large_variable_costs_little(void **state) {
    fixture *store = *state;
    rc_formula_add(store->formula, LITERALS(1, -RC_MAX_VARIABLES));
    assert_in_range(rc_pool_bytes(store->pool), 1, 1 << 13);
    rc_formula_set_name(store->formula, RC_MAX_VARIABLES, "last");
    assert_in_range(rc_pool_bytes(store->pool), 1, 1 << 20);
}

static void a_large_formula_is_removed_clause_by_clause(void **state) {
    enum { CLAUSES = 200003, STRIDE = 7919 };
    rc_formula *formula = ((fixture *)*state)->formula;
    for (int32_t i = 0; i < CLAUSES; i++)
        rc_formula_add(formula, LITERALS(1, 2 + i, 0, -1));
    for (int64_t i = 0; i < CLAUSES; i++) {
        rc_formula_remove(formula, LITERALS(1, 2 + (int32_t)(i * STRIDE % CLAUSES)));
        rc_formula_remove(formula, LITERALS(-1));
    }
    assert_int_equal(rc_formula_constraints(formula)->size, 0);
    assert_int_equal(rc_formula_literals(formula), 0);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(constraints_take_a_normal_form),
        TEST(remove_takes_the_newest_copy_and_pop_brings_it_back),
        TEST(load_keeps_the_ids_of_shared_constraints),
        TEST(pop_undoes_names_that_changed_hands),
        TEST(many_names_come_and_go),
        TEST(helpers_stay_out_of_the_projection),
        TEST(the_weights_version_never_returns),
        TEST(ids_follow_random_edits),
        TEST(memory_levels_off),
        TEST(one_large_variable_costs_little),
        TEST(a_large_formula_is_removed_clause_by_clause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
