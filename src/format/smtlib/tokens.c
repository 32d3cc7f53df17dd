#include "base/limits.h"
#include "base/text.h"
#include "format/smtlib/script.h"

#include <string.h>

static const char *skip_blanks_and_comments(const char *at) {
    for (at = rc_text_skip_blanks(at); *at == '\n' || *at == ';'; at = rc_text_skip_blanks(at))
        at = *at == ';' ? strchrnul(at, '\n') : at + 1;
    return at;
}

static bool ends_atom(const char *at) { return strchr("();|\"\n", *at) || rc_text_blank(at) > 0; }

static bool consists_of(rc_slice text, size_t from, const char *letters) {
    return text.size > from && from + strspn(text.start + from, letters) >= text.size;
}

static bool is_symbol_byte(char byte) {
    return (unsigned char)byte >= 0x80 || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') ||
           strchr("0123456789~!@$%^&*_-+=<>.?/", byte);
}

static rc_smt_kind classify_atom(rc_slice text) {
    if (*text.start >= '0' && *text.start <= '9')
        return consists_of(text, 0, "0123456789") ? RC_SMT_NUMERAL : RC_SMT_OTHER;
    if (*text.start == '#') {
        bool bits = (text.start[1] == 'b' && consists_of(text, 2, "01")) ||
                    (text.start[1] == 'x' && consists_of(text, 2, "0123456789abcdefABCDEF"));
        return bits ? RC_SMT_BITS : RC_SMT_OTHER;
    }
    for (size_t i = *text.start == ':'; i < text.size; i++)
        if (!is_symbol_byte(text.start[i]))
            return RC_SMT_OTHER;
    return *text.start == ':' ? RC_SMT_KEYWORD : RC_SMT_SYMBOL;
}

/* The token at `at`; an empty one if it is a quotation that is never closed. A doubled quote inside a string
 * comes out as two strings, which is as good, since strings are only passed over. */
static rc_smt_token scan(const char *at) {
    if (*at == '(' || *at == ')')
        return (rc_smt_token){.text = {at, 1}, .kind = *at == '(' ? RC_SMT_OPEN : RC_SMT_CLOSE};
    if (*at == '"' || *at == '|') {
        const char *close = strchr(at + 1, *at);
        rc_slice text = rc_slice_between(at, close ? close + 1 : at);
        bool symbol = *at == '|' && text.size > 2 && !memchr(at, '\\', text.size);
        return (rc_smt_token){.text = text, .kind = symbol ? RC_SMT_SYMBOL : RC_SMT_OTHER};
    }
    const char *end = at + 1;
    while (!ends_atom(end))
        end++;
    rc_slice text = rc_slice_between(at, end);
    return (rc_smt_token){.text = text, .kind = classify_atom(text)};
}

static uint32_t add_symbol(rc_smt_script *script, rc_slice text) {
    if (*text.start == '|')
        text = (rc_slice){text.start + 1, text.size - 2};
    uint32_t symbol = rc_symbols_add(script->reading->scratch, &script->symbols, text);
    if (symbol == script->meanings.size)
        rc_push(script->reading->scratch, script->meanings, (rc_smt_meaning){0});
    return symbol;
}

/* A command at the start of a line, inside an open one, shows where a parenthesis is missing. */
static bool starts_command(const rc_smt_script *script, const char *at) {
    static const char *const starts[] = {"(assert ",        "(assert\n",    "(declare-fun ",
                                         "(declare-const ", "(define-fun ", "(check-sat)"};
    for (size_t i = 0; at > script->reading->text && at[-1] == '\n' && i < RC_COUNT_OF(starts); i++)
        if (strncmp(at, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

static void drop_open_command(rc_smt_script *script, rc_u32s *open) {
    const char *start = script->tokens.items[open->items[0]].text.start;
    rc_reading_error(script->reading, RECOUNT_ERROR_FORMAT, rc_slice_between(start, strchrnul(start, '\n')),
                     "a \")\" is missing: %zu of the parentheses from here on %s not closed", open->size,
                     open->size == 1 ? "is" : "are");
    script->tokens.size = open->items[0];
    open->size = 0;
}

static void add_token(rc_smt_script *script, rc_u32s *open, rc_smt_token token) {
    if (open->size > 0 && token.kind == RC_SMT_OPEN && starts_command(script, token.text.start))
        drop_open_command(script, open);
    uint32_t index = (uint32_t)script->tokens.size;
    token.match = index;
    if (token.kind == RC_SMT_SYMBOL) {
        token.symbol = add_symbol(script, token.text);
    } else if (token.kind == RC_SMT_OPEN) {
        rc_push(script->reading->scratch, *open, index);
    } else if (token.kind == RC_SMT_CLOSE && open->size == 0) {
        rc_reading_error(script->reading, RECOUNT_ERROR_FORMAT, token.text, "this \")\" closes nothing");
        return;
    } else if (token.kind == RC_SMT_CLOSE) {
        token.match = rc_pop(*open);
        script->tokens.items[token.match].match = index;
    }
    rc_push(script->reading->scratch, script->tokens, token);
}

void rc_smt_read_tokens(rc_smt_script *script) {
    rc_reading *reading = script->reading;
    rc_u32s open = {0};
    for (const char *at = skip_blanks_and_comments(reading->text); *at != '\0';) {
        rc_smt_token token = scan(at);
        bool too_deep = token.kind == RC_SMT_OPEN && open.size > RC_MAX_SMT_NESTING;
        if (too_deep)
            rc_reading_error(reading, RECOUNT_ERROR_LIMIT, token.text,
                             "nesting is past the limit of %d levels", RC_MAX_SMT_NESTING);
        else if (token.text.size == 0)
            rc_reading_error(reading, RECOUNT_ERROR_FORMAT, (rc_slice){at, 1}, "this %c is not closed", *at);
        if (too_deep || token.text.size == 0) {
            script->tokens.size = open.size > 0 ? open.items[0] : script->tokens.size;
            return;
        }
        add_token(script, &open, token);
        at = skip_blanks_and_comments(rc_slice_end(token.text));
    }
    if (open.size > 0)
        drop_open_command(script, &open);
}

bool rc_smt_is(const rc_smt_script *script, uint32_t at, const char *word) {
    const rc_smt_token *token = &script->tokens.items[at];
    return rc_slice_equals(
        token->kind == RC_SMT_SYMBOL ? script->symbols.texts.items[token->symbol] : token->text, word);
}

rc_slice rc_smt_place(const rc_smt_script *script, uint32_t at) {
    const rc_smt_token *tokens = script->tokens.items;
    return rc_slice_between(tokens[at].text.start, rc_slice_end(tokens[rc_smt_next(script, at) - 1].text));
}

uint32_t rc_smt_number(const rc_smt_script *script, uint32_t at) {
    const rc_smt_token *token = &script->tokens.items[at];
    uint64_t value = 0;
    for (size_t i = 0; token->kind == RC_SMT_NUMERAL && i < token->text.size; i++)
        value = RC_MIN(10 * value + (uint64_t)(token->text.start[i] - '0'), UINT32_MAX);
    return (uint32_t)value;
}

bool rc_smt_refuse(rc_smt_script *script, recount_status status, uint32_t at, const char *why) {
    rc_slice place = rc_smt_place(script, at);
    rc_reading_error(script->reading, status, place, "\"%s\" %s", rc_reading_excerpt(script->reading, place),
                     why);
    return false;
}
