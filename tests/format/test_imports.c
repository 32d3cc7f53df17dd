#include "format/support.h"

#include <sys/stat.h>

#define BRAKES "features\n Brakes\n  alternative\n   Disc {kg 2}\n   \"Rim brake\"\n"
#define BIKE(imports, root) "imports\n " imports "\nfeatures\n Bike\n  optional\n   " root "\n   Bell\n"

static void put(const char *path, const char *text) { write_file(path, text, strlen(text)); }

static void names_have_the_prefix_of_their_import(void **state) {
    (void)state;
    assert_int_equal(mkdir("shop", 0700), 0);
    assert_int_equal(mkdir("shop/my parts", 0700), 0);
    put("shop/my parts/Brakes.uvl", "\xEF\xBB\xBFnamespace other\r\n" BRAKES);
    put("shop/my parts/Wheel.uvl", "imports\n Brakes as b\nfeatures\n Wheel\n  mandatory\n   b.Brakes\n");
    put("shop/bike.uvl",
        "imports\n \"my parts\".Wheel as front\n \"my parts\".Wheel\nfeatures\n Bike\n  mandatory\n"
        "   front.Wheel\n   \"my parts\".Wheel.Wheel {kg 1}\nconstraints\n"
        " front.b.Disc.kg + \"my parts\".Wheel.b.Disc.kg >= 2\n");
    loaded bike = try_to_load("shop/bike.uvl", NULL, 0);
    assert_string_equal(bike.error.message, "");
    assert_string_equal(bike.source.names.items[4].name, "front.b.Rim brake");
    assert_string_equal(bike.source.names.items[7].name, "my parts.Wheel.b.Disc");
    assert_true(count(&bike.source) == 3);
}

static void an_unused_import_is_checked_and_left_out(void **state) {
    (void)state;
    put("Brakes.uvl", BRAKES "constraints\n Disc\n");
    rc_source source = load(BIKE("Brakes", "Light"));
    assert_true(count(&source) == 4);
    assert_contains(source.warnings.items[0], "line 2: the tree does not have the root of \"Brakes\"");
    put("Brakes.uvl", "features\n");
    assert_refused(BIKE("Brakes", "Light"), RECOUNT_ERROR_FORMAT, "Brakes.uvl, line 1: the model has no");
}

static void mistakes_name_the_file(void **state) {
    (void)state;
    put("Brakes.uvl", BRAKES);
    put("Broken.uvl", BRAKES "constraints\n Disk\n");
    put("A.uvl", BIKE("B", "B.Bike"));
    put("B.uvl", BIKE("A", "A.Bike"));
    assert_int_equal(mkfifo("Pipe.uvl", 0600), 0);
    assert_refused(BIKE("Gone", "Gone.X"), RECOUNT_ERROR_FILE,
                   "line 2: cannot import Gone.uvl: No such file");
    assert_refused(BIKE("Pipe", "Pipe.X"), RECOUNT_ERROR_FILE, "Pipe.uvl: it is not a regular file");
    static const char *const cases[][2] = {
        {BIKE("A", "A.Bike"), "B.uvl, line 2: the imports form a cycle: A.uvl -> B.uvl -> A.uvl"},
        {BIKE("Broken", "Broken.Brakes"), "Broken.uvl, line 7: there is no feature \"Broken.Disk\""},
        {BIKE("Brakes", "Brakes.Disc"),
         "line 6: only the root of an imported model can stand in the tree, and that is \"Brakes.Brakes\""},
        {BIKE("Brakes as b", "Brakes.Brakes"), "line 6: there is no import \"Brakes\""},
        {BIKE("Brakes\n Broken as Brakes", "X"), "line 3: another import already has the name"},
        {BIKE("Brakes", "Brakes.Brakes\n   Brakes.Brakes"),
         "line 7: the import \"Brakes\" is in the tree already"},
        {BIKE("\"..\".Brakes", "X"), "in or below the model's folder"},
        {BIKE("\"/Brakes\"", "X"), "in or below the model's folder"},
    };
    for (size_t i = 0; i < RC_COUNT_OF(cases); i++)
        assert_refused(cases[i][0], RECOUNT_ERROR_FORMAT, cases[i][1]);
}

static void imports_that_multiply_are_limited(void **state) {
    (void)state;
    put("m20.uvl", "features\n R\n");
    for (int i = 0; i < 20; i++)
        put(rc_format(pool, "m%d.uvl", i),
            rc_format(pool, "imports\n m%d as a\n m%d as b\nfeatures\n R\n  or\n   a.R\n   b.R\n", i + 1,
                      i + 1));
    loaded many = try_to_load("m0.uvl", NULL, 0);
    assert_error(&many.error, RECOUNT_ERROR_LIMIT, "10000 imports");
}

static const void *give_brakes(void *asked, const char *path, size_t *size) {
    *(const char **)asked = rc_format(pool, "%s", path);
    *size = strlen(BRAKES "constraints\n Disc &\n Disc\n");
    return BRAKES "constraints\n Disc &\n Disc\n";
}

static void an_outline_puts_what_is_imported_at_its_import(void **state) {
    (void)state;
    const char *text = BIKE("a.b as c", "c.Brakes"), *asked = NULL;
    rc_outline outline = {0};
    rc_read_outline(
        pool,
        (rc_input){"x/bike.uvl", true, text, strlen(text), .importer = &(rc_importer){give_brakes, &asked}},
        &outline);
    assert_string_equal(asked, "x/a/b.uvl");
    assert_int_equal(outline.problems.items[0].span.line, 2);
    assert_contains(outline.problems.items[0].message, "x/a/b.uvl, line 7: expected a feature");
    assert_true(rc_last(outline.constraints).imported && rc_last(outline.constraints).span.line == 2);
    assert_true(!outline.variables.items[1].imported && outline.variables.items[1].span.line == 6);
    assert_string_equal(outline.variables.items[3].imported, "c.\"Rim brake\"");
    assert_memory_equal(outline.parents.items, ((int32_t[]){0, 1, 2, 2, 1}), 5 * sizeof(int32_t));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(names_have_the_prefix_of_their_import),
        TEST(an_unused_import_is_checked_and_left_out),
        TEST(mistakes_name_the_file),
        TEST(imports_that_multiply_are_limited),
        TEST(an_outline_puts_what_is_imported_at_its_import),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
