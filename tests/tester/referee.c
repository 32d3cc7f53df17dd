#include "tester/referee.h"

#include "tester/reply.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define ROUNDING 1e-11

/* STAC has no proof; its paper reports up to 23 misses in 100 at a delta of 0.2. */
#define STAC_ALLOWANCE 1.5

enum { FEWEST_CLAIMS = 200 };

bool require(referee *judge, bool condition, const char *format, ...) {
    if (condition || judge->failed)
        return condition;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(judge->complaint, sizeof judge->complaint, format, arguments);
    va_end(arguments);
    judge->failed = format;
    return false;
}

static double value_of(const char *count) { return count ? strtod(count, NULL) : NAN; }
static bool at_most(double a, double b) { return a <= b * (1 + ROUNDING); }
static bool equal(double a, double b) { return at_most(a, b) && at_most(b, a); }
static bool is_weighted(const amount *truth) { return truth->digits[0] == '\0'; }

static bool within(double estimate, double truth, double epsilon) {
    return at_most(estimate, truth * (1 + epsilon)) && at_most(truth, estimate * (1 + epsilon));
}

bool amount_is(const amount *truth, const char *count) {
    return count &&
           (is_weighted(truth) ? equal(value_of(count), truth->value) : strcmp(count, truth->digits) == 0);
}

static void record_claim(referee *judge, claim_kind kind, bool held, const recount_value *reply) {
    claims *sum = &judge->claims[kind];
    sum->made++;
    sum->missed += !held;
    sum->allowed += number_of(reply, "delta");
}

static claim_kind kind_of(const recount_value *reply, const amount *truth) {
    if (says(reply, "method", "stac"))
        return BY_STAC;
    if (says(reply, "method", "karp-luby"))
        return BY_KARP_LUBY;
    if (says(reply, "method", "simulate") || says(reply, "method", "importance"))
        return BY_SIMULATION;
    if (is_weighted(truth))
        return BY_WEIGHT;
    return says(reply, "method", "hash") ? BY_HASH : BY_APPROXMC;
}

static void judge_stopped(referee *judge, const recount_value *reply, double truth) {
    double lower = value_of(text_of(reply, "lower"));
    const char *upper = text_of(reply, "upper");
    double most = upper ? value_of(upper) : INFINITY;
    double guess = text_of(reply, "count") ? value_of(text_of(reply, "count")) : lower;
    require(judge, !flag_of(reply, "guaranteed"), "a stopped query claims a guarantee");
    require(judge, at_most(truth, most), "the upper bound %g of a stopped query is below %g", most, truth);
    require(judge, at_most(lower, guess) && at_most(guess, most), "a stopped query has %g outside %g to %g",
            guess, lower, most);
    if (says(reply, "method", "exact") || says(reply, "method", "karp-luby") || truth == 0)
        require(judge, at_most(lower, truth), "the lower bound %g of a stopped query is above %g", lower,
                truth);
    else
        record_claim(judge, WHEN_STOPPED, at_most(lower, truth), reply);
}

static void judge_estimate(referee *judge, const recount_value *reply, const amount *truth) {
    double count = value_of(text_of(reply, "count"));
    double lower = value_of(text_of(reply, "lower"));
    double upper = value_of(text_of(reply, "upper"));
    double epsilon = number_of(reply, "epsilon");
    require(judge, epsilon > 0 && number_of(reply, "delta") > 0, "an estimate has no tolerance");
    require(judge, at_most(lower, count) && at_most(count, upper), "%g is not between %g and %g", count,
            lower, upper);
    double rounded = is_weighted(truth) ? 0 : 0.5;
    require(judge,
            at_most(count - rounded, lower * (1 + epsilon)) &&
                at_most(upper, (count + rounded) * (1 + epsilon)),
            "%g to %g is too wide for %g at epsilon %g", lower, upper, count, epsilon);
    require(judge, truth->value > 0 || count == 0, "there is no solution, but the estimate is %g", count);
    require(judge, truth->value == 0 || count > 0, "the estimate is 0, but there are solutions");
    require(judge, flag_of(reply, "guaranteed") != says(reply, "method", "stac") || lower == upper,
            "\"guaranteed\" is wrong for %s", text_of(reply, "method"));
    bool held =
        within(count, truth->value, epsilon) && at_most(lower, truth->value) && at_most(truth->value, upper);
    record_claim(judge, kind_of(reply, truth), held, reply);
}

static void judge_exact(referee *judge, const recount_value *reply, const amount *truth) {
    const char *count = text_of(reply, "count");
    require(judge, amount_is(truth, count), "%s gives the exact count %s, but it is %.17g",
            text_of(reply, "method"), count ? count : "null", truth->value);
    require(judge, number_of(reply, "epsilon") == 0 && number_of(reply, "delta") == 0,
            "an exact count has a tolerance");
}

void judge_count(referee *judge, const recount_value *reply, const amount *truth) {
    double count = value_of(text_of(reply, "count"));
    if (count > 0)
        require(judge, fabs(number_of(reply, "log10") - log10(count)) < 1e-9,
                "log10 is not that of the count");
    if (flag_of(reply, "exact"))
        judge_exact(judge, reply, truth);
    else if (!flag_of(reply, "complete"))
        judge_stopped(judge, reply, truth->value);
    else if (require(judge, !says(reply, "method", "exact"), "method=exact gives an estimate"))
        judge_estimate(judge, reply, truth);
}

void judge_marginal_form(referee *judge, const recount_value *reply, const recount_value *entry,
                         int32_t variable) {
    bool counted = text_of(entry, "count") != NULL;
    double share = number_of(entry, "share");
    require(judge, number_of(entry, "variable") == variable, "the marginal of %d is missing", variable);
    require(judge, counted || !flag_of(reply, "complete"), "the marginal of %d is null", variable);
    require(judge, share >= 0 && share <= 1, "the share of %d is %g", variable, share);
    require(judge, flag_of(entry, "exact") || !flag_of(reply, "exact"),
            "an exact reply has an estimate for the marginal of %d", variable);
    require(judge, flag_of(entry, "exact") || !counted || !says(reply, "method", "exact"),
            "method=exact gives an estimate for the marginal of %d", variable);
}

void judge_marginal(referee *judge, const recount_value *reply, const recount_value *entry,
                    const amount *truth, const amount *whole) {
    int variable = (int)number_of(entry, "variable");
    const char *count = text_of(entry, "count");
    require(judge, !flag_of(entry, "never") || truth->value == 0, "%d is said to be never true", variable);
    require(judge, !flag_of(entry, "always") || equal(truth->value, whole->value),
            "%d is said to be always true", variable);
    if (flag_of(entry, "exact"))
        require(judge, amount_is(truth, count), "the exact marginal of %d is %s, but it is %.17g", variable,
                count ? count : "null", truth->value);
    else if (flag_of(reply, "complete") && flag_of(reply, "guaranteed"))
        record_claim(judge, OF_MARGINALS, within(value_of(count), truth->value, number_of(reply, "epsilon")),
                     reply);
    if (flag_of(reply, "exact") && whole->value > 0)
        require(judge, equal(number_of(entry, "share"), truth->value / whole->value),
                "the share of %d is wrong", variable);
}

void judge_sample_size(referee *judge, const recount_value *reply, size_t asked) {
    size_t size = recount_value_size(recount_value_field(reply, "samples"));
    require(judge, flag_of(reply, "complete") ? size == asked : size <= asked, "there are %zu samples", size);
    require(judge, number_of(reply, "drawn") == (double)size, "\"drawn\" is wrong");
}

void judge_enumeration_size(referee *judge, const recount_value *reply, size_t limit, double count) {
    double size = (double)recount_value_size(recount_value_field(reply, "models"));
    double due = fmin(count, (double)limit);
    bool complete = flag_of(reply, "complete");
    require(judge, flag_of(reply, "all") == (complete && count == due), "\"all\" is wrong");
    require(judge, complete ? size == due : size <= due, "there are %g models, not %g", size, due);
    require(judge, number_of(reply, "found") == size, "\"found\" is wrong");
}

bool judge_failed_form(referee *judge, const recount_value *reply, const int32_t *assumed, size_t size) {
    const recount_value *failed = recount_value_field(reply, "failed");
    const int32_t *blamed = recount_value_literals(failed);
    size_t found = 0;
    for (size_t i = 0; i < size && found < recount_value_size(failed); i++)
        found += assumed[i] == blamed[found];
    return require(judge, blamed && found == recount_value_size(failed),
                   "\"failed\" is not among the assumptions");
}

bool claims_hold(const claims all[CLAIM_KINDS]) {
    static const char *const kinds[] = {"hash",      "approxmc", "stac",      "weighted",
                                        "karp-luby", "simulate", "marginals", "stopped bounds"};
    bool hold = true;
    for (int kind = 0; kind < CLAIM_KINDS; kind++) {
        claims made = all[kind];
        double allowed = made.allowed * (kind == BY_STAC ? STAC_ALLOWANCE : 1);
        bool too_many = made.made >= FEWEST_CLAIMS && (double)made.missed > allowed;
        printf("%-14s %7" PRIu64 " estimates, %5" PRIu64 " missed, %7.0f allowed%s\n", kinds[kind], made.made,
               made.missed, allowed, too_many ? ": TOO MANY" : "");
        hold = hold && !too_many;
    }
    return hold;
}
