#include "count/hash/task.h"

#include <math.h>

/* Rounding weights takes this share of the tolerance, at most. */
#define ROUNDING_SHARE 0.125

bool rc_task_open(rc_task *task, rc_cells *cells, const rc_query *query, rc_meter *meter, double points) {
    *task = (rc_task){
        .cells = cells, .query = *query, .weighted = rc_formula_is_weighted(query->formula), .rounding = 1};
    if (task->weighted)
        rc_assume_weights(&task->query);
    task->hashing = rc_cells_follow(cells, &task->query, meter, points);
    if (!task->hashing.layer)
        return false;
    if (task->weighted)
        task->weighting = rc_weighting_of(&task->hashing);
    else
        task->tally.hashing = &task->hashing;
    return true;
}

static void start_constant(rc_task *task) {
    task->constant = rc_real_new(task->query.pool);
    mpf_set(task->constant, task->weighting.constant);
}

void rc_task_weigh(rc_task *task) {
    start_constant(task);
    task->factors = rc_weighting_factors(&task->weighting, task->query.pool, task->constant);
    task->tally = (rc_tally){.hashing = &task->hashing, .factors = &task->factors};
}

bool rc_task_embed(rc_task *task, rc_embedding *embedding, double points) {
    double epsilon = task->query.settings.epsilon;
    task->tally = (rc_tally){0};
    start_constant(task);
    rc_embed(embedding, &task->query, &task->weighting, 1 + ROUNDING_SHARE * fmin(epsilon, 1),
             task->constant);
    task->rounding = embedding->rounding;
    task->embedded_query = task->query;
    task->embedded_query.formula = embedding->formula;
    if (task->rounding > 1)
        task->embedded_query.settings.epsilon = (1 + epsilon) / task->rounding - 1;
    task->embedded = rc_cells_follow(embedding->cells, &task->embedded_query, task->hashing.meter, points);
    if (task->embedded.layer)
        task->tally.hashing = &task->embedded;
    return task->embedded.layer != NULL;
}
