/* The estimators' rules, played on an explicit set of solutions with rows and a generator of their own, and
 * two-sample tests between such estimates and the library's. */
#ifndef TESTS_HASH_SIMULATION_H
#define TESTS_HASH_SIMULATION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MOST_POINTS = 4096, MOST_ESTIMATES = 10000, MOST_ROUNDS = 9 };

typedef struct point_set {
    size_t size;
    uint32_t points[MOST_POINTS]; /* variable v is bit v - 1 */
    double weights[MOST_POINTS];
} point_set;

/* Each of weight 1. Valid until the next call. */
const point_set *points_where(unsigned variables, bool (*is_solution)(uint32_t bits));
double total_weight(const point_set *set);

/* A round gives 2^m X(m) at the first level m whose cell is below the threshold; an estimate is the median.
 */
typedef struct rule {
    double threshold;
    size_t rounds;
    bool raises;  /* X(m) counts as at least half the threshold */
    bool redraws; /* each level has new rows */
} rule;

typedef struct estimates {
    size_t size;
    double values[MOST_ESTIMATES];
} estimates;

void simulate(estimates *result, const point_set *set, rule estimator, size_t count, uint64_t seed);

/* Off by more than a factor 1.8. */
size_t count_misses(const estimates *sample, double truth);

/* The first of "misses", "mean", "spread" and "shape" in which the samples differ, or "". Two samples of one
 * distribution differ with a chance of about 4 in 100,000. */
const char *difference(const estimates *seen, const estimates *due, double truth);

#endif
