#include "session/portfolio/portfolio.h"

#include "base/job.h"
#include "count/exact/pair.h"
#include "session/portfolio/estimator.h"
#include "session/portfolio/generation.h"
#include "session/portfolio/hashing.h"
#include "session/portfolio/memo.h"
#include "session/portfolio/schedule.h"

#include <assert.h>
#include <math.h>

/* An engine in one query. It has a query of its own, so that it shares no pool or counter with another
 * thread. */
typedef struct runner {
    rc_engine *engine; /* NULL if it takes no part, or no longer */
    rc_query query;
    rc_statistics statistics; /* the sums are since they were last added to the query's */
    rc_engine_state state;
    bool started;
    uint64_t turn;
    rc_job job;
} runner;

struct rc_portfolio {
    rc_pool *pool;
    bool for_cone;
    rc_memo memo;
    rc_standings standings;
    rc_generation generation;

    rc_pool *cache_pool; /* of all that rests on the working formula */
    rc_pool *hash_pool, *exact_pool;
    rc_working *working;
    rc_hash_engine *hash;
    rc_estimator *estimator; /* NULL for a cone, which is hashed */
    rc_exact *exact;         /* or NULL, like the next */
    rc_finder *finder;
    rc_engine *exact_pair; /* beside `exact` */

    /* Of the query in hand. */
    const rc_query *query;
    const rc_output *output;
    rc_schedule schedule;
    bool contested;
    runner runners[RC_ENGINES], *winner;
};

rc_portfolio *rc_portfolio_new(rc_pool *pool) {
    rc_portfolio *portfolio = rc_new(pool, rc_portfolio, 1);
    portfolio->pool = portfolio->memo.pool = portfolio->generation.pool = pool;
    return portfolio;
}

rc_portfolio *rc_portfolio_for_cone(rc_pool *pool) {
    rc_portfolio *portfolio = rc_portfolio_new(pool);
    portfolio->for_cone = true;
    return portfolio;
}

static void drop_exact(rc_portfolio *portfolio) {
    rc_pool_free(portfolio->exact_pool);
    portfolio->exact_pool = NULL;
    portfolio->exact = NULL;
}

static rc_exact *need_exact(rc_portfolio *portfolio) {
    if (!portfolio->exact) {
        portfolio->exact_pool = rc_pool_new(portfolio->cache_pool);
        portfolio->exact = rc_exact_new(portfolio->exact_pool, portfolio->working);
        portfolio->exact_pair = rc_exact_pair_new(portfolio->exact_pool, portfolio->exact);
    }
    return portfolio->exact;
}

rc_finder *rc_portfolio_finder(rc_portfolio *portfolio) {
    if (!portfolio->finder)
        portfolio->finder = rc_finder_new(rc_pool_new(portfolio->cache_pool));
    return portfolio->finder;
}

bool rc_portfolio_follow(rc_portfolio *portfolio, rc_query *query) {
    if (!portfolio->working || rc_working_is_stale(portfolio->working, query->formula, query->tuning)) {
        drop_exact(portfolio);
        rc_pool_free(portfolio->cache_pool);
        portfolio->finder = NULL;
        rc_generation_forget(&portfolio->generation);
        portfolio->cache_pool = rc_pool_new(portfolio->pool);
        portfolio->working = rc_working_new(rc_pool_new(portfolio->cache_pool));
        portfolio->hash_pool = rc_pool_new(portfolio->cache_pool);
        portfolio->hash = rc_hash_engine_new(portfolio->hash_pool, portfolio->working);
        if (!portfolio->for_cone)
            portfolio->estimator = rc_estimator_new(rc_pool_new(portfolio->cache_pool), portfolio->working,
                                                    &portfolio->hash->engine);
    }
    rc_ticks ticks = rc_ticks_new(query->stop, query->tuning);
    query->working = portfolio->working;
    return rc_working_follow(portfolio->working, query->formula, query->assumptions, query->assumption_count,
                             &ticks);
}

/* ---- Memory */

static size_t memory_for_exact(const rc_portfolio *portfolio, size_t memory) {
    return memory - RC_MIN(memory / 2, rc_pool_bytes(portfolio->hash_pool));
}

/* The engine that did not answer gives way first. */
static void keep_within_memory(rc_portfolio *portfolio, const rc_query *query, bool exact_answered) {
    size_t memory = query->settings.memory;
    size_t estimator = portfolio->estimator ? rc_estimator_bytes(portfolio->estimator) : 0;
    if (estimator > memory / 2) {
        rc_estimator_drop_caches(portfolio->estimator);
        rc_generation_end(&portfolio->generation);
    } else {
        memory -= estimator;
    }
    size_t exact = portfolio->exact ? rc_pool_bytes(portfolio->exact_pool) : 0;
    if (exact > memory || (!exact_answered && exact + rc_pool_bytes(portfolio->hash_pool) > memory)) {
        drop_exact(portfolio);
        exact = 0;
    }
    rc_counter_trim(&portfolio->hash->counter, memory - exact, query->tuning);
}

/* ---- The loop */

/* Whether the estimator of the query in hand is chosen, and races the exact engine. */
static bool chooses(const rc_portfolio *portfolio) {
    return portfolio->estimator && portfolio->query->settings.method == RC_METHOD_AUTO &&
           !portfolio->working->question.dnf;
}

static void enter(rc_portfolio *portfolio, unsigned index, rc_engine *engine, size_t memory,
                  const rc_output *output) {
    runner *own = &portfolio->runners[index];
    own->engine = engine;
    own->query = *portfolio->query;
    own->query.pool = rc_pool_new(portfolio->query->pool);
    own->query.statistics = &own->statistics;
    own->query.settings.memory = memory;
    if (index == RC_ESTIMATOR && chooses(portfolio)) {
        own->query.settings.close = output->kind == RC_OUTPUT_COUNT;
        rc_generation_enter(&portfolio->generation, &portfolio->working->question, output->kind,
                            &own->query.settings);
    }
    engine->progress = (rc_engine_progress){0};
    engine->begin(engine, &own->query, output);
}

static void collect_statistics(rc_portfolio *portfolio) {
    rc_statistics *total = portfolio->query->statistics;
    for (runner *own = portfolio->runners; own < portfolio->runners + RC_ENGINES; own++) {
        rc_statistics_add(total, &own->statistics);
        rc_statistics_clear_sums(&own->statistics);
    }
}

static void take_turn(void *context) {
    runner *own = context;
    uint64_t before = own->engine->progress.spent;
    own->state = own->engine->step(own->engine, own->turn);
    assert(own->state != RC_ENGINE_WORKING || own->engine->progress.spent > before ||
           atomic_load(&own->query.stop->reason) != RC_RUNNING);
    (void)before;
    own->started = true;
}

/* Gives each engine the ticks that it is due now, or 0. The exact engine catches up with its share before
 * the estimator goes on; with a second thread the two run side by side. */
static void allot_turns(rc_portfolio *portfolio, const rc_schedule *schedule) {
    runner *exact = &portfolio->runners[RC_EXACT_ENGINE];
    runner *estimator = &portfolio->runners[RC_ESTIMATOR];
    bool compiling = exact->engine && exact->state == RC_ENGINE_WORKING;
    bool estimating = estimator->engine && estimator->state == RC_ENGINE_WORKING;
    exact->turn = compiling ? schedule->tuning->longest_turn : 0;
    estimator->turn = estimating ? schedule->tuning->longest_turn : 0;
    if (!compiling || !estimator->engine)
        return;
    rc_engine_progress ahead = estimator->engine->progress;
    uint64_t spent = exact->engine->progress.spent;
    estimator->turn = estimating ? rc_schedule_hash_turn(schedule, &ahead) : 0;
    if (estimating && ahead.screening && ahead.spent < schedule->tuning->screening_ticks) {
        exact->turn = 0;
        return;
    }
    bool together = estimating && portfolio->query->settings.threads > 1 && ahead.spent > 0 &&
                    ahead.spent >= schedule->leads[RC_ESTIMATOR];
    ahead.spent += together ? estimator->turn : 0;
    uint64_t due = rc_schedule_exact_due(schedule, &ahead, !estimating, exact->engine->progress.narrow);
    exact->turn =
        RC_MIN(RC_MAX(due - RC_MIN(due, spent),
                      together ? estimator->turn * schedule->tuning->parallel_share_percent / 100 : 0),
               exact->turn);
    if (exact->turn > 0 && !together)
        estimator->turn = 0;
}

/* An engine that does not support the query, such as hashing with extreme weights, leaves it to the other. */
static void take_turns(rc_portfolio *portfolio) {
    runner *exact = &portfolio->runners[RC_EXACT_ENGINE];
    runner *estimator = &portfolio->runners[RC_ESTIMATOR];
    exact->job.error.status = estimator->job.error.status = RECOUNT_OK;
    /* Beside the estimator, the exact engine takes a second thread only if there is one to spare. */
    exact->query.settings.threads = portfolio->query->settings.threads - (estimator->turn > 0);
    if (exact->turn > 0 && estimator->turn > 0)
        rc_job_start(&exact->job, take_turn, exact);
    else if (exact->turn > 0)
        take_turn(exact);
    if (estimator->turn > 0)
        rc_protect(take_turn, estimator, &estimator->job.error);
    if (rc_job_join(&exact->job) != RECOUNT_OK)
        rc_fail_again(&exact->job.error);
    if (estimator->job.error.status == RECOUNT_ERROR_UNSUPPORTED && exact->engine)
        estimator->engine = NULL;
    else if (estimator->job.error.status != RECOUNT_OK)
        rc_fail_again(&estimator->job.error);
}

/* If the query has stopped, the winner is the last engine that has anything to say. */
bool rc_portfolio_turn(rc_portfolio *portfolio) {
    runner *runners = portfolio->runners;
    allot_turns(portfolio, &portfolio->schedule);
    bool idle = runners[RC_EXACT_ENGINE].turn == 0 && runners[RC_ESTIMATOR].turn == 0;
    if (!idle)
        take_turns(portfolio);
    else if (!runners[RC_ESTIMATOR].engine)
        rc_stop_raise(portfolio->query->stop, RC_MEMORY);
    collect_statistics(portfolio);
    portfolio->winner = NULL;
    for (runner *own = runners; own < runners + RC_ENGINES; own++) {
        if (!own->engine || !own->started)
            continue;
        portfolio->winner = own;
        if (own->state == RC_ENGINE_EXACT)
            return true;
    }
    return portfolio->winner && (idle || rc_stop_poll(portfolio->query->stop));
}

/* An estimator finds its guess and its bounds apart, so they may cross. The bounds of the partly compiled
 * circuit are certain, so they add no risk. */
static void tidy_unfinished(rc_portfolio *portfolio, rc_answer *answer) {
    runner *exact = &portfolio->runners[RC_EXACT_ENGINE];
    rc_answer_confine(answer);
    if (!exact->started)
        return;
    rc_answer certain = rc_answer_new(exact->query.pool);
    exact->engine->bounds(exact->engine, &certain);
    rc_answer_narrow(answer, &certain);
}

bool rc_portfolio_bounds(rc_portfolio *portfolio, rc_answer *answer) {
    const rc_statistics *statistics = portfolio->query->statistics;
    runner *estimator = &portfolio->runners[RC_ESTIMATOR];
    runner *own = estimator->engine && estimator->started ? estimator : &portfolio->runners[RC_EXACT_ENGINE];
    if (!own->started || rc_statistics_ticks(statistics) < portfolio->query->tuning->silent_ticks)
        return false;
    if (!answer)
        return true;
    own->engine->bounds(own->engine, answer);
    if (own == estimator && !answer->exact)
        tidy_unfinished(portfolio, answer);
    return true;
}

static rc_engine *exact_engine(rc_portfolio *portfolio) {
    need_exact(portfolio);
    return portfolio->exact_pair;
}

static rc_engine *estimating_engine(rc_portfolio *portfolio, const rc_query *query) {
    rc_method method = query->settings.method;
    bool hashes = !portfolio->estimator || (method != RC_METHOD_AUTO && method != RC_METHOD_SIMULATE);
    return hashes ? &portfolio->hash->engine : rc_estimator_engine(portfolio->estimator, query);
}

void rc_portfolio_start(rc_portfolio *portfolio, const rc_query *query, const rc_output *output) {
    rc_method method = query->settings.method;
    runner *runners = portfolio->runners;
    portfolio->query = query;
    portfolio->output = output;
    runners[RC_EXACT_ENGINE] = runners[RC_ESTIMATOR] = (runner){0};
    if (portfolio->estimator)
        rc_estimator_notice(portfolio->estimator, query);
    if (method == RC_METHOD_EXACT || (method == RC_METHOD_AUTO && !query->working->question.dnf))
        enter(portfolio, RC_EXACT_ENGINE, exact_engine(portfolio),
              memory_for_exact(portfolio, query->settings.memory), output);
    if (method != RC_METHOD_EXACT)
        enter(portfolio, RC_ESTIMATOR, estimating_engine(portfolio, query), query->settings.memory, output);
    portfolio->contested = runners[RC_EXACT_ENGINE].engine && runners[RC_ESTIMATOR].engine;
    portfolio->schedule = portfolio->contested ? rc_schedule_for(&portfolio->standings, query)
                                               : (rc_schedule){.tuning = query->tuning};
}

/* A screening that finds no solution says nothing about who counts better. */
static void note_standings(rc_portfolio *portfolio) {
    const runner *runners = portfolio->runners;
    rc_engine_progress progress[RC_ENGINES] = {runners[RC_EXACT_ENGINE].engine->progress};
    if (runners[RC_ESTIMATOR].engine)
        progress[RC_ESTIMATOR] = runners[RC_ESTIMATOR].engine->progress;
    if (!progress[RC_ESTIMATOR].screening)
        rc_standings_note(&portfolio->standings, portfolio->pool, portfolio->query,
                          (unsigned)(portfolio->winner - runners), progress);
}

void rc_portfolio_finish(rc_portfolio *portfolio) {
    const rc_output *output = portfolio->output;
    runner *winner = portfolio->winner;
    bool estimated = winner == &portfolio->runners[RC_ESTIMATOR];
    if (portfolio->contested && (winner->state == RC_ENGINE_EXACT || winner->state == RC_ENGINE_ESTIMATE))
        note_standings(portfolio);
    if (chooses(portfolio))
        rc_generation_leave(&portfolio->generation, &portfolio->working->question,
                            rc_estimator_drew_bits(portfolio->estimator),
                            winner->state == RC_ENGINE_WORKING || winner->state == RC_ENGINE_FULL
                                ? RC_RACE_STOPPED
                            : estimated ? RC_RACE_ESTIMATED
                                        : RC_RACE_COMPILED);
    winner->engine->answer(winner->engine);
    collect_statistics(portfolio);
    /* A race that was stopped names hashing, whose promise about bounds is the weaker one. */
    if (!estimated && winner->state != RC_ENGINE_EXACT && portfolio->runners[RC_ESTIMATOR].engine) {
        if (output->kind == RC_OUTPUT_SAMPLES)
            *output->sampling = (rc_sampling){.independent = true, .method = RC_METHOD_HASH};
        else
            output->answer->method = RC_METHOD_HASH;
    }
    if (estimated && output->kind != RC_OUTPUT_SAMPLES && !output->answer->complete && !output->answer->exact)
        tidy_unfinished(portfolio, output->answer);
    keep_within_memory(portfolio, portfolio->query, !estimated);
}

void rc_portfolio_run(rc_portfolio *portfolio, const rc_query *query, const rc_output *output,
                      rc_observer observer) {
    if (output->kind == RC_OUTPUT_COUNT && rc_memo_recall(&portfolio->memo, query, output->answer))
        return;
    rc_portfolio_start(portfolio, query, output);
    while (!rc_portfolio_turn(portfolio))
        if (observer.look)
            observer.look(observer.context, portfolio);
    rc_portfolio_finish(portfolio);
    if (output->kind == RC_OUTPUT_COUNT)
        rc_memo_keep(&portfolio->memo, query, output->answer);
}

bool rc_portfolio_compile(rc_portfolio *portfolio, const rc_query *query, uint64_t ticks) {
    rc_query own = *query;
    own.settings.memory = memory_for_exact(portfolio, query->settings.memory);
    bool compiled = rc_exact_prepare(need_exact(portfolio), &own, ticks);
    if (!compiled)
        keep_within_memory(portfolio, query, false);
    return compiled;
}

/* The circuit gets the ticks that the solver would need at the least for so many solutions; one that is
 * compiled already needs none. Under `budget` it gets none, as they would be taken from the solver. */
rc_verdict rc_portfolio_enumerate(rc_portfolio *portfolio, const rc_query *query, uint64_t limit,
                                  rc_sink sink) {
    rc_method method = query->settings.method;
    double ticks =
        fmin((double)limit * (double)(query->tuning->listing_ticks + rc_working_width(query->working)),
             method == RC_METHOD_EXACT ? 0x1p60 : (double)query->tuning->exactness_ticks);
    bool compiling = (method == RC_METHOD_AUTO || method == RC_METHOD_EXACT) &&
                     query->settings.solver == RC_SOLVER_AUTO && query->stop->budget == 0 &&
                     limit >= query->tuning->cube_blockers;
    rc_query own = *query;
    own.settings.memory = memory_for_exact(portfolio, query->settings.memory);
    bool compiled = compiling && rc_exact_prepare(need_exact(portfolio), &own, (uint64_t)ticks);
    rc_verdict more = compiled ? rc_exact_enumerate(portfolio->exact, &own, limit, sink)
                               : rc_finder_enumerate(rc_portfolio_finder(portfolio), query, limit, sink);
    keep_within_memory(portfolio, query, compiled);
    return more;
}

void rc_portfolio_inspect(const rc_portfolio *portfolio, const rc_formula *formula, rc_pool *pool,
                          void (*visit)(void *context, const rc_cell_view *cell), void *context) {
    if (portfolio->hash)
        rc_cells_inspect(portfolio->hash->counter.cells, portfolio->working, formula, pool, visit, context);
}
