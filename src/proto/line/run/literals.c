#include "proto/line/run/literals.h"

#include "base/limits.h"
#include "base/suggest.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static uint64_t declared(const rc_request *request) {
    return recount_size(request->session, RECOUNT_VARIABLES);
}

static void check_variable(const rc_request *request, rc_word digits, uint64_t variable, unsigned rules) {
    if (variable > RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "variable %.*s is past the limit variables, %" PRId32, RC_SHOWN(digits),
                RC_MAX_VARIABLES);
    if (!(rules & RC_MAY_DECLARE) && variable > declared(request))
        rc_fail(RECOUNT_ERROR_VARIABLE, "variable %" PRIu64 " is not declared; the formula has %" PRIu64,
                variable, declared(request));
}

static void push_run(rc_request *request, uint64_t first, uint64_t count) {
    if (request->literals.size + count > RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "the line stands for more literals than the limit variables, %" PRId32,
                RC_MAX_VARIABLES);
    rc_reserve(request->pool, request->literals, request->literals.size + count);
    for (uint64_t i = 0; i < count; i++)
        request->literals.items[request->literals.size++] = (int32_t)(first + i);
}

static rc_word without_sign(rc_word word) { return rc_word_starts(word, '-') ? rc_word_tail(word) : word; }

static bool split_range(rc_word word, uint64_t *first, uint64_t *last, rc_word *last_digits) {
    rc_word head;
    if (!rc_word_split(&word, '.', &head) || !rc_word_starts(word, '.'))
        return false;
    *last_digits = without_sign(rc_word_tail(word));
    return rc_word_number(without_sign(head), first) && rc_word_number(*last_digits, last);
}

static bool read_range(rc_request *request, rc_word word, unsigned rules) {
    uint64_t first, last;
    rc_word last_digits;
    if (!split_range(word, &first, &last, &last_digits))
        return false;
    if (rules & RC_ONLY_ONE)
        rc_fail(RECOUNT_ERROR_SYNTAX, "takes one variable, not the range %.*s", RC_SHOWN(word));
    if (memchr(word.text, '-', word.size) || first == 0 || first > last)
        rc_fail(RECOUNT_ERROR_SYNTAX, "%.*s is no range; write A..B with 1 <= A <= B", RC_SHOWN(word));
    check_variable(request, last_digits, last, rules);
    push_run(request, first, last - first + 1);
    return true;
}

__attribute__((noreturn)) static void fail_unknown_name(const rc_request *request, const char *name) {
    rc_word typed = {name, strlen(name)};
    rc_suggestion suggestion = rc_suggestion_for(typed.text, typed.size);
    int32_t count = (int32_t)declared(request);
    for (int32_t variable = 1; variable <= count; variable++)
        rc_suggestion_offer(&suggestion, recount_name_of(request->session, variable));
    if (suggestion.best)
        rc_fail(RECOUNT_ERROR_VARIABLE, "no variable is named '%.*s'; did you mean '%s'?", RC_SHOWN(typed),
                suggestion.best);
    rc_fail(RECOUNT_ERROR_VARIABLE, "no variable is named '%.*s'", RC_SHOWN(typed));
}

/* In `add a 1` on an empty formula, 1 is not an unused number. */
static uint64_t largest_number_of_line(const rc_request *request, unsigned rules) {
    uint64_t largest = 0;
    for (size_t i = 0; i < request->literals.size; i++)
        largest = RC_MAX(largest, (uint64_t)abs(request->literals.items[i]));
    rc_words words = request->words;
    for (rc_word word; !(rules & RC_ONLY_ONE) && rc_words_next(&words, &word);) {
        uint64_t first, number;
        if (rc_word_number(without_sign(word), &number) || split_range(word, &first, &number, &word))
            largest = RC_MAX(largest, number);
    }
    return largest;
}

/* The name and the edit that mentions it form a group, so they stand or fall together. */
static int32_t declare_name(rc_request *request, const char *name, unsigned rules) {
    uint64_t used = declared(request);
    if (!request->grouped) {
        uint64_t largest = largest_number_of_line(request, rules);
        used = RC_MAX(used, largest);
        rc_request_check(request, recount_begin(request->session));
        request->grouped = true;
    }
    if (used >= RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "a new name would be past the limit variables, %" PRId32,
                RC_MAX_VARIABLES);
    rc_request_check(request, recount_name(request->session, (int32_t)used + 1, name));
    return (int32_t)used + 1;
}

static void read_name(rc_request *request, rc_word word, unsigned rules) {
    char *name = rc_request_name(request, word);
    uint32_t width = 1;
    int32_t variable = recount_find(request->session, name, &width);
    if (variable == 0 && !(rules & RC_MAY_DECLARE))
        fail_unknown_name(request, name);
    if (variable == 0 && !rc_word_starts(word, '"') && strchr(name, '='))
        rc_fail(RECOUNT_ERROR_SYNTAX, "only queries take options; if %.*s is a name, quote it",
                RC_SHOWN(word));
    if (variable == 0) {
        variable = declare_name(request, name, rules);
        width = 1;
    }
    if (width > 1 && !(rules & RC_MAY_BE_WIDE))
        rc_fail(RECOUNT_ERROR_VARIABLE, "'%s' has %" PRIu32 " bits; a literal is one of them, such as %s[0]",
                name, width, name);
    push_run(request, (uint64_t)variable, width);
    rc_free(name);
}

void rc_read_literal(rc_request *request, rc_word word, unsigned rules) {
    rc_word body = without_sign(word);
    bool negated = body.size < word.size;
    uint64_t variable;
    if (negated && !(rules & RC_MAY_NEGATE))
        rc_fail(RECOUNT_ERROR_SYNTAX, "takes variables, not the negated %.*s", RC_SHOWN(word));
    if (rc_word_number(body, &variable)) {
        if (variable == 0 && (negated || !(rules & RC_MAY_BE_ZERO)))
            rc_fail(RECOUNT_ERROR_SYNTAX, "%.*s is no literal; variables start at 1", RC_SHOWN(word));
        check_variable(request, body, variable, rules);
        push_run(request, variable, 1);
    } else if (rc_word_is_name(body)) {
        read_name(request, body, rules);
    } else if (!read_range(request, word, rules)) {
        rc_fail(RECOUNT_ERROR_SYNTAX, "'%.*s' is no number, range or name", RC_SHOWN(word));
    }
    if (negated)
        rc_last(request->literals) *= -1;
}

/* A model checker sends millions of plain numbers. This reads those that follow one space and that no rule
 * can object to, and stops before any other word. */
static void read_plain_numbers(rc_request *request, unsigned rules) {
    enum { ANY_NUMBER = RC_MAY_DECLARE | RC_MAY_NEGATE | RC_MAY_BE_ZERO };
    const char *end = request->words.end;
    while ((rules & ANY_NUMBER) == ANY_NUMBER && end - request->words.at >= 2 && *request->words.at == ' ' &&
           request->literals.size < RC_MAX_VARIABLES) {
        bool negated = request->words.at[1] == '-';
        const char *digits = request->words.at + 1 + negated;
        const char *at = digits;
        int64_t value = 0;
        for (; at < end && (unsigned)(*at - '0') <= 9 && value <= RC_MAX_VARIABLES; at++)
            value = 10 * value + (*at - '0');
        if (at == digits || (at < end && *at != ' ') || value > RC_MAX_VARIABLES || (negated && value == 0))
            return;
        rc_push(request->pool, request->literals, (int32_t)(negated ? -value : value));
        request->words.at = at;
    }
}

void rc_read_literals(rc_request *request, unsigned rules) {
    read_plain_numbers(request, rules);
    for (rc_word word; rc_words_next(&request->words, &word); read_plain_numbers(request, rules))
        rc_read_literal(request, word, rules);
}

void rc_end_list(rc_request *request) {
    rc_i32s *list = &request->literals;
    if (list->size > 0 && rc_last(*list) == 0)
        list->size--;
    for (size_t i = 0; i < list->size; i++)
        if (list->items[i] == 0)
            rc_fail(RECOUNT_ERROR_SYNTAX, "takes one list, so 0 can only be its last word");
}
