/* Unrounded weighted counts. They are compared modulo a prime, where brute force stays cheap and a wrong
 * digit anywhere shows. */
#include "model/play.h"

#include <ctype.h>
#include <math.h>

#define PRIME UINT64_C(4294967291)
#define ROUNDING 1e-11

static uint64_t times(uint64_t a, uint64_t b) { return a * b % PRIME; }

static uint64_t power(uint64_t base, uint64_t exponent) {
    uint64_t result = 1;
    for (; exponent > 0; exponent /= 2, base = times(base, base))
        result = exponent % 2 ? times(result, base) : result;
    return result;
}

/* Of a decimal, a scientific number or a fraction. By Fermat, exponents count modulo PRIME - 1. */
static uint64_t residue_of(const char *text) {
    if (text[0] == '-')
        return times(PRIME - 1, residue_of(text + 1));
    uint64_t residue = 0;
    int64_t exponent = 0;
    for (bool past_point = false; isdigit((unsigned char)*text) || *text == '.'; text++) {
        exponent -= past_point;
        past_point |= *text == '.';
        residue = *text == '.' ? residue : (10 * residue + (uint64_t)(*text - '0')) % PRIME;
    }
    if (*text == '/')
        return times(residue, power(residue_of(text + 1), PRIME - 2));
    exponent += *text == 'e' ? strtol(text + 1, NULL, 10) : 0;
    return times(residue, power(10, (uint64_t)(exponent + (int64_t)PRIME - 1)));
}

/* Item 0 is for the whole, and item v for the solutions in which v is true. */
static void find_residues(const player *game, uint64_t sums[MOST_VARIABLES + 1]) {
    uint64_t weights[MOST_VARIABLES][2];
    for (int bit = 0; bit < MOST_VARIABLES; bit++)
        for (int truth = 0; truth < 2; truth++) {
            const char *text = game->state.now.weights[bit + 1][truth];
            weights[bit][truth] = text && game->truth.projection >> bit & 1 ? residue_of(text) : 1;
        }
    for (uint32_t point = 0; point < ASSIGNMENTS; point++) {
        if (!game->truth.projected[point])
            continue;
        uint64_t weight = 1;
        for (int bit = 0; bit < MOST_VARIABLES; bit++)
            weight = times(weight, weights[bit][point >> bit & 1]);
        sums[0] += weight;
        for (uint32_t rest = point; rest != 0; rest &= rest - 1)
            sums[__builtin_ctz(rest) + 1] += weight;
    }
}

static void check_fraction(player *game, const recount_value *record, uint64_t sum, bool due) {
    const char *fraction = text_of(record, "fraction");
    expect(game, fraction || !due, "a fraction is missing");
    expect(game, !fraction || residue_of(fraction) == sum % PRIME, "the fraction %s is wrong", fraction);
    game->tally->fractions += fraction != NULL;
}

void check_fractions(player *game, const step *query, const recount_value *reply) {
    const options *given = &query->options;
    bool compiles = option_is(game->session, given, "method", "auto") ||
                    option_is(game->session, given, "method", "exact");
    bool due =
        flag_of(reply, "complete") && formula_is_weighted(&game->state.now) && compiles &&
        (formula_is_signed(&game->state.now) || option_is(game->session, given, "arithmetic", "rational"));
    if (!due && !text_of(reply, "fraction"))
        return;
    uint64_t sums[MOST_VARIABLES + 1] = {0};
    find_residues(game, sums);
    check_fraction(game, reply, sums[0], due);
    const recount_value *list = recount_value_field(reply, "marginals");
    for (size_t i = 0; i < recount_value_size(list); i++) {
        const recount_value *entry = recount_value_item(list, i);
        uint64_t sum = sums[(size_t)number_of(entry, "variable")];
        check_fraction(game, entry, sum, due);
        expect(game, !flag_of(entry, "never") || sum == 0, "a variable is wrongly said to be never true");
        expect(game, !flag_of(entry, "always") || sum == sums[0],
               "a variable is wrongly said to be always true");
    }
}

/* The truth in doubles has cancelled too, so its error is a share of the magnitude. */
static void check_rounded(player *game, const recount_value *record, double truth) {
    const char *count = text_of(record, "count");
    expect(game, !count || fabs(strtod(count, NULL) - truth) <= ROUNDING * game->truth.magnitude,
           "the signed count is %s, but it is %.17g", count, truth);
}

void check_signed(player *game, const recount_value *reply) {
    const char *lower = text_of(reply, "lower"), *upper = text_of(reply, "upper");
    double total = game->truth.total, slack = ROUNDING * game->truth.magnitude;
    expect(game, flag_of(reply, "exact") == flag_of(reply, "complete"), "a signed count is an estimate");
    expect(game,
           (!lower || strtod(lower, NULL) <= total + slack) &&
               (!upper || strtod(upper, NULL) >= total - slack),
           "the signed count %g is outside its bounds", total);
    check_rounded(game, reply, total);
    const recount_value *list = recount_value_field(reply, "marginals");
    for (size_t i = 0; i < recount_value_size(list); i++) {
        const recount_value *entry = recount_value_item(list, i);
        check_rounded(game, entry, game->truth.with[(size_t)number_of(entry, "variable")]);
        expect(game, recount_value_type(recount_value_field(entry, "share")) == RECOUNT_NULL,
               "negative weights give a share");
    }
}
