#include "proto/human.h"

#include "base/vector.h"
#include "proto/line/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    WHOLE_DIGITS = 5,    /* of a number that is never rounded */
    LONGEST_EXACT = 18,  /* digits of an exact count that is shown whole */
    SMALLEST_PLAIN = -4, /* exponent of a fraction that is shown without one */
    ESTIMATE_DIGITS = 2,
    EXACT_DIGITS = 4,
    EXACT_WEIGHT_DIGITS = 6
};

/* A number is `leading` × 10^(exponent - digits + 1), where `leading` has exactly `digits` digits or is 0. */
typedef struct scientific {
    long long leading;
    long exponent;
} scientific;

static bool is_whole(const char *count) { return count[strspn(count, "0123456789")] == '\0'; }

/* Works on the digits, since counts lie far outside the range of a double. */
static scientific round_to(const char *count, int digits, rc_rounding rounding) {
    size_t end = strcspn(count, "eE"), point = strcspn(count, ".eE"), at = strspn(count, "0.");
    if (at >= end)
        return (scientific){0};
    scientific number = {.exponent = (long)point - (long)at - (at < point)};
    if (count[end])
        number.exponent += strtol(count + end + 1, NULL, 10);
    long long limit = 1;
    for (int i = 0; i < digits; i++, limit *= 10) {
        at += at < end && count[at] == '.';
        number.leading = 10 * number.leading + (at < end ? count[at++] - '0' : 0);
    }
    at += at < end && count[at] == '.';
    if (rounding == RC_ROUND_UP)
        number.leading += at + strspn(count + at, "0.") < end;
    else if (rounding == RC_ROUND_NEAREST)
        number.leading += at < end && count[at] >= '5';
    return number.leading == limit ? (scientific){limit / 10, number.exponent + 1} : number;
}

char *rc_human_grouped(rc_pool *pool, const char *count) {
    size_t size = strlen(count);
    bool whole = is_whole(count);
    char *text = rc_new(pool, char, size + size / 3 + 1), *at = text;
    for (size_t i = 0; i < size; i++) {
        if (whole && i > 0 && (size - i) % 3 == 0)
            *at++ = ',';
        *at++ = count[i];
    }
    return text;
}

char *rc_human_rounded(rc_pool *pool, const char *count, int digits, rc_rounding rounding,
                       rc_charset charset) {
    if (is_whole(count) && strlen(count) <= WHOLE_DIGITS)
        return rc_human_grouped(pool, count);
    scientific number = round_to(count, digits, rounding);
    double mantissa = (double)number.leading / pow(10, digits - 1);
    if (number.exponent >= SMALLEST_PLAIN && number.exponent < WHOLE_DIGITS)
        return rc_format(pool, "%.*g", RC_MAX(digits, WHOLE_DIGITS),
                         mantissa * pow(10, (double)number.exponent));
    return rc_format(pool, "%.*f %s 10^%ld", digits - 1, mantissa, charset == RC_UNICODE ? "×" : "x",
                     number.exponent);
}

static char *exact_answer(rc_pool *pool, const char *count, rc_charset charset) {
    if (is_whole(count) && strlen(count) <= LONGEST_EXACT)
        return rc_human_grouped(pool, count);
    return rc_human_rounded(pool, count, is_whole(count) ? EXACT_DIGITS : EXACT_WEIGHT_DIGITS,
                            RC_ROUND_NEAREST, charset);
}

/* Enough digits to tell the ends of the interval apart. */
static int digits_for(double epsilon) {
    return epsilon > 0 && epsilon < 0.1 ? 1 + (int)ceil(-log10(epsilon)) : ESTIMATE_DIGITS;
}

static char *confidence_of(rc_pool *pool, const recount_value *answer) {
    return rc_format(pool, "%.14g%%", 100 - 100 * rc_real_field(answer, "delta"));
}

static char *partial_answer(rc_pool *pool, const recount_value *answer, rc_charset charset) {
    const char *count = rc_text_field(answer, "count"), *lower = rc_text_field(answer, "lower");
    char *bound = rc_format(pool, "no bound yet");
    if (lower && strcmp(lower, "0") != 0) {
        bound = rc_format(pool, "at least %s",
                          rc_human_rounded(pool, lower, ESTIMATE_DIGITS, RC_ROUND_DOWN, charset));
        if (rc_real_field(answer, "delta") > 0)
            bound = rc_format(pool, "%s (%s)", bound, confidence_of(pool, answer));
    }
    if (!count)
        return bound;
    return rc_format(pool, "%s, perhaps %s", bound,
                     rc_human_rounded(pool, count, ESTIMATE_DIGITS, RC_ROUND_NEAREST, charset));
}

char *rc_human_answer(rc_pool *pool, const recount_value *answer, rc_charset charset) {
    const char *count = rc_text_field(answer, "count");
    const char *lower = rc_text_field(answer, "lower"), *upper = rc_text_field(answer, "upper");
    if (!count || !rc_boolean_field(answer, "complete"))
        return partial_answer(pool, answer, charset);
    if (rc_boolean_field(answer, "exact"))
        return exact_answer(pool, count, charset);
    int digits = digits_for(rc_real_field(answer, "epsilon"));
    char *estimate = rc_format(pool, "%s %s", charset == RC_UNICODE ? "≈" : "~",
                               rc_human_rounded(pool, count, digits, RC_ROUND_NEAREST, charset));
    if (!lower || !upper)
        return estimate;
    return rc_format(pool, "%s (%s to %s, %s)", estimate,
                     rc_human_rounded(pool, lower, digits, RC_ROUND_DOWN, charset),
                     rc_human_rounded(pool, upper, digits, RC_ROUND_UP, charset),
                     rc_boolean_field(answer, "guaranteed") ? confidence_of(pool, answer) : "unproved");
}

char *rc_human_duration(rc_pool *pool, double seconds) {
    double milliseconds = 1000 * seconds;
    if (milliseconds < 0.95)
        return rc_format(pool, "%.1g ms", RC_MAX(milliseconds, 0.001));
    if (milliseconds < 999.5)
        return rc_format(pool, "%.0f ms", milliseconds);
    if (seconds < 59.95)
        return rc_format(pool, "%.1f s", seconds);
    long whole = lround(seconds);
    return rc_format(pool, "%ld min %02ld s", whole / 60, whole % 60);
}

char *rc_human_share(rc_pool *pool, double share) {
    if (share <= 0 || share >= 1)
        return rc_format(pool, "%d%%", share <= 0 ? 0 : 100);
    if (share < 0.0005 || share >= 0.9995)
        return rc_format(pool, share < 0.5 ? "<0.1%%" : ">99.9%%");
    return rc_format(pool, "%.1f%%", 100 * share);
}
