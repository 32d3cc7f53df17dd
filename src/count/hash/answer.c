/* From cell sizes to the numbers of a reply. */
#include "count/hash/counter.h"

#include <math.h>

typedef enum rounding_way { DOWN, NEAREST, UP } rounding_way;

/* Sets `number` to what an estimate of the counted points stands for. Only its mass is a double, so an
 * integer is rounded once. */
static void express(const rc_count *count, rc_cell_size size, rounding_way way, rc_number *number) {
    const rc_hashing *counted = count->estimation.hashing;
    mpf_set_d(number->real, size.mass);
    mpf_mul_2exp(number->real, number->real, size.level + (counted ? counted->free_variables : 0));
    number->kind = count->weighted ? RC_REAL : RC_INTEGER;
    if (count->weighted) {
        if (count->constant)
            mpf_mul(number->real, number->real, count->constant);
        return;
    }
    if (way == NEAREST) {
        mpf_mul_2exp(number->real, number->real, 1);
        mpz_set_f(number->integer, number->real);
        mpz_cdiv_q_2exp(number->integer, number->integer, 1);
        return;
    }
    if (way == UP)
        mpf_ceil(number->real, number->real);
    mpz_set_f(number->integer, number->real);
}

/* The same for mass * factor, with the product rounded outwards so that a bound stays one. */
static void express_bound(const rc_count *count, rc_cell_size size, double factor, bool upper,
                          rc_number *number) {
    size.mass = nextafter(size.mass * factor, upper ? INFINITY : 0);
    express(count, size, upper ? DOWN : UP, number);
}

static void answer_exactly(const rc_count *count, rc_answer *answer) {
    const rc_estimation *estimation = &count->estimation;
    if (estimation->whole && count->weighted && estimation->hashing == &count->hashing) {
        answer->count->kind = RC_REAL;
        mpf_mul_2exp(answer->count->real, count->weighting.constant, count->hashing.free_variables);
        rc_weighting_sum(&count->weighting, count->query.pool, estimation->whole, answer->count->real);
    } else {
        express(count, estimation->whole ? estimation->estimates.items[0] : (rc_cell_size){0, 0}, NEAREST,
                answer->count);
    }
    rc_number_set(answer->lower, answer->count);
    rc_number_set(answer->upper, answer->count);
    answer->complete = answer->exact = answer->guaranteed = true;
    answer->done = 1;
}

/* Half of delta is the pilots', and half the rounds'. */
static void answer_before_counting(const rc_count *count, const rc_cells *cells, rc_answer *answer) {
    rc_cell_size lower = count->weighted ? (rc_cell_size){0, 0} : rc_cells_pilot_bound(cells);
    express_bound(count, lower, count->query.settings.delta / 2, false, answer->lower);
    if (count->weighted)
        return;
    express(count, (rc_cell_size){(uint32_t)rc_ranges_count(rc_formula_projection(count->query.formula)), 1},
            DOWN, answer->upper);
    rc_answer_confine(answer);
}

void rc_counter_answer(const rc_counter *counter, rc_answer *answer) {
    const rc_count *count = &counter->count;
    const rc_estimation *estimation = &count->estimation;
    rc_method method = count->query.settings.method;
    *answer = (rc_answer){.count = answer->count,
                          .lower = answer->lower,
                          .upper = answer->upper,
                          .points = estimation->points,
                          .method = method == RC_METHOD_AUTO ? RC_METHOD_HASH : method};
    answer->count->kind = answer->upper->kind = RC_NO_NUMBER;
    if (rc_count_is_exact(count)) {
        answer_exactly(count, answer);
        return;
    }
    if (!estimation->hashing) {
        answer_before_counting(count, counter->cells, answer);
        return;
    }
    rc_cell_size all = {(uint32_t)estimation->hashing->entry->hashed.size, 1};
    rc_cell_size estimate = estimation->estimates.size > 0 ? rc_estimation_median(estimation) : all;
    if (rc_cell_size_compare(estimate, all) > 0)
        estimate = all;
    if (!estimation->factors) /* a formula that gets an estimate has shown a solution */
        estimate = rc_cell_size_max(estimate, (rc_cell_size){0, 1});
    if (estimation->estimates.size > 0)
        express(count, estimate, NEAREST, answer->count);
    answer->complete = estimation->complete;
    answer->guaranteed = estimation->complete && method != RC_METHOD_STAC;
    answer->done = estimation->complete ? 1 : rc_estimation_done(estimation);
    double tolerance = 1 + count->epsilon;
    answer->epsilon = estimation->complete ? count->epsilon : 0;
    if (estimation->complete)
        express_bound(count, estimate, 1 / tolerance, false, answer->lower);
    else
        express_bound(count, rc_estimation_lower(estimation), 1 / count->rounding, false, answer->lower);
    all.mass = count->rounding;
    if (estimation->complete &&
        rc_cell_size_compare((rc_cell_size){estimate.level, estimate.mass * tolerance}, all) < 0)
        express_bound(count, estimate, tolerance, true, answer->upper);
    else
        express(count, all, DOWN, answer->upper);
    if (!estimation->complete)
        rc_answer_confine(answer);
}
