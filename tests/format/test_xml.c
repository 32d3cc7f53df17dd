#include "base/limits.h"
#include "format/support.h"

#define TREE "<struct>\n<and name='R'><feature name='A &amp; a'/><feature name=\"B\"/></and>\n</struct>\n"
#define MODEL(inside) "<featureModel>\n" inside "</featureModel>\n"
#define RULE(inside) MODEL(TREE "<constraints><rule>" inside "</rule></constraints>\n")
#define SXFM(tree, clauses) \
    "<feature_model name='x'>\n<feature_tree>\n:r Root (r)\n" tree \
    "</feature_tree>\n<constraints>\n" clauses "</constraints>\n</feature_model>\n"

static void featureide_is_read_as_featureide_does(void **state) {
    (void)state;
    assert_count(
        "\n <?xml version='1.0' encoding='UTF-16'?><!DOCTYPE featureModel><!-- c -->" MODEL(TREE) "\n\u00A0",
        4);
    assert_count(
        RULE("<description>d</description><imp><var>\n A &#38; a </var><var><![CDATA[B]]></var></imp>"), 3);
    assert_count(
        MODEL("<struct><alt name='R'><feature mandatory='true' name='A'/><feature mandatory='true' name='B'/>"
              "</alt></struct><featureOrder><feature name='A'/></featureOrder>"),
        2);
    assert_count(MODEL("<struct><or name='R'><graphics key='k'/><feature name='A'/></or></struct>"), 1);
    assert_count(
        MODEL("<struct><and name='R'><or name='A'/><feature hidden='true' name='B'/></and></struct>"), 4);
}

static void sxfm_names_are_made_unique(void **state) {
    (void)state;
    rc_source source = load(SXFM(
        "\t:o Seat (front) (a)\n\t:o Seat (front)(b)\n\t:g [0,1]\n\t\t: Oak or ash (c)\n\t\t: Pine wood\n",
        "c1:~a OR  b\n~ Pine wood\n"));
    assert_string_equal(source.names.items[1].name, "Seat (front)");
    assert_string_equal(source.names.items[2].name, "Seat (front) (b)");
    assert_true(count(&source) == 6);
    assert_contains(load(SXFM("    :o A\n\t:o B\n", "")).warnings.items[0], "line 5: tabs and spaces");
}

static void mistakes_are_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"<project/>", "line 1: <project> is no feature model"},
        {MODEL(""), "no root feature"},
        {MODEL("<struct>\n<and name='R'>\n</struct>"),
         "line 4: malformed XML: the <and> of line 3 is not closed"},
        {"<featureModel>\n<struct>", "the <struct> of line 2 is not closed"},
        {MODEL("<struct><feature name='a&b;'/></struct>"), "line 2: malformed XML: undefined entity"},
        {MODEL("<struct><feature/></struct>"), "line 2: this feature has no name"},
        {MODEL("<struct><and name='R'><or name='A' mandatory='yes'/></and></struct>"), "not \"yes\""},
        {MODEL("<struct><and name='R'>\n<or name='R'/></and></struct>"),
         "line 3: the feature \"R\" is already declared on line 2"},
        {MODEL(TREE TREE), "line 6: a model has one root"},
        {RULE("<var>C</var>"), "line 5: there is no feature \"C\""},
        {RULE("<var/>"), "holds the name of a feature"},
        {RULE("<imp><var>B</var></imp>"), "<imp> takes two operands, but has 1"},
        {RULE("<var>B</var><var>R</var>"), "<rule> takes one operand"},
        {RULE("<disj/>"), "<disj> takes one operand or more"},
        {SXFM("\t:x A\n", ""), "line 4: expected a line that starts with"},
        {SXFM("\t: A\n", ""), "below a feature"},
        {SXFM(":o A\n", ""), "one root"},
        {SXFM("\t:g [1,x]\n\t\t: A\n", ""), "a cardinality"},
        {SXFM("\t:g [1,1]\n\t\t:o A\n", ""), "below a group"},
        {SXFM("\t:g [1,1]\n", ""), "line 4: this group has no features"},
        {SXFM("\t:o A (r)\n", ""), "the id \"r\" is already that of the feature on line 3"},
        {SXFM("", "c1: r or Root\n"), "line 6: no feature has the id \"Root\""},
        {SXFM("", "c1:\n"), "expected ids"},
    };
    for (size_t i = 0; i < RC_COUNT_OF(cases); i++)
        assert_refused(cases[i][0], RECOUNT_ERROR_FORMAT, cases[i][1]);
}

static void what_might_change_the_count_is_refused(void **state) {
    (void)state;
    write_file("name.txt", "B", 1);
    static const char *const cases[][2] = {
        {"<!DOCTYPE featureModel [<!ENTITY e SYSTEM 'name.txt'>]>" RULE("<var>&e;</var>"), "line 1: a DTD"},
        {"<!DOCTYPE featureModel [<!ENTITY e 'B'>]>" RULE("<var>&e;</var>"), "a DTD"},
        {"<!DOCTYPE featureModel SYSTEM 'name.txt'>" MODEL(TREE), "a DTD"},
        {RULE("<xor><var>B</var></xor>"), "line 5: <xor> is not supported in <rule>"},
        {MODEL(TREE "<constraint/>"), "<constraint> is not supported in <featureModel>"},
        {MODEL("<struct><and name='R'><unknown name='A'/></and></struct>"),
         "<unknown> is not supported in <and>"},
    };
    for (size_t i = 0; i < RC_COUNT_OF(cases); i++)
        assert_refused(cases[i][0], RECOUNT_ERROR_UNSUPPORTED, cases[i][1]);
}

static const char *negated(size_t times) {
    return rc_format(pool, RULE("%s<var>B</var>%s"), repeated("<not>", times), repeated("</not>", times));
}

static void nesting_is_limited(void **state) {
    (void)state;
    assert_count(negated(RC_MAX_NESTING), 2);
    assert_refused(negated(100000), RECOUNT_ERROR_LIMIT, "nesting");
}

static void an_outline_has_the_places_of_names(void **state) {
    (void)state;
    const char *text = RULE("<var> A &amp; a</var>");
    rc_outline outline = {0};
    rc_read_outline(pool, (rc_input){"m", true, text, .size = strlen(text)}, &outline);
    assert_string_equal(outline.format, "featureide");
    assert_memory_equal(&outline.variables.items[1].span, (&(rc_span){3, 29, 3, 38}), sizeof(rc_span));
    assert_memory_equal(&outline.variables.items[3].span, (&(rc_span){5, 25, 5, 34}), sizeof(rc_span));
    assert_memory_equal(&rc_last(outline.constraints).span, (&(rc_span){5, 13, 5, 47}), sizeof(rc_span));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(featureide_is_read_as_featureide_does),
        TEST(sxfm_names_are_made_unique),
        TEST(mistakes_are_named),
        TEST(what_might_change_the_count_is_refused),
        TEST(nesting_is_limited),
        TEST(an_outline_has_the_places_of_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
