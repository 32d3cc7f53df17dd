#include "base/text.h"
#include "format/support.h"

#include <iconv.h>

static const char sample[] = "c Gr\u00F6\u00DFe \u8ECA \U0001F697\np cnf 1 0\n";
static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};

static rc_chars encode(const char *text, const char *encoding) {
    size_t left = strlen(text);
    size_t room = 4 * left;
    rc_chars bytes = {rc_new(pool, char, room), 0, room};
    char *in = rc_duplicate_text(pool, text, left);
    char *out = bytes.items;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
    iconv_close(converter);
    bytes.size = bytes.capacity - room;
    return bytes;
}

static void every_encoding_gives_the_same_text(void **state) {
    (void)state;
    for (size_t i = 0; i < 2 * RC_COUNT_OF(encodings); i++) {
        rc_chars bytes = encode(rc_format(pool, "%s%s", i % 2 ? "\uFEFF" : "", sample), encodings[i / 2]);
        rc_text_stream stream = {0};
        rc_chars streamed = {0};
        for (size_t at = 0; at < bytes.size; at++)
            rc_text_stream_feed(pool, &stream, bytes.items + at, 1, &streamed);
        assert_false(rc_text_mend(pool, &streamed));
        assert_string_equal(streamed.items, sample);
        assert_false(rc_text_decode(pool, "input", &bytes));
        assert_string_equal(bytes.items, sample);
    }
}

static void a_stream_holds_back_no_short_line(void **state) {
    (void)state;
    rc_text_stream stream = {0};
    rc_chars text = {0};
    rc_text_stream_feed(pool, &stream, "q\n", 2, &text);
    assert_int_equal(text.size, 2);
}

static void other_bytes_are_windows_1252(void **state) {
    (void)state;
    const char *expected = "\u20AC \u201Cmod\u00E8le\u201D \u0178\u00FF";
    rc_chars bytes = encode(expected, "CP1252");
    assert_true(rc_text_decode(pool, "input", &bytes));
    assert_string_equal(bytes.items, expected);
}

static void line_ends_are_unified(void **state) {
    (void)state;
    rc_chars text = {0};
    append_text(&text, "a\r\nb\rc\n\r\nd\r\x1A");
    rc_text_decode(pool, "input", &text);
    assert_string_equal(text.items, "a\nb\nc\n\nd\n");
}

static void damage_is_named(void **state) {
    (void)state;
    rc_chars wide = encode(sample, "UTF-16LE");
    loaded cut = try_to_load("input", wide.items, wide.size - 1);
    assert_error(&cut.error, RECOUNT_ERROR_FORMAT, "line 2: the UTF-16 text is damaged");
    loaded zeros = try_to_load("input", "p cnf 2 2\n1 0\n\0\0\0\0", 18);
    assert_error(&zeros.error, RECOUNT_ERROR_FORMAT, "line 3: a zero byte");
}

static void utf8_is_strict(void **state) {
    (void)state;
    for (uint32_t code = 0; code < 0x110010; code++) {
        char bytes[RC_UTF8_MAX];
        uint32_t back = 0;
        size_t size = rc_utf8_write(code, bytes);
        bool is_character = code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
        assert_int_equal(rc_utf8_read(bytes, size, &back), is_character ? size : 0);
        assert_int_equal(back, is_character ? code : 0);
        assert_int_equal(rc_utf8_read(bytes, size - 1, NULL), 0);
    }
    assert_false(rc_utf8_is_valid("\xC0\x80", 2));
    assert_false(rc_utf8_is_valid("\xFF", 1));
    assert_int_equal(rc_utf8_prefix("a\u8ECA", 4, 3), 1);
    assert_int_equal(rc_text_trim("a\u00A0\t\u3000", 7), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_encoding_gives_the_same_text),
        TEST(a_stream_holds_back_no_short_line),
        TEST(other_bytes_are_windows_1252),
        TEST(line_ends_are_unified),
        TEST(damage_is_named),
        TEST(utf8_is_strict),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
