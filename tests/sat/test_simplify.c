#include "prepare/gates/finder.h"
#include "prepare/padoa.h"
#include "prepare/reduce/encoding.h"
#include "sat/clauses.h"

enum { VARIABLES = 11, ASSIGNMENTS = 1 << VARIABLES, RUNS = 400 };

static rc_reduced reduce(fixture *test, const rc_cnf *cnf, uint64_t frozen) {
    rc_reduced reduced = {.pool = test->pool, .variables = VARIABLES};
    rc_append(test->pool, reduced.clauses.literals, cnf->literals.items, cnf->literals.size);
    rc_append(test->pool, reduced.clauses.ends, cnf->ends.items, cnf->ends.size);
    const rc_bitset set = {&frozen, 1, 1};
    rc_reduce_literals(&reduced, &set, &test->ticks);
    rc_reduce_variables(&reduced, &set, 0, &test->ticks);
    return reduced;
}

static uint64_t extend(const rc_encoding *encoding, uint64_t inner) {
    uint64_t lanes[VARIABLES] = {0};
    for (size_t i = 0; i < encoding->outer.size; i++)
        lanes[encoding->outer.items[i]] = inner >> i & 1;
    rc_encoding_extend(encoding, lanes);
    uint64_t model = 0;
    for (size_t i = 0; i < VARIABLES; i++)
        model |= (lanes[i] & 1) << i;
    return model;
}

/* Every model of the encoding extends to one of the formula, and the restored variables lose no values. */
static void an_encoding_has_the_same_projected_models(void **state) {
    fixture *test = *state;
    size_t removals = 0;
    for (int run = 0; run < RUNS; run++) {
        rc_cnf cnf = random_circuit(test, VARIABLES);
        uint64_t kept = below(test, ASSIGNMENTS);
        kept &= below(test, ASSIGNMENTS);
        rc_reduced reduced = reduce(test, &cnf, kept & below(test, ASSIGNMENTS));
        rc_encoding *encoding = rc_encoding_new(test->pool, &reduced);
        for (uint32_t variable = 0; variable < VARIABLES; variable++)
            if (kept >> variable & 1)
                rc_encoding_literal(encoding, rc_lit_of(variable, false));
        bool reached[ASSIGNMENTS] = {false};
        for (uint64_t inner = 0; inner < UINT64_C(1) << encoding->outer.size; inner++)
            if (satisfies(inner, &encoding->clauses)) {
                assert_true(satisfies(extend(encoding, inner), &cnf));
                reached[extend(encoding, inner) & kept] = true;
            }
        for (uint64_t model = 0; model < ASSIGNMENTS; model++)
            assert_true(reached[model & kept] || !satisfies(model, &cnf));
        removals += reduced.removals.size;
    }
    assert_true(removals > (size_t)RUNS * VARIABLES / 2);
}

static bool determines(const rc_cnf *cnf, uint64_t support, uint64_t others) {
    uint64_t seen[ASSIGNMENTS] = {0};
    for (uint64_t model = 0; model < ASSIGNMENTS; model++) {
        uint64_t *values = &seen[model & support];
        if (!satisfies(model, cnf))
            continue;
        if (*values && *values != (model & others) + 1)
            return false;
        *values = (model & others) + 1;
    }
    return true;
}

static void supports_determine_the_rest_and_end_up_minimal(void **state) {
    fixture *test = *state;
    size_t by_gates = 0;
    size_t by_padoa = 0;
    for (int run = 0; run < RUNS; run++) {
        rc_cnf cnf = random_circuit(test, VARIABLES);
        uint64_t projected = below(test, ASSIGNMENTS);
        projected |= below(test, ASSIGNMENTS);
        rc_u32s support = {0};
        for (uint32_t variable = 0; variable < VARIABLES; variable++)
            if (projected >> variable & 1)
                rc_push(test->pool, support, variable);
        rc_bitset determined = {0};
        rc_support_by_gates(test->pool, &cnf, VARIABLES, &support, &determined, &test->ticks);
        rc_padoa *padoa = rc_padoa_new(test->pool, &cnf, VARIABLES, &support, NULL, &test->ticks);
        assert_true(rc_padoa_run(padoa, &(uint64_t){UINT64_MAX}, &test->ticks));
        uint64_t kept = 0;
        for (size_t i = 0; i < support.size; i++)
            kept |= (uint64_t)!rc_padoa_dropped(padoa, i) << support.items[i];
        assert_int_equal(projected & ~determined.items[0], 0);
        assert_true(determines(&cnf, kept, determined.items[0]));
        for (uint64_t rest = kept; rest; rest &= rest - 1)
            assert_false(determines(&cnf, kept & ~(rest & -rest), projected));
        by_gates += (size_t)__builtin_popcountll(projected) - support.size;
        by_padoa += support.size - (size_t)__builtin_popcountll(kept);
    }
    assert_true(by_gates > RUNS && by_padoa > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(an_encoding_has_the_same_projected_models),
        FIXTURE_TEST(supports_determine_the_rest_and_end_up_minimal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
