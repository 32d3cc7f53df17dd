#include "model/play.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ROUNDING 1e-11

static double value_of(const char *count) { return count ? strtod(count, NULL) : NAN; }
static bool at_most(double a, double b) { return a <= b * (1 + ROUNDING); }
static bool equal(double a, double b) { return at_most(a, b) && at_most(b, a); }

static void record_claim(player *game, claim_kind kind, bool held, double delta) {
    claims *sum = &game->tally->claims[kind];
    sum->made++;
    sum->missed += !held;
    sum->allowed += delta;
}

static claim_kind kind_of(const player *game, const char *method) {
    if (strcmp(method, "stac") == 0)
        return BY_STAC;
    if (formula_is_weighted(&game->state.now))
        return BY_WEIGHT;
    return strcmp(method, "hash") == 0 ? BY_HASH : BY_APPROXMC;
}

static bool within(double estimate, double truth, double epsilon) {
    return at_most(estimate, truth * (1 + epsilon)) && at_most(truth, estimate * (1 + epsilon));
}

static void check_stopped(player *game, const recount_value *reply) {
    double truth = game->truth.total;
    double lower = value_of(text_of(reply, "lower"));
    const char *upper = text_of(reply, "upper");
    bool held = at_most(lower, truth) && (!upper || at_most(truth, value_of(upper)));
    expect(game, !flag_of(reply, "guaranteed"), "a stopped query claims a guarantee");
    if (strcmp(text_of(reply, "method"), "exact") == 0 || truth == 0)
        expect(game, held, "the bounds %g and %s of a stopped query exclude %g", lower,
               upper ? upper : "none", truth);
    else
        record_claim(game, WHEN_STOPPED, held, number_of(reply, "delta"));
}

static void note_changes_survived(player *game) {
    for (unsigned kind = 0; game->estimated && kind < CHANGE_KINDS; kind++)
        game->tally->estimates_after[kind] +=
            kind == NOTHING ? game->changes == 0 : game->changes >> kind & 1;
    game->estimated = true;
    game->changes = 0;
}

static void check_estimate(player *game, const recount_value *reply) {
    const char *method = text_of(reply, "method");
    double truth = game->truth.total;
    double count = value_of(text_of(reply, "count"));
    double lower = value_of(text_of(reply, "lower"));
    double upper = value_of(text_of(reply, "upper"));
    double epsilon = number_of(reply, "epsilon");
    expect(game, epsilon > 0 && number_of(reply, "delta") > 0, "an estimate has no tolerance");
    expect(game, at_most(lower, count) && at_most(count, upper), "%g is not between %g and %g", count, lower,
           upper);
    double rounded = formula_is_weighted(&game->state.now) ? 0 : 0.5;
    expect(game,
           at_most(count - rounded, lower * (1 + epsilon)) &&
               at_most(upper, (count + rounded) * (1 + epsilon)),
           "%g to %g is too wide for %g at epsilon %g", lower, upper, count, epsilon);
    expect(game, truth > 0 || count == 0, "there is no solution, but the estimate is %g", count);
    expect(game, flag_of(reply, "guaranteed") == (strcmp(method, "stac") != 0) || lower == upper,
           "\"guaranteed\" is wrong for %s", method);
    bool held = within(count, truth, epsilon) && at_most(lower, truth) && at_most(truth, upper);
    record_claim(game, kind_of(game, method), held, number_of(reply, "delta"));
    if (kind_of(game, method) == BY_HASH)
        note_changes_survived(game);
}

static void check_exact(player *game, const recount_value *reply) {
    const char *count = text_of(reply, "count");
    char digits[TEXT_SIZE];
    snprintf(digits, sizeof digits, "%zu", game->truth.count);
    bool right = formula_is_weighted(&game->state.now) ? equal(value_of(count), game->truth.total)
                                                       : count && strcmp(count, digits) == 0;
    expect(game, right, "%s gives the exact count %s, but it is %.17g", text_of(reply, "method"),
           count ? count : "null", game->truth.total);
    expect(game, number_of(reply, "epsilon") == 0 && number_of(reply, "delta") == 0,
           "an exact count has a tolerance");
    game->tally->exact++;
}

void check_count(player *game, const recount_value *reply) {
    double count = value_of(text_of(reply, "count"));
    if (count > 0)
        expect(game, fabs(number_of(reply, "log10") - log10(count)) < 1e-9, "log10 is not that of the count");
    if (flag_of(reply, "exact"))
        check_exact(game, reply);
    else if (!flag_of(reply, "complete"))
        check_stopped(game, reply);
    else if (expect(game, strcmp(text_of(reply, "method"), "exact") != 0, "method=exact gives an estimate"))
        check_estimate(game, reply);
}

static void check_marginal(player *game, const recount_value *reply, const recount_value *entry,
                           int32_t variable) {
    double truth = game->truth.with[variable];
    double count = value_of(text_of(entry, "count"));
    expect(game, number_of(entry, "variable") == variable, "the marginal of %d is missing", variable);
    expect(game, !flag_of(entry, "never") || truth == 0, "%d is said to be never true", variable);
    expect(game, !flag_of(entry, "always") || equal(truth, game->truth.total), "%d is said to be always true",
           variable);
    expect(game, flag_of(entry, "exact") || isnan(count) || !says(reply, "method", "exact"),
           "method=exact gives an estimate for the marginal of %d", variable);
    if (flag_of(entry, "exact"))
        expect(game, equal(count, truth), "the exact marginal of %d is %g, but it is %g", variable, count,
               truth);
    else if (flag_of(reply, "complete") &&
             expect(game, !isnan(count), "the marginal of %d is null", variable) &&
             flag_of(reply, "guaranteed"))
        record_claim(game, OF_MARGINALS, within(count, truth, number_of(reply, "epsilon")),
                     number_of(reply, "delta"));
    if (flag_of(reply, "exact") && game->truth.total > 0)
        expect(game, equal(number_of(entry, "share"), truth / game->truth.total), "the share of %d is wrong",
               variable);
}

void check_marginals(player *game, const step *query, const recount_value *reply) {
    const recount_value *list = recount_value_field(reply, "marginals");
    uint32_t selected = query->selected ? query->selected : game->truth.projection;
    size_t next = 0;
    check_count(game, reply);
    for (; selected != 0; selected &= selected - 1)
        check_marginal(game, reply, recount_value_item(list, next++), __builtin_ctz(selected) + 1);
    expect(game, recount_value_size(list) == next, "there are too many marginals");
}
