#include "proto/lsp/work/wording.h"

#include "base/number.h"
#include "proto/human.h"
#include "proto/line/options.h"

#include <math.h>
#include <string.h>

enum { MOST_DIGITS_IN_HOVER = 240, MOST_DIGITS_IN_FIGURE = 9, ESTIMATE_DIGITS = 2 };

static bool is_zero(const recount_value *answer) { return strcmp(rc_text_field(answer, "count"), "0") == 0; }
static bool is_exact(const recount_value *answer) { return rc_boolean_field(answer, "exact"); }
static bool is_whole(const char *count) { return count[strspn(count, "0123456789")] == '\0'; }

/* Without the interval. */
static const char *short_count(rc_pool *pool, const recount_value *answer) {
    if (is_exact(answer))
        return rc_human_answer(pool, answer, RC_UNICODE);
    const char *count = rc_text_field(answer, "count");
    return rc_format(pool, "≈ %s",
                     rc_human_rounded(pool, count, ESTIMATE_DIGITS, RC_ROUND_NEAREST, RC_UNICODE));
}

rc_finding rc_word_stop(rc_pool *pool, const recount_value *answer) {
    const char *reason = rc_text_field(answer, "reason");
    const char *cause = strcmp(reason, "timeout") == 0  ? "timed out"
                        : strcmp(reason, "memory") == 0 ? "out of memory"
                        : strcmp(reason, "budget") == 0 ? "out of budget"
                                                        : "cancelled";
    const char *advice = strcmp(reason, "timeout") == 0 ? "; the setting \"timeout\" allows more" : "";
    return (rc_finding){
        .brief = cause, .title = cause, .detail = rc_format(pool, "%s%s", cause, advice), .stopped = true};
}

static rc_finding word_partial_count(rc_pool *pool, const recount_value *answer) {
    rc_finding finding = rc_word_stop(pool, answer);
    const char *bound = rc_human_answer(pool, answer, RC_UNICODE);
    finding.brief = rc_format(pool, "count %s", finding.brief);
    finding.title = rc_format(pool, "%s: %s", finding.brief, bound);
    finding.detail = rc_format(pool, "No count: %s.\nSo far: %s.", finding.detail, bound);
    return finding;
}

static const char *guarantee_of(rc_pool *pool, const recount_value *answer) {
    if (!rc_boolean_field(answer, "guaranteed"))
        return "The interval rests on an unproved assumption.";
    return rc_format(pool, "The truth lies in the interval with a probability of at least %.14g%%.",
                     100 - 100 * rc_real_field(answer, "delta"));
}

rc_finding rc_word_count(rc_pool *pool, const recount_value *answer, bool weighted) {
    const char *count = rc_text_field(answer, "count");
    if (!count || !rc_boolean_field(answer, "complete"))
        return word_partial_count(pool, answer);
    rc_finding finding = {.count = rc_format(pool, "%s", count), .exact = is_exact(answer)};
    const char *before = weighted ? "weighted count " : "";
    const char *after = weighted ? "" : finding.exact && strcmp(count, "1") == 0 ? " solution" : " solutions";
    const char *full = rc_human_answer(pool, answer, RC_UNICODE);
    finding.brief = finding.exact && !weighted && is_zero(answer)
                        ? "no solutions"
                        : rc_format(pool, "%s%s%s", before, short_count(pool, answer), after);
    if (finding.exact) {
        const char *digits = strlen(count) <= MOST_DIGITS_IN_HOVER ? rc_human_grouped(pool, count) : full;
        finding.title = rc_format(pool, "%s (exact)", finding.brief);
        finding.detail = rc_format(pool, "%s%s%s (exact)", before, digits, after);
    } else {
        const char *interval = strchr(full, '(');
        int size = (int)(interval ? (size_t)(interval - full - 1) : strlen(full));
        finding.title = rc_format(pool, "%s%.*s%s (approximate%s%s", before, size, full, after,
                                  interval ? ": " : "", interval ? interval + 1 : ")");
        finding.detail = rc_format(pool, "%s\n%s", finding.title, guarantee_of(pool, answer));
    }
    return finding;
}

/* Of two counts, the second not 0. */
static double ratio_of(rc_pool *pool, const recount_value *part, const recount_value *whole) {
    mpf_ptr ratio = rc_real_new(pool), divisor = rc_real_new(pool);
    if (mpf_set_str(ratio, rc_text_field(part, "count"), 10) != 0 ||
        mpf_set_str(divisor, rc_text_field(whole, "count"), 10) != 0 || mpf_sgn(divisor) == 0)
        rc_fail(RECOUNT_ERROR_FORMAT, "a count is not a number");
    mpf_div(ratio, ratio, divisor);
    return mpf_cmp_d(ratio, 1e300) > 0 ? 1e300 : mpf_get_d(ratio);
}

/* Never "0%" or "100%", which are kept for what is certain. An estimate has no decimals. */
static const char *percentage(rc_pool *pool, double share, bool exact) {
    if (exact)
        return rc_human_share(pool, fmin(fmax(share, 1e-9), 1 - 1e-9));
    if (share < 0.005 || share >= 0.995)
        return share < 0.5 ? "≈ <1%" : "≈ >99%";
    return rc_format(pool, "≈ %.0f%%", 100 * share);
}

static const char *share_lost(rc_pool *pool, const recount_value *fewer, const recount_value *more,
                              bool weighted) {
    bool exact = is_exact(fewer) && is_exact(more);
    if (is_zero(more))
        return exact ? "nothing" : "≈ nothing";
    if (is_zero(fewer) && is_exact(fewer))
        return "100%";
    /* Weighted counts are rounded, so equal ones prove nothing. */
    if (exact && !weighted && strcmp(rc_text_field(fewer, "count"), rc_text_field(more, "count")) == 0)
        return "nothing";
    double share = 1 - ratio_of(pool, fewer, more);
    return exact || share > 0 ? percentage(pool, share, exact) : "too little to estimate";
}

static rc_finding word_violations(rc_pool *pool, const recount_value *with, const recount_value *violating) {
    const char *share = "nothing";
    if (!is_zero(violating) || !is_exact(violating)) {
        double odds = is_zero(with) ? 1e300 : ratio_of(pool, violating, with);
        share = percentage(pool, odds / (1 + odds), false);
    }
    const char *title = rc_format(pool, "removes %s", share);
    return (rc_finding){.title = title,
                        .detail = rc_format(pool, "This constraint %s: %s with it, and %s more without.",
                                            title, short_count(pool, with), short_count(pool, violating))};
}

rc_finding rc_word_figure(rc_pool *pool, const rc_part *part, const recount_value *with,
                          const recount_value *other, bool violating, bool weighted) {
    if (!rc_boolean_field(other, "complete"))
        return rc_word_stop(pool, other);
    if (violating)
        return word_violations(pool, with, other);
    bool term = part->kind == RC_PART_TERM;
    /* "Removes nothing" would be true, but read as "redundant". */
    if (!term && is_zero(other) && is_exact(other))
        return (rc_finding){.title = "0 without it too", .detail = "The count is 0 without this, too."};
    const char *share = share_lost(pool, term ? other : with, term ? with : other, weighted);
    const char *claim = rc_format(pool, "%s %s", term ? "adds" : "removes", share);
    const char *before = short_count(pool, other), *after = short_count(pool, with);
    const char *longer = rc_text_field(term ? with : other, "count");
    bool small =
        is_exact(with) && is_exact(other) && is_whole(longer) && strlen(longer) <= MOST_DIGITS_IN_FIGURE;
    const char *noun = term ? "term" : part->kind == RC_PART_TREE ? "part of the tree" : "constraint";
    return (rc_finding){
        .title = small && strcmp(before, after) != 0 ? rc_format(pool, "%s (%s → %s)", claim, before, after)
                                                     : claim,
        .detail = rc_format(pool, "This %s %s: %s without it, %s with it.", noun, claim, before, after)};
}

rc_finding rc_word_signed_figure(rc_pool *pool, const recount_value *without) {
    if (!rc_boolean_field(without, "complete"))
        return rc_word_stop(pool, without);
    const char *title = rc_format(pool, "%s without it", short_count(pool, without));
    return (rc_finding){.title = title, .detail = rc_format(pool, "The weighted count is %s.", title)};
}

const char *rc_word_share(rc_pool *pool, const recount_value *marginal) {
    if (recount_value_type(recount_value_field(marginal, "share")) == RECOUNT_NULL)
        return NULL;
    if (rc_boolean_field(marginal, "never") || rc_boolean_field(marginal, "always"))
        return rc_boolean_field(marginal, "never") ? "0%" : "100%";
    return percentage(pool, rc_real_field(marginal, "share"), is_exact(marginal));
}

const recount_value *rc_marginal_of(const recount_value *answer, int32_t variable) {
    const recount_value *list = recount_value_field(answer, "marginals");
    for (size_t low = 0, high = recount_value_size(list); low < high;) {
        size_t middle = low + (high - low) / 2;
        const recount_value *item = recount_value_item(list, middle);
        int64_t found = recount_value_integer(recount_value_field(item, "variable"));
        if (found == variable)
            return item;
        if (found < variable)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}
