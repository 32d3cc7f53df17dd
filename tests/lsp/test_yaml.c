#include "base/error.h"
#include "base/limits.h"
#include "base/yaml.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

typedef struct reading {
    rc_pool *pool;
    const char *text;
    size_t size;
    const char *const *known;
    const rc_yaml *root;
    rc_error error;
} reading;

static int set_up(void **state) {
    rc_pool *pool = rc_pool_root();
    *state = rc_duplicate(pool, &(reading){.pool = pool}, 1, sizeof(reading));
    return 0;
}

static int tear_down(void **state) {
    rc_pool_free(((reading *)*state)->pool);
    return 0;
}

static void read_text(void *context) {
    reading *r = context;
    r->root = rc_yaml_read(r->pool, "f.yaml", r->text, r->size);
    if (r->known)
        rc_yaml_check_keys(r->root, "the file", r->known);
}

static recount_status status_of(reading *r, const char *text) {
    r->text = text;
    r->size = strlen(text);
    return rc_protect(read_text, r, &r->error);
}

static void refuses(reading *r, const char *text, const char *start) {
    assert_int_equal(status_of(r, text), RECOUNT_ERROR_FORMAT);
    r->error.message[strlen(start)] = '\0';
    assert_string_equal(r->error.message, start);
}

static void nodes_know_their_place(void **state) {
    reading *r = *state;
    assert_int_equal(status_of(r, "# note\nname: Größe\nlist:\n  - 1\n  - \"null\"\n  - ~\n"), RECOUNT_OK);
    assert_string_equal(rc_yaml_field(r->root, "name")->text, "Größe");
    assert_null(rc_yaml_field(r->root, "other"));
    const rc_yaml *list = rc_yaml_field(r->root, "list");
    assert_int_equal(list->items.size, 3);
    assert_int_equal(list->items.items[1]->kind, RC_YAML_SCALAR);
    assert_int_equal(list->items.items[1]->line, 5);
    assert_int_equal(list->items.items[1]->column, 5);
    assert_int_equal(list->items.items[2]->kind, RC_YAML_NULL);
    assert_int_equal(status_of(r, "# nothing\n"), RECOUNT_OK);
    assert_int_equal(r->root->kind, RC_YAML_NULL);
}

static void every_encoding_gives_the_same(void **state) {
    reading *r = *state;
    static const char utf16[] = "\xFF\xFEk\0:\0 \0\xE4\0\r\0\n\0";
    const char *texts[] = {"\xEF\xBB\xBFk: \xC3\xA4\r\n", "k: \xE4\r", utf16};
    for (size_t i = 0; i < RC_COUNT_OF(texts); i++) {
        r->text = texts[i];
        r->size = texts[i] == utf16 ? sizeof utf16 - 1 : strlen(texts[i]);
        assert_int_equal(rc_protect(read_text, r, &r->error), RECOUNT_OK);
        assert_string_equal(rc_yaml_field(r->root, "k")->text, "ä");
    }
}

static void own_keys_win_over_merged_ones(void **state) {
    reading *r = *state;
    assert_int_equal(status_of(r, "a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}\n"), RECOUNT_OK);
    assert_string_equal(rc_yaml_field(rc_yaml_field(r->root, "b"), "x")->text, "1");
    assert_string_equal(rc_yaml_field(rc_yaml_field(r->root, "b"), "y")->text, "3");
}

static void mistakes_name_place_and_cause(void **state) {
    reading *r = *state;
    refuses(r, "a: 1\na: 2\n", "f.yaml:2:1: the key \"a\" comes twice");
    refuses(r, "a:\n\tb: 2\n", "f.yaml:2:1: YAML is indented with spaces");
    refuses(r, "a: [1\n", "f.yaml:2:1: did not find expected");
    refuses(r, "a: &a [*a]\n", "f.yaml:1:8: no finished node");
    refuses(r, "a: 1\n---\nb: 2\n", "f.yaml:2:1: a second document");
    r->known = (const char *const[]){"epsilon", "delta", NULL};
    refuses(r, "delta: 1\nepsilno: 2\n",
            "f.yaml:2:1: unknown key \"epsilno\" in the file; did you mean \"epsilon\"?");
    refuses(r, "colour: 2\n", "f.yaml:1:1: unknown key \"colour\" in the file; the keys are epsilon, delta");
    refuses(r, "epsilon=1\n", "f.yaml:1:1: the file must be a map");
}

static char *nested(rc_pool *pool, size_t depth, const char *inside) {
    char *open = memset(rc_new(pool, char, depth + 1), '[', depth);
    char *close = memset(rc_new(pool, char, depth + 1), ']', depth);
    return rc_format(pool, "%s%s%s", open, inside, close);
}

static void nesting_is_limited_also_through_aliases(void **state) {
    reading *r = *state;
    assert_int_equal(status_of(r, nested(r->pool, RC_MAX_NESTING, "x")), RECOUNT_OK);
    assert_int_equal(status_of(r, nested(r->pool, RC_MAX_NESTING + 1, "x")), RECOUNT_ERROR_LIMIT);
    const char *text = rc_format(r->pool, "a: &a %s\nb: %s\n", nested(r->pool, RC_MAX_NESTING / 2, "x"),
                                 nested(r->pool, RC_MAX_NESTING / 2, "*a"));
    assert_int_equal(status_of(r, text), RECOUNT_ERROR_LIMIT);
}

static void aliases_count_as_written_out(void **state) {
    reading *r = *state;
    const char *text = "n0: &n0 x\n";
    for (int level = 1; level <= 14; level++) {
        text = rc_format(r->pool, "%sn%d: &n%d [*n%d, *n%d]\n", text, level, level, level - 1, level - 1);
        /* Level k stands for 2^(k+1) - 2 aliases. */
        long total = (4L << level) - 4 - 2L * level;
        assert_int_equal(status_of(r, text), total > RC_MAX_YAML_ALIASES ? RECOUNT_ERROR_LIMIT : RECOUNT_OK);
    }
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
    const struct CMUnitTest tests[] = {TEST(nodes_know_their_place),
                                       TEST(every_encoding_gives_the_same),
                                       TEST(own_keys_win_over_merged_ones),
                                       TEST(mistakes_name_place_and_cause),
                                       TEST(nesting_is_limited_also_through_aliases),
                                       TEST(aliases_count_as_written_out)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
