/* Weights are read as exact fractions, by our own scanner: strtod rounds, and follows the locale. */
#include "base/weight.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { SHOWN_BYTES = 40 };

typedef struct numeral {
    rc_pool *pool;
    const char *what, *text, *at, *end;
} numeral;

__attribute__((noreturn)) static void refuse(const numeral *number, recount_status status, const char *why) {
    size_t size = (size_t)(number->end - number->text);
    size_t shown = rc_utf8_prefix(number->text, size, SHOWN_BYTES);
    rc_fail(status, "the %s \"%.*s%s\" %s", number->what, (int)shown, number->text, shown < size ? "..." : "",
            why);
}

static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

const char *rc_foreign_field(const char *text, size_t size) {
    for (size_t i = 0; i + 1 < size; i++)
        if ((text[i] == 'x' || text[i] == 'z') && is_digit(text[i + 1]) && (i == 0 || !is_digit(text[i - 1])))
            return "polynomial";
    bool imaginary = size > 1 && (text[size - 1] == 'i' || text[size - 1] == 'j');
    return imaginary && (is_digit(text[size - 2]) || strchr("+-*. ", text[size - 2])) ? "complex" : NULL;
}

__attribute__((noreturn)) static void refuse_syntax(const numeral *number) {
    const char *field = rc_foreign_field(number->text, (size_t)(number->end - number->text));
    if (field)
        refuse(number, RECOUNT_ERROR_UNSUPPORTED,
               rc_format(number->pool, "is %s; %s weights are not supported", field, field));
    bool comma = number->at < number->end && *number->at == ',';
    refuse(number, RECOUNT_ERROR_SYNTAX,
           comma ? "has a comma; write a decimal point, and no separators"
                 : "is not a number such as 0.3, 2.5e-4 or 1/3");
}

static bool take(numeral *number, const char *choices) {
    bool found = number->at < number->end && *number->at != '\0' && strchr(choices, *number->at);
    number->at += found;
    return found;
}

static bool take_sign(numeral *number) { return !take(number, "+") && take(number, "-"); }

static size_t take_digits(numeral *number, rc_chars *digits) {
    const char *start = number->at;
    while (number->at < number->end && is_digit(*number->at))
        number->at++;
    size_t count = (size_t)(number->at - start);
    rc_append(number->pool, *digits, start, count);
    return count;
}

static long take_exponent(numeral *number) {
    if (!take(number, "eE"))
        return 0;
    bool negative = take_sign(number);
    const char *start = number->at;
    long exponent = 0;
    while (take(number, "0123456789"))
        exponent = RC_MIN(10 * exponent + (number->at[-1] - '0'), RC_MAX_WEIGHT_EXPONENT + 1L);
    if (number->at == start)
        refuse_syntax(number);
    if (exponent > RC_MAX_WEIGHT_EXPONENT)
        refuse(number, RECOUNT_ERROR_LIMIT,
               rc_format(number->pool, "has an exponent past the limit of %d", RC_MAX_WEIGHT_EXPONENT));
    return negative ? -exponent : exponent;
}

static void take_decimal(numeral *number, mpq_ptr value) {
    rc_chars digits = {0};
    take_digits(number, &digits);
    size_t decimals = take(number, ".") ? take_digits(number, &digits) : 0;
    if (digits.size == 0)
        refuse_syntax(number);
    if (digits.size > 4 * (size_t)RC_MAX_WEIGHT_EXPONENT)
        refuse(number, RECOUNT_ERROR_LIMIT, "has too many digits");
    long exponent = take_exponent(number) - (long)decimals;
    rc_push(number->pool, digits, '\0');
    (void)mpz_set_str(mpq_numref(value), digits.items, 10);
    rc_release(digits);
    mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
    mpq_canonicalize(value);
}

static mpq_ptr read_number(rc_pool *pool, const char *what, bool is_signed, const char *text, size_t size) {
    numeral number = {pool, what, text, text, text + size};
    bool negative = take_sign(&number);
    mpq_ptr weight = rc_rational_new(pool);
    take_decimal(&number, weight);
    if (take(&number, "/")) {
        mpq_ptr divisor = rc_rational_new(pool);
        take_decimal(&number, divisor);
        if (mpq_sgn(divisor) == 0)
            refuse(&number, RECOUNT_ERROR_SYNTAX, "divides by zero");
        mpq_div(weight, weight, divisor);
        rc_free(divisor);
    }
    if (number.at < number.end)
        refuse_syntax(&number);
    if (negative && mpq_sgn(weight) != 0 && !is_signed)
        refuse(&number, RECOUNT_ERROR_UNSUPPORTED, "is negative, which is not supported here");
    if (negative)
        mpq_neg(weight, weight);
    return weight;
}

mpq_ptr rc_read_weight(rc_pool *pool, const char *text, size_t size) {
    return read_number(pool, "weight", false, text, size);
}

mpq_ptr rc_read_signed_weight(rc_pool *pool, const char *text, size_t size) {
    return read_number(pool, "weight", true, text, size);
}

mpq_ptr rc_read_factor(rc_pool *pool, const char *text, size_t size) {
    return read_number(pool, "factor", false, text, size);
}
