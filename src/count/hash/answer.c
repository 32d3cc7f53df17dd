/* From cell sizes to the numbers of a reply. */
#include "count/hash/task.h"

#include <math.h>

typedef enum rounding_way { DOWN, NEAREST, UP } rounding_way;

/* Sets `number` to what an estimate of the counted points stands for. Only its mass is a double, so an
 * integer is rounded once. */
static void express(const rc_task *task, rc_cell_size size, rounding_way way, rc_number *number) {
    const rc_hashing *counted = task->tally.hashing;
    mpf_set_d(number->real, size.mass);
    mpf_mul_2exp(number->real, number->real, size.level + (counted ? counted->free_variables : 0));
    number->kind = task->weighted ? RC_REAL : RC_INTEGER;
    if (task->weighted) {
        if (task->constant)
            mpf_mul(number->real, number->real, task->constant);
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
static void express_bound(const rc_task *task, rc_cell_size size, double factor, bool upper,
                          rc_number *number) {
    size.mass = nextafter(size.mass * factor, upper ? INFINITY : 0);
    express(task, size, upper ? DOWN : UP, number);
}

static void answer_exactly(const rc_task *task, rc_answer *answer) {
    const rc_tally *tally = &task->tally;
    if (tally->whole && task->weighted && tally->hashing == &task->hashing) {
        answer->count->kind = RC_REAL;
        mpf_mul_2exp(answer->count->real, task->weighting.constant, task->hashing.free_variables);
        rc_weighting_sum(&task->weighting, task->query.pool, tally->whole, answer->count->real);
    } else {
        express(task, tally->whole ? tally->estimates.items[0] : (rc_cell_size){0, 0}, NEAREST,
                answer->count);
    }
    rc_number_set(answer->lower, answer->count);
    rc_number_set(answer->upper, answer->count);
    answer->complete = answer->exact = answer->guaranteed = true;
    answer->done = 1;
}

/* Half of delta is the pilots', and half the rounds'. */
static void answer_before_counting(const rc_task *task, rc_answer *answer) {
    rc_cell_size lower = task->weighted ? (rc_cell_size){0, 0} : rc_cells_pilot_bound(task->cells);
    express_bound(task, lower, task->query.settings.delta / 2, false, answer->lower);
    if (!task->weighted)
        express(task,
                (rc_cell_size){(uint32_t)rc_ranges_count(rc_formula_projection(task->query.formula)), 1},
                DOWN, answer->upper);
}

void rc_task_answer(const rc_task *task, rc_answer *answer) {
    const rc_tally *tally = &task->tally;
    rc_method method = task->query.settings.method;
    *answer = (rc_answer){.count = answer->count,
                          .lower = answer->lower,
                          .upper = answer->upper,
                          .points = tally->points,
                          .method = method == RC_METHOD_AUTO ? RC_METHOD_HASH : method};
    answer->count->kind = answer->upper->kind = RC_NO_NUMBER;
    if (task->hashing.contradictory ||
        (tally->whole && (task->rounding == 1 || tally->estimates.items[0].mass == 0))) {
        answer_exactly(task, answer);
        return;
    }
    if (!tally->hashing) {
        answer_before_counting(task, answer);
        return;
    }
    rc_cell_size all = {(uint32_t)tally->hashing->layer->hashed.size, 1};
    rc_cell_size estimate = tally->estimates.size > 0 ? rc_tally_median(tally) : all;
    if (rc_cell_size_compare(estimate, all) > 0)
        estimate = all;
    if (!tally->factors) /* a formula that gets an estimate has shown a solution */
        estimate = rc_cell_size_max(estimate, (rc_cell_size){0, 1});
    if (tally->estimates.size > 0)
        express(task, estimate, NEAREST, answer->count);
    answer->complete = tally->complete;
    answer->guaranteed = tally->complete && method != RC_METHOD_STAC;
    answer->done = tally->complete ? 1 : rc_tally_done(tally);
    double tolerance = 1 + task->query.settings.epsilon;
    if (tally->complete)
        express_bound(task, estimate, 1 / tolerance, false, answer->lower);
    else
        express_bound(task, rc_tally_lower(tally), 1 / task->rounding, false, answer->lower);
    all.mass = task->rounding;
    if (tally->complete &&
        rc_cell_size_compare((rc_cell_size){estimate.level, estimate.mass * tolerance}, all) < 0)
        express_bound(task, estimate, tolerance, true, answer->upper);
    else
        express(task, all, DOWN, answer->upper);
}
