#include "base/limits.h"
#include "format/support.h"

#define ABC "features\n\tR\n\t\toptional\n\t\t\tA\n\t\t\tB\n\t\t\tC\n"
#define RULES ABC "constraints\n\t"
#define TYPED ABC "\t\t\tInteger I {kg 1}\n\t\t\tInteger J\n\t\t\tReal X\n\t\t\tString S\nconstraints\n\t"

static void the_grammar_is_followed(void **state) {
    (void)state;
    assert_count("features\n R", 1);
    assert_count(RULES, 8);
    assert_count(RULES "A | B & C", 5);
    assert_count(RULES "!A & B", 2);
    assert_count(RULES "A => B | C", 7);
    assert_count(RULES "A => B => C", 5);
    assert_count(RULES "A <=> B => C", 4);
    assert_count(RULES "!!A & (B\n| /* or\n */ \"C\") // why\n\n\t!B\n", 1);
    assert_count("// about\nnamespace a.\"b c\"\ninclude\n  Boolean.group-cardinality\n  Arithmetic.*\n" ABC,
                 8);
    assert_count("features\n R {abstract, a true, b -1.5, c 'x // y', d \"x.y\", e [1, {f .5}],\ng {}}\n"
                 "  or\n   A {constraint A => B}\n/* */\n   Boolean B {constraints [B => A, R]}\n",
                 1);
    assert_count(ABC "\t\t\tD {v 1.20.3, w [1.2.3.4, {x .1.2}]}\nconstraints\n\tD.v == '1.20.3'", 8);
    assert_count("FEATURES\r\n\u00A0R\r\n\u00A0\u00A0Alternative "
                 "\r\n\t\u8ECA\r\n\t_b\r\n\tFeatures\r\nConstraints\r\n!\u8ECA",
                 2);
}

static void arithmetic_is_exact_and_binds_as_usual(void **state) {
    (void)state;
    static const char *const truths[] = {
        "0.1 + .2 == 0.3", "2 + 3 * 4 == 14", "8 - 2 - 1 == 5", "8 / 2 / 2 * 3 == 6", "5 -1*2 == 3",
        "2 - -1 == 3",     "-(1 + 1) == -2",  "!1 > 2",         "!(1 / 0 != 1)",      "1 < 2 & 2 <= 2"};
    for (size_t i = 0; i < RC_COUNT_OF(truths); i++)
        assert_count(rc_format(pool, RULES "%s", truths[i]), 8);
    assert_count(rc_format(pool, RULES "%s1 == 9001", repeated("1 + ", 9000)), 8);
    assert_refused(rc_format(pool, RULES "%s1 > 0", repeated("99 * ", 9000)), RECOUNT_ERROR_LIMIT, "bits");
}

static void clones_are_named_by_their_numbers(void **state) {
    (void)state;
    rc_source source = load("features\n A cardinality [2]\n  optional\n   B cardinality [1]\n");
    static const char *const names[] = {"A", "A[1]", "B[1]", "B[1][1]", "A[2]", "B[2]", "B[2][1]"};
    assert_int_equal(source.names.size, RC_COUNT_OF(names));
    for (size_t i = 0; i < RC_COUNT_OF(names); i++)
        assert_string_equal(source.names.items[i].name, names[i]);
    assert_refused("features\n A cardinality [99999]\n  or\n   B cardinality [99999]\n", RECOUNT_ERROR_LIMIT,
                   "cloned features");
}

static void a_tree_that_depends_on_the_width_of_a_tab_gets_one_warning(void **state) {
    (void)state;
    rc_source mixed =
        load("features\n    R\n        optional\n            A\n\t\toptional\n\t\t\tB\n\t\t\tC\n");
    assert_int_equal(mixed.warnings.size, 1);
    assert_contains(mixed.warnings.items[0], "line 5: tabs and spaces are mixed");
    assert_int_equal(load("features\n\tR\n\t  or\n\t    A\n\t  or\n\t  \tB\n").warnings.size, 0);
}

static void names_become_variables_in_order(void **state) {
    (void)state;
    rc_source source = load("features\n \"My car\"\n  or\n   Gr\u00F6\u00DFe\n   \"or\"\n");
    assert_int_equal(source.names.size, 3);
    assert_string_equal(source.names.items[0].name, "My car");
    assert_string_equal(source.names.items[1].name, "Gr\u00F6\u00DFe");
    assert_int_equal(source.names.items[2].variable, 3);
}

static void what_cannot_be_counted_is_refused_by_name_and_line(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {ABC "\t\t\tD cardinality [1..*]\n", "line 7: a feature cardinality without an upper bound"},
        {TYPED "I * J > 3", "line 12: a product of the values"},
        {TYPED "6 / I > 3", "line 12: a division by the value"},
        {TYPED "I + J > 3", "line 12: arithmetic between the values"},
        {TYPED "I < J + 1", "line 12: arithmetic between the values"},
        {TYPED "I < X", "line 12: arithmetic between the values"},
        {TYPED "S < 'a'", "line 12: an order of strings"},
    };
    for (size_t i = 0; i < RC_COUNT_OF(cases); i++)
        assert_refused(cases[i][0], RECOUNT_ERROR_UNSUPPORTED, cases[i][1]);
}

static void mistakes_are_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"namespace n\n", "no \"features\""},
        {ABC "\t\t\tA\n", "line 7: the feature \"A\" is already declared on line 4"},
        {ABC "\tS\n", "line 7: a model has one root"},
        {ABC "\t\t\t\tD\n", "line 7: expected a group"},
        {ABC "\t\t\tor\n", "line 7: expected a feature"},
        {ABC "\t\t  D\n", "line 7: the indentation"},
        {ABC "\t\tor\n", "line 7: this group has no features"},
        {ABC "\t\t[1..x]\n\t\t\tD\n", "line 7: expected a number"},
        {ABC "\t\t\tRear light\n", "double quotes"},
        {ABC "\t\t\t\"D\n", "line 7: this quote is not closed"},
        {ABC "/* rest\n", "line 7: this comment is not closed"},
        {RULES "A => D", "line 8: there is no feature \"D\""},
        {"features\n Engine\nconstraints\n Enigne", "did you mean \"Engine\"?"},
        {"features\n St\u00E4hl\nconstraints\n Sta\u0308hl", "NFC"},
        {"features\n Sta\u0308hlerner\nconstraints\n St\u00E4hlerner", "NFC"},
        {RULES "A -> B", "line 8: expected one of the operators"},
        {ABC "\t\t\tWi-Fi\n", "line 7: the name Wi-Fi needs quotes"},
        {ABC "\t\t\t5G\n", "line 7: the name 5G needs quotes"},
        {RULES "A => Wi-Fi", "line 8: the name Wi-Fi needs quotes"},
        {RULES "!(5G | A)", "line 8: the name 5G needs quotes"},
        {RULES "A-B & C", "line 8: the name A-B needs quotes"},
        {ABC "\t\t\t\"C++\"\n\t\t\t\"D++\"\nconstraints\n\tD++ => A", "the name D++ needs quotes"},
        {ABC "\t\t\t\"C++\"\nconstraints\n\tC++ => A", "the name C++ needs quotes"},
        {RULES "A + B", "\"A + B\" is no condition"},
        {RULES "A == B", "the feature \"A\" has no value"},
        {RULES "(A | B) + 1 > 0", "where a number or a string is needed"},
        {RULES "A.kg > 0", "has no attribute \"kg\""},
        {RULES "sum(kg) > 0", "no feature has an attribute \"kg\""},
        {RULES "atmost(1, A, B)", "there is no function \"atmost\""},
        {TYPED "I.kg", "the attribute \"I.kg\" is no condition"},
        {TYPED "S == 3", "\"3\" is a number where a string is needed"},
        {TYPED "I == 'a'", "is a string where a number is needed"},
        {ABC "\t\t\tD cardinality [3..1]\n", "the lower bound is above"},
        {ABC "\t\t\tD cardinality [2]\n\t\t\t\"D[2]\"\n", "line 8: a clone needs the name \"D[2]\""},
        {RULES "A &", "before the end of the line"},
        {RULES "(A | B\n\tC", "line 8: this \"(\" is still open on line 9"},
    };
    for (size_t i = 0; i < RC_COUNT_OF(cases); i++)
        assert_refused(cases[i][0], RECOUNT_ERROR_FORMAT, cases[i][1]);
}

static const char *nested(const char *opening, size_t depth) {
    return rc_format(pool, RULES "%sA%s", repeated(opening, depth), repeated(")", depth));
}

static void nesting_is_limited_and_sizes_stay_linear(void **state) {
    (void)state;
    assert_count(nested("(", RC_MAX_NESTING), 4);
    assert_count(rc_format(pool, RULES "%sA", repeated("!", 100000)), 4);
    assert_refused(nested("(", RC_MAX_NESTING + 1), RECOUNT_ERROR_LIMIT, "nesting");
    assert_refused(rc_format(pool, RULES "%sA", repeated("A <=> ", 100000)), RECOUNT_ERROR_LIMIT, "nesting");
    assert_refused(rc_format(pool, "features\n R {a %s", repeated("[", 100000)), RECOUNT_ERROR_LIMIT,
                   "nesting");
    assert_true(load(nested("A <=> B => C | B & !(", RC_MAX_NESTING)).clauses.size < 100 * RC_MAX_NESTING);
    assert_true(load(rc_format(pool, RULES "%sA", repeated("A & B | ", 10000))).clauses.size < 100 * 10000);
    rc_chars deep = {0};
    append_text(&deep, "features\n");
    for (int i = 0; i <= RC_MAX_NESTING + 1; i++)
        append_text(&deep, rc_format(pool, "%*sF%d\n%*sor\n", 2 * i + 1, "", i, 2 * i + 2, ""));
    assert_refused(deep.items, RECOUNT_ERROR_LIMIT, "nesting");
}

static void a_new_constraint_changes_no_other_clause(void **state) {
    (void)state;
    const char *text = RULES "A <=> B <=> C <=> A <=> B <=> R <=> C <=> A <=> B\n";
    rc_source before = load(text);
    rc_source after = load(rc_format(pool, "%s\tC <=> B <=> A <=> B <=> C <=> R <=> B <=> A <=> C\n", text));
    assert_true(before.helpers.size > 0 && after.variables > before.variables);
    assert_memory_equal(before.clauses.items, after.clauses.items, before.clauses.size * sizeof(int32_t));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_grammar_is_followed),
        TEST(arithmetic_is_exact_and_binds_as_usual),
        TEST(clones_are_named_by_their_numbers),
        TEST(a_tree_that_depends_on_the_width_of_a_tab_gets_one_warning),
        TEST(names_become_variables_in_order),
        TEST(what_cannot_be_counted_is_refused_by_name_and_line),
        TEST(mistakes_are_named),
        TEST(nesting_is_limited_and_sizes_stay_linear),
        TEST(a_new_constraint_changes_no_other_clause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
