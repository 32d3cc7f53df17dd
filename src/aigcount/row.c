#include "aigcount/row.h"

#include "base/error.h"
#include "cli/experiment/trees.h"

#include <math.h>

__attribute__((noreturn)) static void refuse(const char *text) {
    rc_fail(RECOUNT_ERROR_FORMAT, "recount gave '%s' for a count", text);
}

static const char *capped_count(rc_pool *pool, const char *text, size_t bits) {
    rc_number *count = rc_number_new(pool);
    count->kind = RC_INTEGER;
    if (mpz_set_str(count->integer, text, 10) != 0)
        refuse(text);
    if (mpz_sizeinbase(count->integer, 2) <= bits || mpz_sgn(count->integer) == 0)
        return text;
    mpz_ui_pow_ui(count->integer, 2, bits);
    return rc_number_text(pool, count);
}

/* An estimate or a bound may exceed the whole. Cutting it back only brings it nearer to the truth. */
static rc_portion portion_of(rc_pool *pool, const char *text, size_t bits, bool biased) {
    if (!text)
        return (rc_portion){0};
    rc_number *probability = rc_number_new(pool);
    probability->kind = RC_REAL;
    if (mpf_set_str(probability->real, text, 10) != 0)
        refuse(text);
    mpf_div_2exp(probability->real, probability->real, bits);
    if (mpf_cmp_ui(probability->real, 1) > 0)
        mpf_set_ui(probability->real, 1);
    return (rc_portion){biased ? NULL : capped_count(pool, text, bits), probability};
}

rc_depth_row rc_depth_row_of(rc_pool *pool, const json_t *reply, size_t fair_choices, bool biased) {
    bool complete = json_is_true(json_object_get(reply, "complete"));
    rc_depth_row row = {
        .complete = complete,
        .exact = json_is_true(json_object_get(reply, "exact")),
        .guaranteed = json_is_true(json_object_get(reply, "guaranteed")),
        .method = rc_tree_text(reply, "method"),
        .reason = rc_tree_text(reply, "reason"),
        .value = portion_of(pool, complete ? rc_tree_text(reply, "count") : NULL, fair_choices, biased),
        .lower = portion_of(pool, rc_tree_text(reply, "lower"), fair_choices, biased),
        .upper = portion_of(pool, rc_tree_text(reply, "upper"), fair_choices, biased),
        .epsilon = rc_tree_number(reply, "epsilon"),
        .delta = rc_tree_number(reply, "delta")};
    if (!row.lower.probability || (complete ? !row.value.probability : !row.reason))
        rc_fail(RECOUNT_ERROR_FORMAT, "recount's reply has no count");
    return row;
}

double rc_portion_log10(rc_portion portion) {
    if (!portion.probability)
        return NAN;
    return rc_number_is_zero(portion.probability) ? -INFINITY : rc_number_log10(portion.probability);
}
