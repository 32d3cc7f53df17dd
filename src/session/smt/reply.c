/* Results as S-expressions. SMT-LIB's numbers have neither a sign nor an exponent. */
#include "session/smt/dialogue.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void rc_smt_say(rc_smt_dialogue *dialogue, const char *text) {
    rc_append(dialogue->scratch, dialogue->reply, text, strlen(text));
}

void rc_smt_repeat(rc_smt_dialogue *dialogue, uint32_t at) {
    rc_smt_spell(dialogue->state.script, dialogue->scratch, &dialogue->reply, at, SIZE_MAX);
}

static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/* Whatever stands between the digits is the point, which a locale may have chosen. */
static void say_decimal(rc_smt_dialogue *dialogue, const char *number) {
    const char *exponent = number + strcspn(number, "e");
    long point = (long)strspn(number, "0123456789") + (*exponent ? strtol(exponent + 1, NULL, 10) : 0);
    rc_chars digits = {0};
    for (const char *at = number; at < exponent; at++)
        if (is_digit(*at))
            rc_push(dialogue->scratch, digits, *at);
    while (digits.size > 1 && rc_last(digits) == '0')
        digits.size--;
    for (long at = RC_MIN(point - 1, 0); at < RC_MAX((long)digits.size, point + 1); at++) {
        if (at == point)
            rc_smt_say(dialogue, ".");
        rc_push(dialogue->scratch, dialogue->reply,
                (char)(at >= 0 && at < (long)digits.size ? digits.items[at] : '0'));
    }
}

void rc_smt_say_number(rc_smt_dialogue *dialogue, const char *number) {
    if (number[strspn(number, "0123456789")] == '\0')
        rc_smt_say(dialogue, number);
    else
        say_decimal(dialogue, number);
}

void rc_smt_say_real(rc_smt_dialogue *dialogue, double real) {
    if (!isfinite(real)) {
        rc_smt_say(dialogue, "null");
        return;
    }
    rc_smt_say(dialogue, real < 0 ? "(- " : "");
    say_decimal(dialogue, rc_format(dialogue->scratch, "%.14e", fabs(real)));
    rc_smt_say(dialogue, real < 0 ? ")" : "");
}

static void say_attribute(rc_smt_dialogue *dialogue, const char *key, const recount_value *value) {
    rc_smt_say(dialogue, rc_format(dialogue->scratch, ":%s ", key));
    rc_smt_say_value(dialogue, value);
}

static void say_list(rc_smt_dialogue *dialogue, const recount_value *list) {
    rc_smt_say(dialogue, "(");
    for (size_t i = 0; i < recount_value_size(list); i++) {
        rc_smt_say(dialogue, i > 0 ? " " : "");
        if (recount_value_type(list) == RECOUNT_RECORD)
            say_attribute(dialogue, recount_value_key(list, i), recount_value_item(list, i));
        else
            rc_smt_say_value(dialogue, recount_value_item(list, i));
    }
    rc_smt_say(dialogue, ")");
}

void rc_smt_say_value(rc_smt_dialogue *dialogue, const recount_value *value) {
    const char *text = recount_value_text(value);
    switch (recount_value_type(value)) {
    case RECOUNT_BOOLEAN:
        rc_smt_say(dialogue, recount_value_boolean(value) ? "true" : "false");
        break;
    case RECOUNT_INTEGER:
        rc_smt_say(dialogue, rc_format(dialogue->scratch, "%" PRId64, recount_value_integer(value)));
        break;
    case RECOUNT_REAL:
        rc_smt_say_real(dialogue, recount_value_real(value));
        break;
    case RECOUNT_TEXT:
        (is_digit(*text) ? rc_smt_say_number : rc_smt_say)(dialogue, text);
        break;
    case RECOUNT_LIST:
    case RECOUNT_RECORD:
        say_list(dialogue, value);
        break;
    default:
        rc_smt_say(dialogue, "null");
    }
}

void rc_smt_say_field(rc_smt_dialogue *dialogue, const recount_value *record, const char *key) {
    rc_smt_say(dialogue, " ");
    say_attribute(dialogue, key, recount_value_field(record, key));
}
