#include "hash/simulation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The level of each test, and the normal deviate that is exceeded as rarely. */
#define LEVEL 1e-5
#define DEVIATE 4.42

/* Estimates that differ by rounding alone are equal. */
#define TIE 1e-9

const point_set *points_where(unsigned variables, bool (*is_solution)(uint32_t bits)) {
    static point_set set;
    set.size = 0;
    for (uint32_t bits = 0; bits < 1U << variables; bits++) {
        if (!is_solution(bits))
            continue;
        if (set.size == MOST_POINTS)
            abort();
        set.points[set.size] = bits;
        set.weights[set.size++] = 1;
    }
    return &set;
}

double total_weight(const point_set *set) {
    double total = 0;
    for (size_t i = 0; i < set->size; i++)
        total += set->weights[i];
    return total;
}

/* ---- Simulation */

/* The upper half of Knuth's 64-bit linear congruential generator. */
static uint32_t next_bits(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 32);
}

/* The top bit of a row is its constant. `cell` may be `set`. Returns the cell's weight. */
static double keep_by_row(point_set *cell, const point_set *set, uint32_t row) {
    size_t size = 0;
    for (size_t i = 0; i < set->size; i++) {
        uint32_t point = set->points[i];
        cell->points[size] = point;
        cell->weights[size] = set->weights[i];
        size += (size_t)__builtin_parity(row & (point | 1U << 31));
    }
    cell->size = size;
    return total_weight(cell);
}

static double play_round(const point_set *set, rule estimator, uint64_t *state) {
    static point_set cell;
    for (int level = 1;; level++) {
        double weight = 0;
        for (int row = estimator.redraws ? 1 : level; row <= level; row++)
            weight = keep_by_row(&cell, row == 1 ? set : &cell, next_bits(state));
        if (weight < estimator.threshold)
            return ldexp(fmax(weight, estimator.raises ? estimator.threshold / 2 : 0), level);
    }
}

static int compare_values(const void *first, const void *second) {
    double a = *(const double *)first;
    double b = *(const double *)second;
    return (a > b) - (a < b);
}

void simulate(estimates *result, const point_set *set, rule estimator, size_t count, uint64_t seed) {
    for (result->size = 0; result->size < count; result->size++) {
        double rounds[MOST_ROUNDS];
        for (size_t i = 0; i < estimator.rounds; i++)
            rounds[i] = play_round(set, estimator, &seed);
        qsort(rounds, estimator.rounds, sizeof *rounds, compare_values);
        result->values[result->size] = rounds[estimator.rounds / 2];
    }
}

/* ---- Two-sample tests */

size_t count_misses(const estimates *sample, double truth) {
    size_t misses = 0;
    for (size_t i = 0; i < sample->size; i++)
        misses += sample->values[i] > 1.8 * truth || 1.8 * sample->values[i] < truth;
    return misses;
}

/* Anscombe's transform of the share of misses: it has variance 1/n, however rare they are. */
static double miss_angle(const estimates *sample, double truth) {
    return 2 * asin(sqrt(((double)count_misses(sample, truth) + 0.375) / ((double)sample->size + 0.75)));
}

static double signed_error(double estimate, double truth) { return log(fmax(estimate, 1) / truth); }
static double absolute_error(double estimate, double truth) { return fabs(signed_error(estimate, truth)); }

/* The variance is that of both samples together, as they have one distribution if all is well. */
static bool means_differ(const estimates *const samples[2], double truth, double (*error)(double, double)) {
    double sizes[2] = {(double)samples[0]->size, (double)samples[1]->size};
    double sums[2] = {0, 0};
    double squares = 0;
    for (int side = 0; side < 2; side++) {
        for (size_t i = 0; i < samples[side]->size; i++) {
            double value = error(samples[side]->values[i], truth);
            sums[side] += value;
            squares += value * value;
        }
    }
    double mean = (sums[0] + sums[1]) / (sizes[0] + sizes[1]);
    double variance = squares / (sizes[0] + sizes[1]) - mean * mean;
    return fabs(sums[0] / sizes[0] - sums[1] / sizes[1]) >
           DEVIATE * sqrt(variance * (1 / sizes[0] + 1 / sizes[1]));
}

static double share_up_to(const estimates *sample, double value) {
    size_t count = 0;
    for (size_t i = 0; i < sample->size; i++)
        count += sample->values[i] <= value * (1 + TIE);
    return (double)count / (double)sample->size;
}

/* The Kolmogorov-Smirnov distance. It is largest at a value of `seen`, or just below one. */
static double largest_gap(const estimates *seen, const estimates *due) {
    static double values[MOST_ESTIMATES];
    memcpy(values, seen->values, seen->size * sizeof *values);
    qsort(values, seen->size, sizeof *values, compare_values);
    double gap = 0;
    for (size_t i = 0; i < seen->size; i++) {
        if (i > 0 && values[i] == values[i - 1])
            continue;
        double below = values[i] * (1 - 3 * TIE);
        gap = fmax(gap, fabs(share_up_to(seen, values[i]) - share_up_to(due, values[i])));
        gap = fmax(gap, fabs(share_up_to(seen, below) - share_up_to(due, below)));
    }
    return gap;
}

const char *difference(const estimates *seen, const estimates *due, double truth) {
    const estimates *const samples[2] = {seen, due};
    double scale = sqrt(1 / (double)seen->size + 1 / (double)due->size);
    if (miss_angle(seen, truth) - miss_angle(due, truth) > DEVIATE * scale)
        return "misses";
    if (means_differ(samples, truth, signed_error))
        return "mean";
    if (means_differ(samples, truth, absolute_error))
        return "spread";
    return largest_gap(seen, due) > sqrt(log(2 / LEVEL) / 2) * scale ? "shape" : "";
}
