#include "proto/server/lines.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static void assert_lines(const char *input, size_t size, size_t chunk, const char *expected) {
    rc_pool *pool = rc_pool_root();
    rc_lines lines = {0};
    rc_chars seen = {0};
    for (size_t at = 0, step = chunk; step > 0; at += step) {
        step = RC_MIN(chunk, size - at);
        size_t whole = rc_lines_feed(pool, &lines, input + at, step);
        rc_append(pool, seen, lines.text.items, whole);
        assert_true(whole == 0 || rc_last(seen) == '\n');
        rc_lines_drop(&lines, whole);
    }
    rc_push(pool, seen, '\0');
    assert_string_equal(seen.items, expected);
    rc_pool_free(pool);
}

static void lines_do_not_depend_on_where_chunks_end(void **state) {
    (void)state;
    static const char mixed[] = "\xEF\xBB\xBFone\r\n\r\ntwo\rthree\n\r\n\nlast";
    static const char wide[] = "\xFF\xFEx\0\r\0\n\0\xE9\0\r\0";
    for (size_t chunk = 1; chunk < sizeof mixed; chunk++) {
        assert_lines(mixed, sizeof mixed - 1, chunk, "one\n\ntwo\nthree\n\n\nlast\n");
        assert_lines(wide, sizeof wide - 1, chunk, "x\né\n");
        assert_lines("", 0, chunk, "");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(lines_do_not_depend_on_where_chunks_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
