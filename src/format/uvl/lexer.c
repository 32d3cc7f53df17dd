#include "base/text.h"
#include "format/uvl/parser.h"

#include <string.h>

static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/* The grammar has only ASCII and some German letters; we take those of any script, and a leading "_". */
static bool starts_word(const char *at) {
    return ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z') || *at == '_' ||
           ((unsigned char)*at >= 0x80 && rc_text_blank(at) == 0);
}

/* One bit for each ASCII letter, digit and one of _ # % ? \ ' ; (a table look-up has no branch to
 * mispredict). */
static bool continues_word(unsigned char byte) {
    static const uint64_t allowed[4] = {0x8BFF00A800000000U, 0x07FFFFFE97FFFFFEU};
    return allowed[byte / 64] >> byte % 64 & 1;
}

static const char *word_end(const char *at) {
    while (continues_word((unsigned char)*at) || starts_word(at))
        at++;
    return at;
}

/* Stops at a comment that is never closed. */
static const char *skip_blanks_and_comments(const char *at, bool across_lines) {
    for (;;) {
        while (*at == ' ' || *at == '\t' || (across_lines && *at == '\n'))
            at++;
        if (*at > '/' && *at <= '~')
            return at;
        const char *close = at[0] == '/' && at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (close)
            at = close + 2;
        else if (at[0] == '/' && at[1] == '/')
            at = strchrnul(at, '\n');
        else if (rc_text_blank(at) > 0)
            at += rc_text_blank(at);
        else
            return at;
    }
}

static int scan_quoted(const char *at, const char **end) {
    *end = at + 1 + strcspn(at + 1, *at == '"' ? "\"\n" : "'\n");
    if (**end != *at)
        return RC_UVL_UNCLOSED;
    ++*end;
    return *at == '"' ? RC_UVL_QUOTED : RC_UVL_STRING;
}

static const char *number_end(const char *at) {
    at += *at == '-';
    at += strspn(at, "0123456789");
    return *at == '.' && is_digit(at[1]) ? at + 1 + strspn(at + 1, "0123456789") : at;
}

static int scan_mark(const char *at, const char **end) {
    static const struct {
        char text[4];
        int kind;
    } marks[] = {{"=>", RC_UVL_IMPLIES},
                 {"<=>", RC_UVL_EQUIVALENT},
                 {"==", RC_UVL_COMPARISON},
                 {"!=", RC_UVL_COMPARISON},
                 {"<=", RC_UVL_COMPARISON},
                 {">=", RC_UVL_COMPARISON},
                 {"<", RC_UVL_COMPARISON},
                 {">", RC_UVL_COMPARISON},
                 {"..", RC_UVL_RANGE},
                 {"->", '='},
                 {"<->", '='},
                 {"/*", RC_UVL_UNCLOSED}};
    for (size_t i = 0; i < RC_COUNT_OF(marks); i++) {
        if (*at == marks[i].text[0] && strncmp(at, marks[i].text, strlen(marks[i].text)) == 0) {
            *end = marks[i].kind == RC_UVL_UNCLOSED ? strchr(at, '\0') : at + strlen(marks[i].text);
            return marks[i].kind;
        }
    }
    *end = at + 1;
    return *at;
}

static int scan(const char *at, const char **end) {
    *end = at;
    if (*at == '\0' || *at == '\n')
        return RC_UVL_LINE_END;
    if (*at == '"' || *at == '\'')
        return scan_quoted(at, end);
    if (starts_word(at)) {
        *end = word_end(at);
        return RC_UVL_WORD;
    }
    const char *digit = at + (*at == '-');
    if (is_digit(digit[*digit == '.'])) {
        *end = number_end(at);
        return RC_UVL_NUMBER;
    }
    return scan_mark(at, end);
}

static bool opens(int kind) { return kind == '(' || kind == '[' || kind == '{'; }
static bool closes(int kind) { return kind == ')' || kind == ']' || kind == '}'; }

void rc_uvl_advance(rc_uvl_parser *parser) {
    if (opens(parser->kind) && parser->brackets++ == 0)
        parser->outer_bracket = parser->token;
    else if (closes(parser->kind) && parser->brackets > 0)
        parser->brackets--;
    parser->previous_end = rc_slice_end(parser->token);
    const char *start = skip_blanks_and_comments(parser->previous_end, parser->brackets > 0);
    const char *end = NULL;
    parser->kind = scan(start, &end);
    parser->token = rc_slice_between(start, end);
}

void rc_uvl_start(rc_uvl_parser *parser, const char *text) {
    parser->kind = RC_UVL_LINE_END;
    parser->token = (rc_slice){text, 0};
}

bool rc_uvl_start_line(rc_uvl_parser *parser, rc_indentation *indentation) {
    while (parser->kind == RC_UVL_LINE_END) {
        if (*parser->token.start == '\0')
            return false;
        parser->token.start += *parser->token.start == '\n';
        *indentation = rc_indentation_of(parser->token.start);
        rc_uvl_advance(parser);
    }
    return true;
}

/* Whether an open bracket has carried the parser to the first token of a later line, or to the end. */
static bool has_run_over(const rc_uvl_parser *parser) {
    size_t gap = (size_t)(parser->token.start - parser->previous_end);
    return parser->brackets > 0 &&
           (parser->kind == RC_UVL_LINE_END || memchr(parser->previous_end, '\n', gap));
}

void rc_uvl_abandon_line(rc_uvl_parser *parser) {
    const char *from = has_run_over(parser) ? parser->previous_end : rc_slice_end(parser->token);
    parser->token = (rc_slice){strchrnul(from, '\n'), 0};
    parser->kind = RC_UVL_LINE_END;
    parser->brackets = 0;
    parser->stack.size = 0;
}

bool rc_uvl_take(rc_uvl_parser *parser, int kind) {
    if (parser->kind != kind)
        return false;
    rc_uvl_advance(parser);
    return true;
}

bool rc_uvl_at_name(const rc_uvl_parser *parser) {
    return parser->kind == RC_UVL_WORD || (parser->kind == RC_UVL_QUOTED && parser->token.size > 2);
}

/* Bits and clones have names such as x[3], which a typed constraint may have without quotes. */
rc_slice rc_uvl_take_name(rc_uvl_parser *parser) {
    for (const char *at = rc_slice_end(parser->token);
         parser->typed && parser->kind == RC_UVL_WORD && *at == '[';) {
        size_t digits = strspn(at + 1, "0123456789");
        if (digits == 0 || at[1 + digits] != ']')
            break;
        at += digits + 2;
        parser->token = rc_slice_between(parser->token.start, at);
    }
    rc_slice name = parser->token;
    if (parser->kind == RC_UVL_QUOTED)
        name = (rc_slice){name.start + 1, name.size - 2};
    rc_uvl_advance(parser);
    return name;
}

bool rc_uvl_take_reference(rc_uvl_parser *parser, rc_uvl_reference *reference) {
    const char *start = parser->token.start;
    rc_chars joined = {0};
    do {
        if (!rc_uvl_at_name(parser))
            return rc_uvl_expected(parser, "a name");
        reference->text = reference->last = rc_uvl_take_name(parser);
        if (joined.size > 0 || parser->kind == '.') {
            rc_append(parser->reading->scratch, joined, reference->last.start, reference->last.size);
            rc_push(parser->reading->scratch, joined, '.');
        }
    } while (rc_uvl_take(parser, '.'));
    reference->place = rc_slice_between(start, parser->previous_end);
    if (joined.size > 0) {
        reference->text = (rc_slice){joined.items, joined.size - 1};
        reference->last.start = rc_slice_end(reference->text) - reference->last.size;
    }
    return true;
}

bool rc_uvl_take_count(rc_uvl_parser *parser, uint32_t *count) {
    uint64_t value = 0;
    for (size_t i = 0; i < parser->token.size || i == 0; i++) {
        char digit = parser->token.start[i];
        if (!is_digit(digit))
            return rc_uvl_expected(parser, "a number of features");
        value = RC_MIN(10 * value + (uint64_t)(digit - '0'), RC_EVERY - 1);
    }
    *count = (uint32_t)value;
    rc_uvl_advance(parser);
    return true;
}

uint32_t rc_uvl_symbol(rc_uvl_parser *parser, rc_slice name) {
    if (parser->prefix)
        name = rc_slice_of(
            rc_format(parser->reading->scratch, "%s%.*s", parser->prefix, (int)name.size, name.start));
    return rc_model_symbol(parser->model, name);
}

rc_slice rc_uvl_run_at(const char *start) {
    enum { LONGEST_NAME = 200 };
    const char *end = start;
    while (!strchr("\n&|!=<>()[]{},\"", *end) && rc_text_blank(end) == 0 &&
           (end[0] != '/' || end[1] != '/') && (end - start < LONGEST_NAME || (*end & 0xC0) == 0x80))
        end++;
    return rc_slice_between(start, end);
}

bool rc_uvl_needs_quotes(rc_uvl_parser *parser, rc_slice name) {
    const char *shown = rc_reading_excerpt(parser->reading, name);
    rc_reading_error(parser->reading, RECOUNT_ERROR_FORMAT, name, "the name %s needs quotes: write \"%s\"",
                     shown, shown);
    return false;
}

bool rc_uvl_expected(rc_uvl_parser *parser, const char *what) {
    rc_reading *reading = parser->reading;
    rc_slice token = parser->token;
    if (parser->kind == RC_UVL_UNCLOSED)
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, token, "this %s is not closed",
                         *token.start == '/' ? "comment" : "quote");
    else if (has_run_over(parser))
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, parser->outer_bracket,
                         "this \"%c\" is still open on line %u, where %s is expected",
                         *parser->outer_bracket.start, rc_reading_line(reading, token), what);
    else if (parser->kind == RC_UVL_LINE_END)
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, rc_slice_between(parser->previous_end, token.start),
                         "expected %s before the end of the line", what);
    else
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, token, "expected %s, but found \"%s\"", what,
                         rc_reading_excerpt(reading, token));
    return false;
}
