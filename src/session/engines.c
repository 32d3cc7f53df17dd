#include "session/engines.h"

#include "sample/unigen.h"
#include "session/auto/memo.h"
#include "session/auto/race.h"

#include <math.h>

struct rc_engines {
    rc_pool *pool, *hash_pool, *exact_pool;
    rc_hash *hash;
    rc_exact *exact; /* or NULL */
    rc_memo *memo;
    rc_record record;
};

/* A query with the arguments of its hashing part. */
typedef struct request {
    rc_race race;
    rc_answer *answer;
    rc_marginal *marginals;
    uint64_t count; /* of marginals or samples */
    rc_unigen *sampler;
} request;

rc_engines *rc_engines_new(rc_pool *pool) {
    rc_engines *engines = rc_new(pool, rc_engines, 1);
    engines->pool = pool;
    engines->hash_pool = rc_pool_new(pool);
    engines->hash = rc_hash_new(engines->hash_pool);
    engines->memo = rc_memo_new(pool);
    return engines;
}

/* Returns whether the circuit answers. */
static bool run(rc_engines *engines, const rc_query *query, request *asked, void (*hash)(void *context)) {
    rc_method method = query->settings.method;
    bool dnf = rc_formula_is_dnf(query->formula);
    if (method == RC_METHOD_EXACT && dnf)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "method=exact takes no DNF formula; use hash or auto");
    asked->race.query = query;
    asked->race.hash = engines->hash;
    if (method == RC_METHOD_AUTO)
        asked->race.schedule = rc_schedule_for(&engines->record, query);
    if (method == RC_METHOD_EXACT || (method == RC_METHOD_AUTO && !dnf)) {
        size_t memory = query->settings.memory;
        if (!engines->exact) {
            engines->exact_pool = rc_pool_new(engines->pool);
            engines->exact = rc_exact_new(engines->exact_pool);
        }
        rc_compiling_start(&asked->race.compiling, engines->exact, query,
                           memory - RC_MIN(memory / 2, rc_pool_bytes(engines->hash_pool)));
    }
    return rc_race_run(&asked->race, hash, asked);
}

/* The engine that did not answer gives way first. */
static void keep_within_memory(rc_engines *engines, size_t memory, rc_method winner) {
    size_t exact = engines->exact ? rc_pool_bytes(engines->exact_pool) : 0;
    if (exact > memory ||
        (winner != RC_METHOD_EXACT && exact > 0 && exact + rc_pool_bytes(engines->hash_pool) > memory)) {
        rc_pool_free(engines->exact_pool);
        engines->exact_pool = NULL;
        engines->exact = NULL;
        exact = 0;
    }
    rc_hash_trim(engines->hash, memory - exact);
}

static void finish(rc_engines *engines, const rc_race *race, bool complete) {
    const rc_query *query = race->query;
    bool compiled = race->compiling.ready;
    rc_method winner = compiled || !race->hashed ? RC_METHOD_EXACT : RC_METHOD_HASH;
    if (query->settings.method == RC_METHOD_AUTO && complete)
        rc_record_win(engines->pool, &engines->record, query, winner,
                      compiled ? rc_compiling_work(&race->compiling) : race->meter.work);
    keep_within_memory(engines, query->settings.memory, winner);
}

static void add_what_the_circuit_knows(rc_race *race, rc_answer *answer) {
    rc_compiling *compiling = &race->compiling;
    if (compiling->ready || !race->hashed) {
        *answer = (rc_answer){.count = answer->count, .lower = answer->lower, .upper = answer->upper};
        answer->count->kind = answer->lower->kind = answer->upper->kind = RC_NO_NUMBER;
        rc_exact_count(compiling->exact, &compiling->own_query, answer);
    } else if (!answer->complete) {
        rc_compiling_narrow(compiling, answer);
    }
}

static void count_by_hashing(void *context) {
    request *asked = context;
    rc_hash_count(asked->race.hash, asked->race.query, &asked->race.meter, asked->answer);
}

void rc_engines_count(rc_engines *engines, const rc_query *query, rc_answer *answer) {
    if (rc_memo_recall(engines->memo, query, answer))
        return;
    request asked = {.answer = answer};
    if (!run(engines, query, &asked, count_by_hashing) && answer->complete && !answer->exact)
        rc_race_encore(&asked.race);
    add_what_the_circuit_knows(&asked.race, answer);
    rc_memo_keep(engines->memo, query, answer);
    finish(engines, &asked.race, answer->complete);
}

static void marginals_by_hashing(void *context) {
    request *asked = context;
    rc_hash_marginals(asked->race.hash, asked->race.query, &asked->race.meter, asked->marginals, asked->count,
                      asked->answer);
}

void rc_engines_marginals(rc_engines *engines, const rc_query *query, rc_marginal *marginals, size_t count,
                          rc_answer *total) {
    request asked = {.answer = total, .marginals = marginals, .count = count};
    bool compiled = run(engines, query, &asked, marginals_by_hashing);
    add_what_the_circuit_knows(&asked.race, total);
    for (size_t i = 0; compiled && i < count; i++)
        marginals[i] = (rc_marginal){.variable = marginals[i].variable, .count = marginals[i].count};
    if (compiled)
        rc_exact_marginals(engines->exact, query, marginals, count);
    finish(engines, &asked.race, total->complete);
}

static void prepare_sampler(void *context) {
    request *asked = context;
    asked->sampler = rc_unigen_new(asked->race.hash, asked->race.query, &asked->race.meter, asked->count);
}

/* Compiling may pay for many samples where it does not for one count, so it gets a part of their work. */
static bool compile_instead(request *asked) {
    if (!asked->sampler || !asked->race.compiling.exact)
        return false;
    double work = rc_unigen_predict_work(asked->sampler) / asked->race.query->settings.threads;
    return rc_race_compile(&asked->race, (uint64_t)fmin(work / 2, 0x1p62));
}

void rc_engines_sample(rc_engines *engines, const rc_query *query, uint64_t count, rc_sink sink,
                       rc_sampling *sampling) {
    request asked = {.count = count};
    bool compiled = run(engines, query, &asked, prepare_sampler) || compile_instead(&asked);
    uint64_t counting_work = asked.race.meter.work;
    *sampling = (rc_sampling){.exact = !asked.race.hashed,
                              .independent = true,
                              .method = asked.race.hashed ? RC_METHOD_HASH : RC_METHOD_EXACT};
    if (compiled)
        rc_exact_sample(engines->exact, query, count, sink, sampling);
    else if (asked.sampler)
        rc_unigen_draw(asked.sampler, sink, sampling);
    asked.race.meter.work = counting_work; /* the record is of what a count takes */
    finish(engines, &asked.race, sampling->complete);
}

void rc_engines_inspect(const rc_engines *engines, const rc_formula *formula, rc_pool *pool,
                        void (*visit)(void *context, const rc_cell_view *cell), void *context) {
    rc_cells_inspect(rc_hash_cells(engines->hash), formula, pool, visit, context);
}
