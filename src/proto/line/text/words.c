#include "proto/line/text/words.h"

#include "base/error.h"
#include "proto/line/text/json.h"

#include <jansson.h>
#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

/* Unicode's spaces count, as text pasted from a web page has them. So does the byte-order mark, which
 * stands before each of several scripts that were joined. */
static size_t blank_size(const char *at, const char *end) {
    unsigned char c = (unsigned char)*at;
    if (c < 0x80)
        return c == ' ' || (c >= '\t' && c <= '\r');
    char character[RC_UTF8_MAX + 1] = {0};
    memcpy(character, at, rc_utf8_read(at, (size_t)(end - at), NULL));
    return rc_text_blank(character);
}

/* Just past the quote that closes the one at `at`; NULL if none does. */
static const char *after_quoted(const char *at, const char *end) {
    for (at++; at < end; at++) {
        if (*at == '"')
            return at + 1;
        if (*at == '\\' && at + 1 < end)
            at++;
    }
    return NULL;
}

static const char *after_piece(const char *at, const char *end) {
    if (*at != '"')
        return at + 1;
    const char *after = after_quoted(at, end);
    return after ? after : end;
}

bool rc_words_remain(rc_words *words) {
    for (size_t blank; words->at < words->end && (blank = blank_size(words->at, words->end)) > 0;)
        words->at += blank;
    return words->at < words->end && *words->at != '#';
}

bool rc_words_next(rc_words *words, rc_word *word) {
    if (!rc_words_remain(words))
        return false;
    const char *at = words->at;
    while (at < words->end && blank_size(at, words->end) == 0)
        at = after_piece(at, words->end);
    *word = (rc_word){words->at, (size_t)(at - words->at)};
    words->at = at;
    return true;
}

bool rc_word_split(rc_word *word, char mark, rc_word *head) {
    const char *end = word->text + word->size;
    for (const char *at = word->text; at < end; at = after_piece(at, end))
        if (*at == mark) {
            *head = (rc_word){word->text, (size_t)(at - word->text)};
            *word = (rc_word){at + 1, (size_t)(end - at - 1)};
            return true;
        }
    return false;
}

static void release_json(void *block) { json_decref(*(json_t **)block); }

static char *unescape(rc_pool *pool, rc_word word) {
    json_t **string = rc_allocate_owner(pool, sizeof(json_t *), release_json);
    json_error_t error;
    *string = json_loadb(word.text, word.size, JSON_DECODE_ANY, &error);
    if (!*string && json_error_code(&error) == json_error_null_character)
        rc_fail(RECOUNT_ERROR_SYNTAX, "%.*s holds a NUL character", RC_SHOWN(word));
    if (!*string)
        rc_fail(RECOUNT_ERROR_SYNTAX, "%.*s is no JSON string; between quotes, write a backslash as \\\\",
                RC_SHOWN(word));
    char *text = rc_duplicate_text(pool, json_string_value(*string), json_string_length(*string));
    rc_free(string);
    return text;
}

char *rc_word_text(rc_pool *pool, rc_word word) {
    const char *end = word.text + word.size, *quote = memchr(word.text, '"', word.size);
    if (!quote)
        return rc_duplicate_text(pool, word.text, word.size);
    const char *after = after_quoted(quote, end);
    if (!after)
        rc_fail(RECOUNT_ERROR_SYNTAX, "the quote in %.*s is not closed", RC_SHOWN(word));
    if (quote != word.text || after != end)
        rc_fail(RECOUNT_ERROR_SYNTAX, "quotes must hold the whole of %.*s", RC_SHOWN(word));
    if (memchr(word.text, '\\', word.size))
        return unescape(pool, word);
    return rc_duplicate_text(pool, word.text + 1, word.size - 2);
}

bool rc_word_number(rc_word word, uint64_t *number) {
    uint64_t value = 0;
    for (size_t i = 0; i < word.size; i++) {
        unsigned digit = (unsigned)(word.text[i] - '0');
        if (digit > 9)
            return false;
        if (__builtin_mul_overflow(value, 10, &value) || __builtin_add_overflow(value, digit, &value))
            value = UINT64_MAX;
    }
    *number = value;
    return word.size > 0;
}

void rc_word_range(rc_word word, uint64_t *first, uint64_t *last) {
    rc_word head = word, tail = word;
    if (rc_word_split(&tail, '.', &head))
        tail = rc_word_starts(tail, '.') ? rc_word_tail(tail) : word;
    if (!rc_word_number(head, first) || !rc_word_number(tail, last) || *first == 0 || *first > *last)
        rc_fail(RECOUNT_ERROR_SYNTAX,
                "'%.*s' is no number of a constraint, nor a range A..B with 1 <= A <= B", RC_SHOWN(word));
}

static locale_t unicode;

static void open_unicode(void) { unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0); }

/* A minus sign or a quote from a word processor must not start a new name. */
static bool starts_with_foreign_letter(rc_word word) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, open_unicode);
    if (!unicode)
        return true;
    locale_t before = uselocale(unicode);
    wchar_t first = 0;
    bool letter =
        mbrtowc(&first, word.text, word.size, &(mbstate_t){0}) <= word.size && iswalpha((wint_t)first);
    uselocale(before);
    return letter;
}

bool rc_word_is_name(rc_word word) {
    if (word.size == 0)
        return false;
    unsigned char c = (unsigned char)word.text[0];
    if (c >= 0x80)
        return starts_with_foreign_letter(word);
    return c == '"' || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

const char *rc_path_from_home(rc_pool *pool, const char *path) {
    const char *home = path[0] == '~' && path[1] == '/' ? getenv("HOME") : NULL;
    return home ? rc_format(pool, "%s%s", home, path + 1) : path;
}

bool rc_name_needs_quotes(const char *text) {
    rc_word name = {text, strlen(text)};
    const char *end = name.text + name.size;
    for (const char *at = name.text; at < end; at++)
        if ((unsigned char)*at < ' ' || blank_size(at, end) > 0 || strchr("\"=,\x7F", *at))
            return true;
    return !rc_word_is_name(name) || rc_word_is(name, "all") || rc_word_is(name, "none");
}

bool rc_name_needs_quotes_in_uvl(const char *name) {
    return rc_name_needs_quotes(name) || strpbrk(name, "!$&()*+-/:<>@^`{|}~") != NULL;
}

void rc_literal_write(rc_pool *pool, rc_chars *out, int32_t literal, const char *name) {
    if (!name) {
        rc_json_integer(&(rc_json){pool, out}, literal);
        return;
    }
    if (literal < 0)
        rc_push(pool, *out, '-');
    if (rc_name_needs_quotes(name))
        rc_json_text(&(rc_json){pool, out}, name);
    else
        rc_json_raw(&(rc_json){pool, out}, name);
}
