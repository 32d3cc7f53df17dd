/* The installed release of CryptoMiniSat against brute force, in every set-up and used as the counter uses
 * it. test_sat_cms RUNS tries more formulas than the default. */
#include "sat/clauses.h"
#include "sat/cms.h"

#include <stdlib.h>
#include <string.h>

enum { VARIABLES = 14, SAMPLED = 8, ROWS = 6, CELLS = 6, SETUPS = 16 };

static unsigned long runs = 6;

/* The solver's variables are the formula's, then a toggle for each row, then guards. A parity constraint is a
 * word with a bit for each variable, and above those one that says whether their sum is odd. */
typedef struct trial {
    fixture *test;
    rc_cms *solver;
    rc_cnf clauses;
    size_t clauses_added;
    uint32_t xors[3], xor_count;
    uint32_t rows[ROWS], row_count;
    uint32_t toggles, level; /* the cell: how many rows are on, and which of them are flipped */
    bool extract;
    int32_t guard;
} trial;

static bool parity_holds(uint32_t constraint, uint32_t assignment) {
    return !__builtin_parity(constraint & (assignment | 1U << VARIABLES));
}

static bool is_in_cell(const trial *self, uint32_t assignment) {
    for (uint32_t i = 0; i < self->xor_count; i++)
        if (!parity_holds(self->xors[i], assignment))
            return false;
    for (uint32_t i = 0; i < self->level; i++)
        if (parity_holds(self->rows[i], assignment) == (self->toggles >> i & 1))
            return false;
    return satisfies(assignment, &self->clauses);
}

/* `toggle` is one more variable, or 0. */
static void add_parity(trial *self, uint32_t constraint, int32_t toggle) {
    int32_t literals[VARIABLES + 1];
    size_t size = 0;
    for (int32_t i = 0; i < VARIABLES; i++)
        if (constraint >> i & 1)
            literals[size++] = i + 1;
    if (toggle)
        literals[size++] = toggle;
    assert_true(size > 0);
    if (!(constraint >> VARIABLES))
        literals[0] = -literals[0];
    rc_cms_add_xor(self->solver, literals, size);
}

static uint32_t random_parity(fixture *test, uint32_t variables) {
    return (1 + below(test, (1U << variables) - 1)) | below(test, 2) << VARIABLES;
}

static void add_new_clauses(trial *self) {
    for (; self->clauses_added < rc_cnf_size(&self->clauses); self->clauses_added++) {
        rc_lits clause = rc_cnf_clause(&self->clauses, self->clauses_added);
        rc_cms_add_clause(self->solver, as_dimacs(self->test, clause), clause.size);
    }
}

static uint32_t read_model(const trial *self, int32_t variables) {
    uint32_t model = 0;
    for (int32_t i = 0; i < variables; i++)
        model |= (uint32_t)rc_cms_value(self->solver, i + 1) << i;
    return model;
}

static void block(trial *self, uint32_t point) {
    int32_t blocker[SAMPLED + 1] = {[SAMPLED] = -self->guard};
    for (int32_t i = 0; i < SAMPLED; i++)
        blocker[i] = point >> i & 1 ? -(i + 1) : i + 1;
    rc_cms_add_clause(self->solver, blocker, SAMPLED + 1);
}

/* Returns the number of points. */
static unsigned check_cell(trial *self) {
    int32_t assumptions[ROWS + 1] = {++self->guard};
    for (uint32_t i = 0; i < self->level; i++) {
        int32_t toggle = VARIABLES + 1 + (int32_t)i;
        if (i == self->row_count) {
            self->rows[self->row_count++] = random_parity(self->test, SAMPLED);
            add_parity(self, self->rows[i], toggle);
        }
        assumptions[i + 1] = self->toggles >> i & 1 ? toggle : -toggle;
    }
    bool expected[1 << SAMPLED] = {0}, found[1 << SAMPLED] = {0};
    for (uint32_t assignment = 0; assignment < 1 << VARIABLES; assignment++)
        expected[assignment % (1 << SAMPLED)] |= is_in_cell(self, assignment);
    unsigned points = 0;
    rc_verdict verdict;
    while ((verdict = rc_cms_solve(self->solver, assumptions, self->level + 1, UINT64_MAX,
                                   &self->test->stop)) == RC_SATISFIABLE) {
        uint32_t point = read_model(self, SAMPLED);
        assert_true(self->extract || is_in_cell(self, read_model(self, VARIABLES)));
        assert_false(found[point]);
        found[point] = true;
        points++;
        block(self, point);
    }
    assert_int_equal(verdict, RC_UNSATISFIABLE);
    assert_memory_equal(found, expected, sizeof found);
    rc_cms_add_clause(self->solver, (int32_t[]){-self->guard}, 1);
    return points;
}

static trial start_trial(fixture *test, rc_cms_setup setup) {
    static const int32_t sampled[SAMPLED] = {1, 2, 3, 4, 5, 6, 7, 8};
    setup.sampled = sampled;
    trial self = {.test = test, .guard = VARIABLES + ROWS, .extract = setup.extract && setup.sampled_count};
    /* The formula's own XORs are over any variables, so a caller with some does not let them be detached. */
    self.xor_count = setup.detach ? 0 : below(test, 4);
    self.solver = rc_cms_new(test->pool, &setup);
    if (below(test, 2))
        self.clauses = random_circuit(test, VARIABLES);
    else
        for (uint32_t count = 10 + below(test, 25); count > 0; count--)
            add_random_clause(test, &self.clauses, VARIABLES, 3);
    add_new_clauses(&self);
    for (uint32_t i = 0; i < self.xor_count; i++) {
        self.xors[i] = random_parity(test, VARIABLES);
        add_parity(&self, self.xors[i], 0);
    }
    return self;
}

static void cells_equal_brute_force_in_every_setup(void **state) {
    fixture *test = *state;
    if (!rc_cms_available(NULL))
        skip();
    print_message("CryptoMiniSat %s\n", rc_cms_version());
    unsigned long points = 0;
    for (uint32_t run = 0; run < runs * SETUPS; run++) {
        trial self = start_trial(test, (rc_cms_setup){.seed = run,
                                                      .gauss = run & 1,
                                                      .extract = run & 2,
                                                      .detach = run & 4,
                                                      .sampled_count = run & 8 ? SAMPLED : 0});
        for (int cell = 0; cell < CELLS; cell++) {
            self.level = below(test, ROWS + 1);
            self.toggles = below(test, 1 << ROWS);
            points += check_cell(&self);
            add_random_clause(test, &self.clauses, VARIABLES, 4);
            add_new_clauses(&self);
        }
        rc_free(self.solver);
    }
    assert_true(points > 20 * runs * SETUPS);
}

static bool has_solution(const trial *self, const rc_i32s *assumptions) {
    for (uint32_t assignment = 0; assignment < 1 << VARIABLES; assignment++) {
        bool agrees = true;
        for (size_t i = 0; i < assumptions->size; i++)
            agrees &= (assignment >> (abs(assumptions->items[i]) - 1) & 1) == (assumptions->items[i] > 0);
        if (agrees && is_in_cell(self, assignment))
            return true;
    }
    return false;
}

static bool contains(const rc_i32s *literals, int32_t literal) {
    for (size_t i = 0; i < literals->size; i++)
        if (literals->items[i] == literal)
            return true;
    return false;
}

static void failed_assumptions_cannot_hold_together(void **state) {
    fixture *test = *state;
    if (!rc_cms_available(NULL))
        skip();
    unsigned long cores = 0;
    for (uint32_t run = 0; run < 4 * runs; run++) {
        trial self = start_trial(test, (rc_cms_setup){.seed = run, .gauss = run & 1});
        for (int query = 0; query < 10; query++) {
            rc_cnf chosen = {0};
            add_random_clause(test, &chosen, VARIABLES, 2 + below(test, 7));
            rc_i32s assumed = {0}, failed = {0};
            rc_assign(test->pool, assumed, as_dimacs(test, rc_cnf_clause(&chosen, 0)), chosen.literals.size);
            rc_verdict verdict =
                rc_cms_solve(self.solver, assumed.items, assumed.size, UINT64_MAX, &test->stop);
            assert_int_equal(verdict, has_solution(&self, &assumed) ? RC_SATISFIABLE : RC_UNSATISFIABLE);
            if (verdict == RC_SATISFIABLE)
                continue;
            rc_cms_failed(self.solver, test->pool, &failed);
            assert_false(has_solution(&self, &failed));
            for (size_t i = 0; i < failed.size; i++)
                assert_true(contains(&assumed, failed.items[i]));
            cores += failed.size > 0;
        }
        rc_free(self.solver);
    }
    assert_true(cores > runs);
}

static void make_solver(void *test) { rc_cms_new(((fixture *)test)->pool, &(rc_cms_setup){0}); }

static void a_build_without_the_solver_says_so(void **state) {
    rc_error why_not = {0}, error;
    assert_int_equal(rc_cms_available(&why_not), BUILT_WITH_CMS);
    assert_int_equal(rc_protect(make_solver, *state, &error),
                     BUILT_WITH_CMS ? RECOUNT_OK : RECOUNT_ERROR_UNSUPPORTED);
    assert_string_equal(error.message, why_not.message);
    assert_true(BUILT_WITH_CMS || strstr(error.message, "built without CryptoMiniSat"));
}

int main(int count, char **arguments) {
    if (count > 1)
        runs = strtoul(arguments[1], NULL, 10);
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(cells_equal_brute_force_in_every_setup),
        FIXTURE_TEST(failed_assumptions_cannot_hold_together),
        FIXTURE_TEST(a_build_without_the_solver_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
