#include "count/simulate/rule.h"

#include "base/number.h"

#include <math.h>
#include <stdbool.h>

/* Far more than the rounding of the doubles below. */
#define MARGIN 1e-6

static bool suffices(uint64_t hits, double epsilon, double delta) {
    double k = (double)hits;
    double own = (epsilon - 1 / k) / (1 + 1 / k);
    if (own <= 0)
        return false;
    double too_high = exp(-k * (log1p(own) - own / (1 + own)));
    double too_low = exp(-(k - 1) * (own - log1p(own)));
    return too_high + too_low <= delta * (1 - MARGIN);
}

uint64_t rc_rule_hits(double epsilon, double delta) {
    uint64_t enough = 2;
    while (!suffices(enough, epsilon, delta))
        enough *= 2;
    for (uint64_t few = enough / 2; few + 1 < enough;) {
        uint64_t middle = few + (enough - few) / 2;
        *(suffices(middle, epsilon, delta) ? &enough : &few) = middle;
    }
    return enough;
}

double rc_rule_epsilon(uint64_t hits, double delta) {
    double enough = 1;
    while (!suffices(hits, enough, delta))
        enough *= 2;
    for (double small = 0; enough - small > enough * MARGIN;) {
        double middle = (small + enough) / 2;
        *(suffices(hits, middle, delta) ? &enough : &small) = middle;
    }
    return rc_round_up_two_digits(enough);
}

double rc_rule_lower_bound(uint64_t hits, uint64_t trials, double delta) {
    double j = (double)hits;
    return hits == 0 ? 0 : exp(log(delta / (j * (j + 1))) / j - 1) * j / (double)trials * (1 - MARGIN);
}
