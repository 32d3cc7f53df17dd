/* From text to tokens, and from tokens back to text. */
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

bool rc_smt_is_simple_symbol(const char *name) {
    static const char *const reserved[] = {"_", "!", "as", "let", "exists", "forall", "match", "par"};
    for (size_t i = 0; i < RC_COUNT_OF(reserved); i++)
        if (strcmp(name, reserved[i]) == 0)
            return false;
    for (const char *at = name; *at; at++)
        if ((unsigned char)*at >= 0x80)
            return false;
    return *name != '\0' && classify_atom((rc_slice){name, strlen(name)}) == RC_SMT_SYMBOL;
}

/* The token at `at`; an empty one if it is a quotation that is never closed. */
static rc_smt_token scan(const char *at) {
    if (*at == '(' || *at == ')')
        return (rc_smt_token){.text = {at, 1}, .kind = *at == '(' ? RC_SMT_OPEN : RC_SMT_CLOSE};
    if (*at == '"' || *at == '|') {
        const char *close = strchr(at + 1, *at);
        while (*at == '"' && close && close[1] == '"')
            close = strchr(close + 2, '"');
        return (rc_smt_token){.text = rc_slice_between(at, close ? close + 1 : at),
                              .kind = *at == '|' ? RC_SMT_SYMBOL : RC_SMT_STRING};
    }
    const char *end = at + 1;
    while (!ends_atom(end))
        end++;
    rc_slice text = rc_slice_between(at, end);
    return (rc_smt_token){.text = text, .kind = classify_atom(text)};
}

/* The name is copied, since a symbol outlives the text of its command. */
uint32_t rc_smt_add_symbol(rc_smt_script *script, rc_slice name) {
    uint32_t symbol = rc_symbols_find(&script->symbols, name);
    if (symbol != RC_NO_SYMBOL)
        return symbol;
    rc_resize(script->pool, script->meanings, script->symbols.texts.size + 1);
    name.start = rc_duplicate_text(script->pool, name.start, name.size);
    return rc_symbols_add(script->pool, &script->symbols, name);
}

/* A command at the start of a line, inside an open one, shows where a parenthesis is missing. */
static bool starts_command(const char *at) {
    static const char *const starts[] = {"(assert ",        "(assert\n",    "(declare-fun ",
                                         "(declare-const ", "(define-fun ", "(check-sat)"};
    for (size_t i = 0; at[-1] == '\n' && i < RC_COUNT_OF(starts); i++)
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
    if (open->size > 0 && token.kind == RC_SMT_OPEN && starts_command(token.text.start))
        drop_open_command(script, open);
    uint32_t index = (uint32_t)script->tokens.size;
    token.match = index;
    if (token.kind == RC_SMT_SYMBOL) {
        size_t bars = *token.text.start == '|';
        token.symbol =
            rc_smt_add_symbol(script, (rc_slice){token.text.start + bars, token.text.size - 2 * bars});
    } else if (token.kind == RC_SMT_OPEN) {
        rc_push(script->reading->scratch, *open, index);
    } else if (token.kind == RC_SMT_CLOSE && open->size == 0) {
        rc_reading_error(script->reading, RECOUNT_ERROR_FORMAT, token.text, "this \")\" closes nothing");
        return;
    } else if (token.kind == RC_SMT_CLOSE) {
        token.match = rc_pop(*open);
        script->tokens.items[token.match].match = index;
    }
    rc_push(script->pool, script->tokens, token);
}

void rc_smt_read_tokens(rc_smt_script *script, const char *text) {
    rc_reading *reading = script->reading;
    rc_u32s open = {0};
    for (const char *at = skip_blanks_and_comments(text); *at != '\0';) {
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
    rc_release(open);
}

uint32_t rc_smt_length(const rc_smt_script *script, uint32_t at) {
    uint32_t length = 0;
    for (uint32_t part = at + 1; part < rc_smt_end(script, at); part = rc_smt_next(script, part))
        length++;
    return length;
}

bool rc_smt_is(const rc_smt_script *script, uint32_t at, const char *word) {
    const rc_smt_token *token = &script->tokens.items[at];
    return rc_slice_equals(
        token->kind == RC_SMT_SYMBOL ? script->symbols.texts.items[token->symbol] : token->text, word);
}

rc_slice rc_smt_place(const rc_smt_script *script, uint32_t at) {
    const rc_smt_token *tokens = script->tokens.items;
    return rc_slice_between(tokens[at].text.start, rc_slice_end(tokens[rc_smt_end(script, at)].text));
}

/* A client may count a reply's parentheses to find its end, so even an excerpt keeps them balanced. */
void rc_smt_spell(const rc_smt_script *script, rc_pool *pool, rc_chars *text, uint32_t at, size_t most) {
    size_t start = text->size, depth = 0;
    for (uint32_t i = at; i <= rc_smt_end(script, at); i++) {
        const rc_smt_token *token = &script->tokens.items[i];
        if (i > at && token->kind != RC_SMT_CLOSE && token[-1].kind != RC_SMT_OPEN)
            rc_push(pool, *text, ' ');
        if (i > at && token->kind != RC_SMT_CLOSE && text->size - start >= most) {
            rc_append(pool, *text, "...", strlen("..."));
            break;
        }
        const char *shown = most == SIZE_MAX ? NULL : rc_reading_excerpt(script->reading, token->text);
        rc_append(pool, *text, shown ? shown : token->text.start, shown ? strlen(shown) : token->text.size);
        depth += token->kind == RC_SMT_OPEN;
        depth -= token->kind == RC_SMT_CLOSE;
    }
    for (; depth > 0; depth--)
        rc_push(pool, *text, ')');
}

uint32_t rc_smt_number(rc_smt_script *script, uint32_t at) {
    const rc_smt_token *token = &script->tokens.items[at];
    if (token->kind != RC_SMT_NUMERAL)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "is not a whole number");
    uint64_t value = 0;
    for (size_t i = 0; i < token->text.size; i++) {
        value = 10 * value + (uint64_t)(token->text.start[i] - '0');
        if (value > UINT32_MAX)
            rc_smt_refuse(script, RECOUNT_ERROR_LIMIT, at, "is past the limit of %u for a number",
                          UINT32_MAX);
    }
    return (uint32_t)value;
}
