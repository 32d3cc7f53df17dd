#include "count/hash/oracle/oracle.h"

#include "base/job.h"
#include "count/hash/oracle/state.h"
#include "sat/cms.h"
#include "sat/xors.h"

#include <assert.h>

typedef struct rc_fork {
    rc_oracle oracle;
    rc_query query;
    rc_ticks ticks;
    rc_statistics statistics;
    unsigned index;
    void (*body)(void *context, unsigned index, rc_oracle *own);
    void *context;
} oracle_fork;

rc_oracle *rc_oracle_new(rc_pool *pool) {
    rc_oracle *oracle = rc_new(pool, rc_oracle, 1);
    oracle->pool = pool;

    return oracle;
}

void rc_oracle_ask(rc_oracle *oracle, const rc_oracle_input *input) {
    oracle->input = *input;
    oracle->current = false;
}

const rc_oracle_input *rc_oracle_input_of(const rc_oracle *oracle) { return &oracle->input; }

static void choose_workers(rc_oracle *oracle) {
    const rc_problem *problem = &oracle->problem;
    bool native = problem->settings.solver == RC_SOLVER_AUTO
                      ? !rc_xors_are_many(rc_cnf_size(&problem->xors), problem->xors.literals.size,
                                          oracle->input.query->tuning) ||
                            !rc_cms_available(NULL)
                      : problem->settings.solver == RC_SOLVER_NATIVE;
    rc_enumerator *(*new_enumerator)(rc_pool *, const rc_problem *) =
        native ? rc_cdcl_enumerator_new : rc_cms_enumerator_new;
    if (oracle->dnf)
        new_enumerator = rc_dnf_enumerator_new;
    if (oracle->workers && new_enumerator == oracle->new_enumerator)
        return;
    rc_oracle_drop_workers(oracle);
    oracle->workers_pool = rc_pool_new(oracle->encoding_pool);
    oracle->workers = rc_workers_new(oracle->workers_pool, problem, new_enumerator);
    oracle->new_enumerator = new_enumerator;
}

#ifndef NDEBUG
static bool are_models(const rc_oracle_input *input, const rc_models *models, size_t page) {
    const uint64_t *lanes = rc_models_page(models, page);
    uint64_t good = rc_working_check(input->query->working, lanes, models->width);
    for (size_t i = 0; i < input->assumptions->size; i++)
        good &= rc_lit_lanes(lanes, input->assumptions->items[i]);
    return ~good << (64 - RC_MIN(models->count - 64 * page, 64)) == 0;
}
#endif

/* New models are completed apart, as those found before may come from another encoding. */
static rc_outcome search_with(rc_oracle *oracle, const rc_problem *problem, const rc_search *search,
                              unsigned threads) {
    rc_ticks *ticks = oracle->input.ticks;
    rc_search own = *search;
    own.pool = oracle->pool;
    own.found = &oracle->found;
    rc_outcome outcome =
        rc_workers_search(oracle->workers, &own, threads, ticks, oracle->input.query->statistics);
    rc_models *models = &own.found->models;
    for (size_t page = 0; page < rc_words_for(models->count); page++) {
        rc_encoding_extend(problem->encoding, rc_models_page(models, page));
        assert(are_models(&oracle->input, models, page));
    }
    /* Extending models is charged once per search and per model, so a pause adds no ticks. */
    ticks->spent += ((search->resumed ? 0U : 32U) + models->count) *
                    (problem->encoding->reduced->removed.literals.size / 128);
    rc_found_move(search->pool, search->found, own.found);
    return outcome;
}

rc_outcome rc_oracle_search(rc_oracle *oracle, const rc_search *search) {
    if (oracle->parent)
        return search_with(oracle, &oracle->parent->problem, search, 1);
    const rc_problem *problem =
        rc_oracle_problem(oracle, search->resumed ? RC_ELIMINATE_NOT_NOW : RC_ELIMINATE_IF_DUE);
    choose_workers(oracle);
    uint64_t start = oracle->input.ticks->spent;
    /* A short query is not worth a second thread. */
    bool shared = RC_MIN(oracle->search_ticks, start) >= oracle->input.query->tuning->solo_ticks;
    rc_outcome outcome = search_with(oracle, problem, search, shared ? problem->settings.threads : 1);
    oracle->search_ticks += oracle->input.ticks->spent - start;
    oracle->overhead += search->resumed ? 0 : problem->clauses.literals.size;
    return outcome;
}

static void add_fork(rc_oracle *oracle) {
    oracle_fork *added = rc_new(oracle->workers_pool, oracle_fork, 1);
    added->index = (unsigned)oracle->forks.size;
    added->oracle.parent = oracle;
    added->oracle.pool = rc_pool_new(oracle->workers_pool);
    added->oracle.workers =
        added->index == 0 ? oracle->workers
                          : rc_workers_new(added->oracle.pool, &oracle->problem, oracle->new_enumerator);
    rc_push(oracle->pool, oracle->forks, added);
}

static void run_fork(void *context) {
    oracle_fork *own = *(oracle_fork **)context;
    own->body(own->context, own->index, &own->oracle);
}

void rc_oracle_fan_out(rc_oracle *oracle, unsigned count,
                       void (*body)(void *context, unsigned index, rc_oracle *own), void *context) {
    const rc_query *query = oracle->input.query;
    rc_oracle_problem(oracle, RC_ELIMINATE_IF_DUE);
    choose_workers(oracle);
    while (oracle->forks.size < count)
        add_fork(oracle);
    for (unsigned i = 0; i < count; i++) {
        oracle_fork *own = oracle->forks.items[i];
        own->body = body;
        own->context = context;
        own->statistics = (rc_statistics){0};
        own->ticks = rc_ticks_new(query->stop, query->tuning);
        rc_ticks_allow(&own->ticks, rc_ticks_left(oracle->input.ticks));
        own->query = *query;
        own->query.statistics = &own->statistics;
        own->oracle.input = oracle->input;
        own->oracle.input.query = &own->query;
        own->oracle.input.ticks = &own->ticks;
    }
    rc_job *jobs = rc_new(oracle->pool, rc_job, count);
    rc_jobs_run(jobs, count, run_fork, oracle->forks.items, sizeof(oracle_fork *));
    rc_free(jobs);
    for (unsigned i = 0; i < count; i++) {
        rc_statistics_add(query->statistics, &oracle->forks.items[i]->statistics);
        oracle->search_ticks += oracle->forks.items[i]->ticks.spent;
        oracle->input.ticks->spent += oracle->forks.items[i]->ticks.spent;
    }
    rc_ticks_sync(oracle->input.ticks);
}
