#include "format/support.h"

static rc_outline outline_of(const char *label, const char *text) {
    rc_outline outline = {0};
    rc_read_outline(pool, (rc_input){label, true, text, .size = strlen(text)}, &outline);
    return outline;
}

static const char *show(rc_span span) {
    return rc_format(pool, "%u:%u-%u:%u", span.line, span.column, span.end_line, span.end_column);
}

/* One line for each part of the outline. */
static const char *describe(const char *text) {
    rc_outline outline = outline_of("input", text);
    rc_chars all = {0};
    append_text(&all, rc_format(pool, "%s %s\n", outline.format, show(outline.header)));
    for (size_t i = 0; i < outline.constraints.size; i++) {
        rc_outline_constraint part = outline.constraints.items[i];
        append_text(&all, rc_format(pool, "%s %s", part.kind, show(part.span)));
        for (size_t j = 0; j < part.size; j++)
            append_text(&all, rc_format(pool, " %d", part.literals[j]));
        append_text(&all, "\n");
    }
    for (size_t i = 0; i < outline.variables.size; i++) {
        rc_outline_variable part = outline.variables.items[i];
        append_text(&all, rc_format(pool, "%s %s %s %d/%u\n", part.declaration ? "declared" : "used",
                                    show(part.span), part.name, part.variable, part.width));
    }
    for (size_t i = 0; i < outline.problems.size; i++) {
        rc_outline_problem part = outline.problems.items[i];
        append_text(&all, rc_format(pool, "%s %s\n", part.error ? "error" : "warning", show(part.span)));
    }
    return all.items;
}

static void dimacs_goes_on_after_mistakes(void **state) {
    (void)state;
    assert_string_equal(describe("\uFEFFc 1 \u00E9\r\np cnf 3 4\r1 0 -2\n3 0\n1 q 0\nx1 2 0\n2 ? 0\n4 0"),
                        "dimacs 2:0-2:9\nclause 3:0-3:3 1 0\nclause 3:4-4:3 -2 3 0\nxor 6:0-6:6 1 2 0\n"
                        "clause 8:0-8:3 4 0\ndeclared 1:4-1:6 \u00E9 1/1\n"
                        "error 5:2-5:3\nerror 7:2-7:3\nwarning 8:0-8:1\n");
}

static void uvl_goes_on_after_mistakes(void **state) {
    (void)state;
    assert_string_equal(
        describe("features\n R\n  or\n   \"a b\" {x\n   C\n  opt\n   D\n"
                 "constraints\n C =>\n (C | D\n C => !R // why\n E\n"),
        "uvl 2:1-2:2\ntree 2:1-2:2 1 0\ntree 3:2-3:4 -2 1 0 -3 1 0 2 3 -1 0\n"
        "constraint 11:1-11:8 -3 -1 0\n"
        "declared 2:1-2:2 R 1/1\ndeclared 4:3-4:8 a b 2/1\ndeclared 5:3-5:4 C 3/1\n"
        "declared 7:3-7:4 D 4/1\nused 9:1-9:2 C 3/1\nused 10:2-10:3 C 3/1\nused 10:6-10:7 D 4/1\n"
        "used 11:1-11:2 C 3/1\nused 11:7-11:8 R 1/1\n"
        "error 4:9-4:10\nerror 6:2-6:5\nerror 9:5-9:5\nerror 10:1-10:2\nerror 12:1-12:2\n");
}

static void smtlib_has_assertions_and_constants(void **state) {
    (void)state;
    assert_string_equal(
        describe("; about\n(set-logic QF_BV)\n(declare-const x (_ BitVec 2))\n"
                 "(assert (let ((x (bvnot x)))\n (= x #b01)))\n"),
        "smtlib 2:0-2:17\nassert 4:0-5:13 -1 0 2 0\ndeclared 3:15-3:16 x 1/2\nused 4:24-4:25 x 1/2\n");
}

static void smtlib_goes_on_after_mistakes(void **state) {
    (void)state;
    assert_string_equal(
        describe("(declare-const p Bool)\n(assert (not p\n(assert (or q true))\n(assert (not r))\n"),
        "smtlib 1:0-1:22\ndeclared 1:15-1:16 p 1/1\nerror 2:0-2:14\nerror 3:12-3:13\nerror 4:13-4:14\n");
}

static void a_new_document_goes_by_its_name(void **state) {
    (void)state;
    rc_outline empty = outline_of("new.uvl", "");
    assert_string_equal(empty.format, "uvl");
    assert_int_equal(empty.problems.size, 1);
    assert_string_equal(empty.problems.items[0].message, "the file is empty");
    assert_string_equal(outline_of("new.uvl", "feat").format, "uvl");
    assert_string_equal(outline_of("new.uvl", "p cnf 1 0").format, "dimacs");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(dimacs_goes_on_after_mistakes),       TEST(uvl_goes_on_after_mistakes),
        TEST(smtlib_has_assertions_and_constants), TEST(smtlib_goes_on_after_mistakes),
        TEST(a_new_document_goes_by_its_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
