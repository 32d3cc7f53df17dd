#include "count/simulate/rule.h"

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
    for (int exponent = -8;; exponent++) {
        double unit = pow(10, fabs((double)exponent));
        for (int digits = suffices(hits, 100 * pow(10, exponent), delta) ? 10 : 100; digits < 100; digits++) {
            double epsilon = exponent < 0 ? digits / unit : digits * unit;
            if (suffices(hits, epsilon, delta))
                return epsilon;
        }
    }
}

double rc_rule_lower_bound(uint64_t hits, uint64_t trials, double delta) {
    double j = (double)hits;
    return hits == 0 ? 0 : exp(log(delta / (j * (j + 1))) / j - 1) * j / (double)trials * (1 - MARGIN);
}
