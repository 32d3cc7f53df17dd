#include "session/auto/compiling.h"

void rc_compiling_start(rc_compiling *compiling, rc_exact *exact, const rc_query *query, size_t memory) {
    *compiling = (rc_compiling){
        .exact = exact, .query = query, .own_query = *query, .work_at_start = rc_exact_work(exact)};
    compiling->own_stop.cancelled = query->stop->cancelled;
    compiling->own_stop.deadline = query->stop->deadline;
    compiling->own_query.stop = &compiling->own_stop;
    compiling->own_query.settings.memory = memory;
}

static void compile(void *context) {
    rc_compiling *compiling = context;
    compiling->ready = rc_exact_prepare(compiling->exact, &compiling->own_query, compiling->turn);
}

bool rc_compiling_wait(rc_compiling *compiling) {
    if (rc_job_join(&compiling->job) != RECOUNT_OK)
        rc_fail_again(&compiling->job.error);
    rc_stop_charge(compiling->query->stop, atomic_exchange(&compiling->own_stop.conflicts, 0));
    compiling->retired = atomic_load(&compiling->own_stop.reason) != RC_RUNNING;
    return compiling->ready;
}

void rc_compiling_turn(rc_compiling *compiling, uint64_t work, bool aside) {
    if (rc_compiling_wait(compiling) || compiling->retired)
        return;
    if (compiling->query->stop->budget > 0)
        compiling->own_stop.budget = RC_MAX(rc_stop_allowance(compiling->query->stop), 1);
    compiling->turn = RC_MAX(work, 1);
    if (aside) {
        rc_job_start(&compiling->job, compile, compiling);
        return;
    }
    compile(compiling);
    rc_compiling_wait(compiling);
}

uint64_t rc_compiling_work(const rc_compiling *compiling) {
    return rc_exact_work(compiling->exact) - compiling->work_at_start;
}

void rc_compiling_narrow(rc_compiling *compiling, rc_answer *answer) {
    if (compiling->turn == 0)
        return;
    rc_pool *pool = rc_pool_new(compiling->query->pool);
    rc_answer certain = rc_answer_new(pool);
    rc_exact_count(compiling->exact, &compiling->own_query, &certain);
    if (certain.lower->kind != RC_NO_NUMBER && rc_number_compare(certain.lower, answer->lower) > 0)
        rc_number_set(answer->lower, certain.lower);
    if (certain.upper->kind != RC_NO_NUMBER &&
        (answer->upper->kind == RC_NO_NUMBER || rc_number_compare(certain.upper, answer->upper) < 0))
        rc_number_set(answer->upper, certain.upper);
    if (answer->upper->kind != RC_NO_NUMBER && rc_number_compare(answer->lower, answer->upper) > 0)
        rc_number_set(answer->lower, answer->upper);
    answer->done = RC_MAX(answer->done, certain.done);
    rc_pool_free(pool);
}
