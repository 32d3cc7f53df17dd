/* Random models against their meaning: a selection extends to exactly one solution if it is valid, else to
 * none. */
#include "base/random.h"
#include "format/support.h"

enum { FEATURES = 9, SELECTIONS = 1 << FEATURES };

typedef struct table {
    bool holds[SELECTIONS];
} table;

typedef struct model {
    rc_random random;
    rc_chars text;
    int features;
    table valid;
} model;

static int below(model *made, int bound) { return (int)rc_random_below(&made->random, (uint64_t)bound); }

static void add_feature(model *made, int indentation, int budget);

static void add_group(model *made, int parent, int indentation, int budget) {
    int size = 1 + below(made, budget);
    int bounds[][2] = {
        {0, size}, {size, size}, {1, size}, {1, 1}, {below(made, 3), below(made, 6)}, {below(made, 4), size},
        {2, 2}};
    const char *words[] = {"optional",
                           "mandatory",
                           "or",
                           "alternative",
                           rc_format(pool, "[%d..%d]", bounds[4][0], bounds[4][1]),
                           rc_format(pool, "[%d..*]", bounds[5][0]),
                           "[2]"};
    int kind = below(made, RC_COUNT_OF(words));
    append_text(&made->text, rc_format(pool, "%*s%s\n", indentation, "", words[kind]));
    unsigned children = 0;
    for (int left = size, end = made->features + budget; left > 0; left--) {
        children |= 1U << made->features;
        add_feature(made, indentation + 1, below(made, end - made->features - left + 1));
    }
    for (unsigned chosen = 0; chosen < SELECTIONS; chosen++) {
        int number = __builtin_popcount(chosen & children);
        made->valid.holds[chosen] &=
            chosen >> parent & 1 ? number >= bounds[kind][0] && number <= bounds[kind][1] : number == 0;
    }
}

/* With exactly `budget` features below it. */
static void add_feature(model *made, int indentation, int budget) {
    int feature = made->features++;
    append_text(&made->text, rc_format(pool, "%*sF%d\n", indentation, "", feature));
    for (int end = made->features + budget; made->features < end;)
        add_group(made, feature, indentation + 1, end - made->features);
}

static table add_expression(model *made, int depth) {
    static const char *const operators[] = {" & ", " | ", " => ", " <=> "};
    static const unsigned truths[] = {0x8, 0xE, 0xB, 0x9}; /* by 2 * left + right */
    bool negated = below(made, 3) == 0;
    append_text(&made->text, negated ? "!" : "");
    table result;
    if (depth == 0 || below(made, 6) == 0) {
        int feature = below(made, FEATURES);
        append_text(&made->text, rc_format(pool, "F%d", feature));
        for (unsigned chosen = 0; chosen < SELECTIONS; chosen++)
            result.holds[chosen] = chosen >> feature & 1;
    } else {
        int kind = below(made, RC_COUNT_OF(operators));
        append_text(&made->text, "(");
        result = add_expression(made, depth - 1);
        for (int more = below(made, 2); more >= 0; more--) {
            append_text(&made->text, operators[kind]);
            table right = add_expression(made, depth - 1);
            for (unsigned chosen = 0; chosen < SELECTIONS; chosen++)
                result.holds[chosen] = truths[kind] >> (2 * result.holds[chosen] + right.holds[chosen]) & 1;
        }
        append_text(&made->text, ")");
    }
    for (unsigned chosen = 0; chosen < SELECTIONS; chosen++)
        result.holds[chosen] ^= negated;
    return result;
}

static void random_models_keep_their_meaning(void **state) {
    (void)state;
    int with_helpers = 0;
    int solutions = 0;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        model made = {.random = rc_random_new(seed)};
        for (unsigned chosen = 0; chosen < SELECTIONS; chosen++)
            made.valid.holds[chosen] = chosen & 1;
        append_text(&made.text, "features\n");
        if (seed % 2) {
            add_feature(&made, 1, FEATURES - 1);
        } else {
            append_text(&made.text, " F0\n  optional\n");
            for (made.features = 1; made.features < FEATURES;)
                add_feature(&made, 3, 0);
        }
        append_text(&made.text, "constraints");
        for (int left = below(&made, 3); left > 0; left--) {
            append_text(&made.text, "\n ");
            table rule = add_expression(&made, below(&made, 6));
            for (unsigned chosen = 0; chosen < SELECTIONS; chosen++)
                made.valid.holds[chosen] &= rule.holds[chosen];
        }
        rc_source source = load(made.text.items);
        assert_int_equal(source.variables, FEATURES + rc_ranges_count(&source.helpers));
        with_helpers += source.helpers.size > 0;
        uint64_t counts[SELECTIONS];
        count_extensions(&source, FEATURES, counts);
        for (unsigned chosen = 0; chosen < SELECTIONS; solutions += made.valid.holds[chosen++])
            if (counts[chosen] != made.valid.holds[chosen])
                fail_msg("selection %#x of\n%s", chosen, made.text.items);
    }
    assert_true(with_helpers > 50 && solutions > 10000);
}

/* The sizes reach each encoding of a cardinality. */
static void large_groups_keep_their_bounds(void **state) {
    (void)state;
    static const int groups[][3] = {{12, 3, 7},   {40, 1, 1},   {300, 1, 1},    {40, 2, 38},
                                    {40, 39, 39}, {30, 10, 15}, {700, 300, 400}};
    rc_random random = rc_random_new(1);
    for (size_t i = 0; i < RC_COUNT_OF(groups); i++) {
        int size = groups[i][0];
        rc_chars text = {0};
        append_text(&text, rc_format(pool, "features\n R\n  optional\n   P\n    [%d..%d]\n", groups[i][1],
                                     groups[i][2]));
        for (int child = 0; child < size; child++)
            append_text(&text, rc_format(pool, "     F%d\n", child));
        rc_source source = load(text.items);
        for (int round = 0; round < 48; round++) {
            int wanted = round < 2 ? 0 : groups[i][1 + round % 2] + round % 3 - 1;
            bool *chosen = rc_new(pool, bool, (size_t)size + 2);
            chosen[0] = true;
            chosen[1] = round > 0;
            for (int child = 0, left = wanted; child < size; left -= chosen[2 + child++])
                chosen[2 + child] = (int)rc_random_below(&random, (uint64_t)(size - child)) < left;
            assert_int_equal(accepts(&source, chosen, size + 2),
                             round == 0 || (wanted >= groups[i][1] && wanted <= groups[i][2]));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(random_models_keep_their_meaning),
                                       TEST(large_groups_keep_their_bounds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
