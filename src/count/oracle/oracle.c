#include "count/oracle/oracle.h"

#include "base/job.h"
#include "count/oracle/state.h"

enum {
    SOLO_WORK = 100000,             /* a query shorter than this is not worth a second thread */
    LARGEST_NATIVE_MATRIX = 1 << 22 /* bits; the native solver reduces it anew for each cell */
};

typedef struct rc_branch {
    rc_oracle oracle;
    rc_query query;
    rc_meter meter;
    rc_effort effort;
    unsigned index;
    void (*body)(void *context, unsigned index, rc_oracle *own);
    void *context;
} branch;

rc_oracle *rc_oracle_new(rc_pool *pool, rc_numbering *numbering) {
    rc_oracle *oracle = rc_new(pool, rc_oracle, 1);
    oracle->pool = pool;
    oracle->numbering = numbering;
    return oracle;
}

void rc_oracle_ask(rc_oracle *oracle, const rc_question *question) {
    oracle->question = *question;
    oracle->current = false;
}

const rc_question *rc_oracle_question(const rc_oracle *oracle) { return &oracle->question; }

static void choose_crew(rc_oracle *oracle) {
    const rc_problem *problem = &oracle->problem;
    uint64_t matrix = (uint64_t)rc_cnf_size(&problem->xors) * problem->xors.literals.size;
    bool native = problem->settings.solver == RC_SOLVER_AUTO ? matrix <= LARGEST_NATIVE_MATRIX
                                                             : problem->settings.solver == RC_SOLVER_NATIVE;
    rc_finder *(*new_finder)(rc_pool *, const rc_problem *) =
        native ? rc_native_finder_new : rc_cms_finder_new;
    if (oracle->dnf)
        new_finder = rc_dnf_finder_new;
    if (oracle->crew && new_finder == oracle->new_finder)
        return;
    rc_oracle_drop_crew(oracle);
    oracle->crew_pool = rc_pool_new(oracle->encoding_pool);
    oracle->crew = rc_crew_new(oracle->crew_pool, problem, new_finder);
    oracle->new_finder = new_finder;
}

/* New models are completed apart, as those found before may come from another encoding. */
static rc_outcome search_with(rc_oracle *oracle, const rc_problem *problem, const rc_search *search,
                              unsigned threads) {
    rc_meter *meter = oracle->question.meter;
    rc_search own = *search;
    own.pool = oracle->pool;
    own.found = &oracle->found;
    rc_outcome outcome = rc_crew_search(oracle->crew, &own, threads, meter, oracle->question.query->effort);
    for (size_t page = 0; page < rc_words_for(own.found->models.count); page++) {
        rc_encoding_extend(problem->encoding, rc_models_page(&own.found->models, page));
        rc_meter_spend(meter, problem->encoding->reduced->removed.literals.size / 8);
    }
    rc_found_move(search->pool, search->found, own.found);
    return outcome;
}

rc_outcome rc_oracle_search(rc_oracle *oracle, const rc_search *search) {
    if (oracle->trunk)
        return search_with(oracle, &oracle->trunk->problem, search, 1);
    const rc_problem *problem = rc_oracle_problem(oracle, false);
    choose_crew(oracle);
    uint64_t start = oracle->question.meter->work;
    bool shared = oracle->work > SOLO_WORK && start > SOLO_WORK;
    rc_outcome outcome = search_with(oracle, problem, search, shared ? problem->settings.threads : 1);
    oracle->work += oracle->question.meter->work - start;
    oracle->overhead += problem->clauses.literals.size;
    return outcome;
}

static void add_branch(rc_oracle *oracle) {
    branch *added = rc_new(oracle->crew_pool, branch, 1);
    added->index = (unsigned)oracle->branches.size;
    added->oracle.trunk = oracle;
    added->oracle.pool = rc_pool_new(oracle->crew_pool);
    added->oracle.crew = added->index == 0
                             ? oracle->crew
                             : rc_crew_new(added->oracle.pool, &oracle->problem, oracle->new_finder);
    rc_push(oracle->pool, oracle->branches, added);
}

static void run_branch(void *context) {
    branch *own = *(branch **)context;
    own->body(own->context, own->index, &own->oracle);
}

void rc_oracle_fan_out(rc_oracle *oracle, unsigned count,
                       void (*body)(void *context, unsigned index, rc_oracle *own), void *context) {
    const rc_query *query = oracle->question.query;
    rc_oracle_problem(oracle, false);
    choose_crew(oracle);
    while (oracle->branches.size < count)
        add_branch(oracle);
    for (unsigned i = 0; i < count; i++) {
        branch *own = oracle->branches.items[i];
        own->body = body;
        own->context = context;
        own->effort = (rc_effort){0};
        own->meter = (rc_meter){.stop = query->stop};
        own->query = *query;
        own->query.effort = &own->effort;
        own->oracle.question = oracle->question;
        own->oracle.question.query = &own->query;
        own->oracle.question.meter = &own->meter;
    }
    rc_job *jobs = rc_new(oracle->pool, rc_job, count);
    rc_jobs_run(jobs, count, run_branch, oracle->branches.items, sizeof(branch *));
    rc_free(jobs);
    for (unsigned i = 0; i < count; i++) {
        query->effort->sat_calls += oracle->branches.items[i]->effort.sat_calls;
        oracle->work += oracle->branches.items[i]->meter.work;
        rc_meter_check(oracle->question.meter, oracle->branches.items[i]->meter.work);
    }
}
