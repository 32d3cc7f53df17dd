/* Reading in small pieces gives what reading in one piece gives, to the last word of every message. */
#include "base/random.h"
#include "base/text.h"
#include "format/support.h"

typedef struct attempt {
    rc_input input;
    loaded result;
} attempt;

static void read_attempt(void *context) {
    attempt *job = context;
    rc_read_input(pool, job->input, &job->result.source);
}

static void describe_numbers(rc_chars *text, const rc_i32s *numbers) {
    for (size_t i = 0; i < numbers->size; i++)
        append_text(text, rc_format(pool, "%d ", numbers->items[i]));
    append_text(text, "\n");
}

static void describe_source(rc_chars *text, const rc_source *source) {
    append_text(text,
                rc_format(pool, "%d %d %d %d %g\n", source->variables, source->dnf, source->has_projection,
                          source->task, source->factor ? mpq_get_d(source->factor) : -1));
    describe_numbers(text, &source->clauses);
    describe_numbers(text, &source->xors);
    for (size_t i = 0; i < source->projection.size; i++)
        append_text(text, rc_format(pool, "%d..%d ", (int)source->projection.items[i].first,
                                    (int)source->projection.items[i].end));
    for (size_t i = 0; i < source->names.size; i++)
        append_text(text,
                    rc_format(pool, "%d=%s\n", source->names.items[i].variable, source->names.items[i].name));
    for (size_t i = 0; i < source->weights.size; i++)
        append_text(text, rc_format(pool, "%d:%g\n", source->weights.items[i].literal,
                                    mpq_get_d(source->weights.items[i].weight)));
    for (size_t i = 0; i < source->warnings.size; i++)
        append_text(text, source->warnings.items[i]);
}

static const char *outcome(const rc_chars *bytes, size_t piece_size) {
    attempt job = {.input = {"input", true, bytes->items, bytes->size, .piece_size = piece_size}};
    if (rc_protect(read_attempt, &job, &job.result.error) != RECOUNT_OK)
        return rc_format(pool, "error %s", job.result.error.message);
    rc_chars text = {0};
    describe_source(&text, &job.result.source);
    return text.items;
}

/* Returns what all sizes of piece give. */
static const char *assert_pieces_do_not_matter(const rc_chars *bytes) {
    const char *whole = outcome(bytes, bytes->size + RC_TEXT_LEAST_PIECE);
    for (size_t size = RC_TEXT_LEAST_PIECE; size < RC_TEXT_LEAST_PIECE + 40; size += 1 + size / 24 * 5)
        assert_string_equal(outcome(bytes, size), whole);
    return whole;
}

static void put_unit(rc_chars *bytes, uint32_t code, size_t unit, bool big_endian) {
    for (size_t i = 0; i < unit; i++)
        rc_push(pool, *bytes, (char)(code >> 8 * (big_endian ? unit - 1 - i : i)));
}

static rc_chars widened(const rc_chars *text, size_t unit, bool big_endian) {
    rc_chars bytes = {0};
    put_unit(&bytes, 0xFEFF, unit, big_endian);
    for (size_t at = 0; at < text->size;) {
        uint32_t code = '?';
        size_t size = rc_utf8_read(text->items + at, text->size - at, &code);
        at += RC_MAX(size, 1);
        if (unit == 2 && code > 0xFFFF) {
            put_unit(&bytes, 0xD800 + ((code - 0x10000) >> 10), unit, big_endian);
            code = 0xDC00 + (code & 0x3FF);
        }
        put_unit(&bytes, code, unit, big_endian);
    }
    return bytes;
}

static rc_chars random_file(rc_random *random) {
    static const char *const usual[] = {
        "p cnf 6 4",
        "1 -2 3 0",
        "4 5",
        "-6 0 2 0",
        "x1 2 0",
        "",
        "   ",
        "9 0",
        "c 1 Größe \U0001F6B2\U0001F6B2",
        "c 2 caf\xE9 \x80\x80\x80\x80\x80 au lait",
        "c 1 other",
        "c 3 Größe \U0001F6B2\U0001F6B2",
        "c 4 NAME bool y",
        "c p show 1 2 3 4 1 2 3 4 1 2 3 4 1 2 3 4 1 2 3 4 1 2 3 4 1 2 3 4 5 0",
        "c ind 6 0",
        "c t mc",
        "c t wmc",
        "c p weight 1 0.25 0",
        "c p weight -2 1/3 0",
        "c p shows 1 0",
        "c MUST MULTIPLY BY 2**10",
        "c                                                               MUST MULTIPLY BY 1024",
        "  c a comment that goes on and on, well past the end of any piece 1 2 0 c p show 6 0",
        "# another comment that goes on and on, well past the end of any piece 1 2 0",
        "c---------------------------------------------------------- 1 2 0 c p show 6 0",
        "1 2 0 c why"};
    static const char *const rare[] = {"%",
                                       "%\n0\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n",
                                       "% words",
                                       "w 3 0.5",
                                       "p cnf 7 4",
                                       "1 oops 0",
                                       "c p weight 1 0,5 0",
                                       "c p weight 1 0.75 0",
                                       "\x1A"};
    static const char *const ends[] = {"\n", "\r\n", "\r"};
    const char *end = ends[rc_random_below(random, RC_COUNT_OF(ends))];
    rc_chars text = {0};
    append_text(&text, rc_random_below(random, 4) == 0 ? "\uFEFFc" : "c");
    for (uint64_t lines = rc_random_below(random, 25); lines > 0; lines--) {
        append_text(&text, end);
        append_text(&text, rc_random_below(random, 20) > 0
                               ? usual[rc_random_below(random, RC_COUNT_OF(usual))]
                               : rare[rc_random_below(random, RC_COUNT_OF(rare))]);
    }
    append_text(&text, rc_random_below(random, 2) > 0 ? end : "");
    return text;
}

static void random_dimacs_in_any_encoding(void **state) {
    (void)state;
    rc_random random = rc_random_new(1);
    size_t errors = 0, rounds = 600;
    for (size_t round = 0; round < rounds; round++) {
        rc_chars text = random_file(&random);
        if (round % 3 == 0)
            text = widened(&text, 2 + 2 * (round % 2), round % 4 < 2);
        errors += strncmp(assert_pieces_do_not_matter(&text), "error", strlen("error")) == 0;
    }
    assert_in_range(errors, rounds / 10, rounds * 2 / 3);
}

static void later_lines_keep_their_numbers(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"features\n A\nconstraints\n B\n", "line 104"},
        {"(assert\n nothing)\n", "line 102"},
        {"p cnf 1 1\n1 0\n%\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n0\n\n\n\n\n\n\n\n\n\n\n\n1 0\n",
         "line 103: \"%\""},
        {"p cnf 1 1\n1\nc ...............................\nc ...............................\n",
         "line 102: the last"},
        {"", "is empty"}};
    for (size_t i = 0; i < RC_COUNT_OF(cases); i++) {
        rc_chars text = {0};
        append_text(&text, repeated(" \r\n", 100));
        append_text(&text, cases[i][0]);
        assert_contains(assert_pieces_do_not_matter(&text), cases[i][1]);
    }
}

static void damaged_text_is_found_in_any_piece(void **state) {
    (void)state;
    rc_chars text = {0};
    append_text(&text, rc_format(pool, "%sc %s", repeated("1 2 0\r\n", 20), repeated("long ", 50)));
    rc_chars wide = widened(&text, 2, false);
    put_unit(&wide, 0xD800, 2, false);
    assert_contains(assert_pieces_do_not_matter(&wide), "line 21: the UTF-16 text is damaged");
    text.items[text.size - 100] = '\0';
    assert_contains(assert_pieces_do_not_matter(&text), "line 21: a zero byte");
}

static void comments_take_no_memory(void **state) {
    (void)state;
    static const char *const fillers[] = {"c some words\n", "c one line ",
                                          "c=========", "c 1 again\nc 1 and again\n", "\n"};
    for (size_t i = 0; i < RC_COUNT_OF(fillers); i++) {
        size_t size = 4000000;
        /* After an error, all that the reader held is still in the pool. */
        const char *text =
            rc_format(pool, "%s\np cnf 2 1\n1 ? 0\n", repeated(fillers[i], size / strlen(fillers[i])));
        size_t before = rc_pool_bytes(pool);
        assert_refused(text, RECOUNT_ERROR_FORMAT, "is not a literal");
        assert_in_range(rc_pool_bytes(pool) - before, RC_PIECE_BYTES, size / 4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(random_dimacs_in_any_encoding),
        TEST(later_lines_keep_their_numbers),
        TEST(damaged_text_is_found_in_any_piece),
        TEST(comments_take_no_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
