#include "count/hash/estimators/plan.h"

#include <math.h>

#define APPROXMC_ROUND_FAILURE 0.36

/* The chance that most of an odd number of rounds fail, if each does with chance p. */
static double majority_fails(size_t rounds, double p) {
    size_t majority = (rounds + 1) / 2;
    double term = p; /* the chance that exactly `majority` do */
    for (size_t i = 1; i < majority; i++)
        term *= p * (1 - p) * (double)(majority + i) / (double)i;
    double sum = 0;
    for (size_t failed = majority; failed <= rounds; failed++) {
        sum += term;
        term *= p / (1 - p) * (double)(rounds - failed) / (double)(failed + 1);
    }
    return sum;
}

/* A round is too low with chance at most p = 1 / (1 + threshold * rate), and too high with as much. */
static double least_threshold(size_t rounds, double rate, double delta) {
    double too_small = 0;
    double enough = ceil(2 / delta / rate);
    while (too_small + 1 < enough) {
        double middle = floor((too_small + enough) / 2);
        if (middle <= too_small || middle >= enough)
            break;
        if (2 * majority_fails(rounds, 1 / (1 + middle * rate)) <= delta)
            enough = middle;
        else
            too_small = middle;
    }
    return enough;
}

rc_plan rc_plan_hash(double epsilon, double delta) {
    double rate = epsilon / (1 + epsilon) * epsilon / 2;
    rc_plan best = {least_threshold(1, rate, delta), 1};
    /* A median helps only if p is below 1/2, which takes a threshold above 1 / rate. */
    for (size_t rounds = 3; (double)rounds * fmax(1 / rate, 1) < best.threshold * (double)best.rounds;
         rounds += 2) {
        double threshold = least_threshold(rounds, rate, delta);
        if (threshold * (double)rounds < best.threshold * (double)best.rounds)
            best = (rc_plan){threshold, rounds};
    }
    return best;
}

/* The proof needs only the product of the threshold and the rate. */
double rc_plan_epsilon(double epsilon, double threshold, double larger) {
    double rate = epsilon / (1 + epsilon) * epsilon / 2 * threshold / larger;
    return rate + sqrt(rate * rate + 2 * rate);
}

rc_plan rc_plan_approxmc(double epsilon, double delta) {
    rc_plan plan = {1 + 9.84 * (1 + epsilon / (1 + epsilon)) * (1 + 1 / epsilon) * (1 + 1 / epsilon), 1};
    while (majority_fails(plan.rounds, APPROXMC_ROUND_FAILURE) > delta)
        plan.rounds += 2;
    return plan;
}
