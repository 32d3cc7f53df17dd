#include "proto/numerals.h"

#include "base/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    WHOLE_DIGITS = 5,   /* of a number that is never rounded */
    SMALLEST_PLAIN = -4 /* exponent of a fraction that is shown without one */
};

/* A number is `leading` × 10^(exponent - digits + 1), where `leading` has exactly `digits` digits or is 0. */
typedef struct scientific {
    long long leading;
    long exponent;
} scientific;

bool rc_count_is_whole(const char *count) { return count[strspn(count, "0123456789")] == '\0'; }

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
    bool whole = rc_count_is_whole(count);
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
    if (count[0] == '-') {
        rc_rounding mirrored = rounding == RC_ROUND_UP     ? RC_ROUND_DOWN
                               : rounding == RC_ROUND_DOWN ? RC_ROUND_UP
                                                           : rounding;
        return rc_format(pool, "-%s", rc_human_rounded(pool, count + 1, digits, mirrored, charset));
    }
    if (rc_count_is_whole(count) && strlen(count) <= WHOLE_DIGITS)
        return rc_human_grouped(pool, count);
    scientific number = round_to(count, digits, rounding);
    double mantissa = (double)number.leading / pow(10, digits - 1);
    if (number.exponent >= SMALLEST_PLAIN && number.exponent < WHOLE_DIGITS)
        return rc_format(pool, "%.*g", RC_MAX(digits, WHOLE_DIGITS),
                         mantissa * pow(10, (double)number.exponent));
    return rc_format(pool, "%.*f %s 10^%ld", digits - 1, mantissa, charset == RC_UNICODE ? "×" : "x",
                     number.exponent);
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
