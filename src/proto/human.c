#include "proto/human.h"

#include "proto/line/options.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_EXACT = 18, /* digits of an exact count that is shown whole */
    ESTIMATE_DIGITS = 2,
    EXACT_DIGITS = 4,
    EXACT_WEIGHT_DIGITS = 6
};

static char *exact_answer(rc_pool *pool, const char *count, rc_charset charset) {
    if (count[0] == '-')
        return rc_format(pool, "-%s", exact_answer(pool, count + 1, charset));
    if (rc_count_is_whole(count) && strlen(count) <= LONGEST_EXACT)
        return rc_human_grouped(pool, count);
    return rc_human_rounded(pool, count, rc_count_is_whole(count) ? EXACT_DIGITS : EXACT_WEIGHT_DIGITS,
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
