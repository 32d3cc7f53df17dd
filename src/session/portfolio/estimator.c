#include "session/portfolio/estimator.h"

#include "count/importance/importance.h"
#include "count/simulate/simulator.h"
#include "session/portfolio/hashing.h"
#include "session/portfolio/parts.h"

#include <math.h>

typedef enum stage {
    EXTRACTING,
    SOLVING,
    TREND_FIRST,
    PILOT,
    TREND,
    SUMMING,
    WEIGHING,
    DRAWING,
    DELEGATING,
    SUMMED,
    DRAWN
} stage;

/* The query in hand. */
typedef struct choosing {
    const rc_query *query;
    const rc_output *output;
    rc_ticks ticks;
    stage stage;
    rc_u32s target;
    rc_chain chain;
    bool unrolling;
    bool weighed; /* importance sampling has begun on this query */
    uint64_t hidden_inputs;
    rc_engine *delegate;
    bool stepped;       /* the delegate has */
    uint64_t uncharged; /* of `ticks`: those that other engines have put into the statistics */
} choosing;

struct rc_estimator {
    rc_engine engine;
    rc_pool *pool;
    const rc_working *working;
    rc_engine *hashing;
    rc_importance *importance;

    rc_pool *netlist_pool; /* of the next three, or NULL */
    rc_extraction *extraction;
    rc_simulator *simulator;
    rc_parts *parts;

    /* A formula grows if it gains projected variables and constraints from one question to the next. */
    rc_question question;
    bool noticed;
    uint64_t growing;   /* for how many more questions it counts as growing */
    uint64_t not_gates; /* its constraints, when it was last found not to be mostly gates */
    bool summed;        /* the last choice was parts that decay */

    /* After so many looks in a row that ended in hashing, the next questions go straight there. */
    unsigned vain_looks;
    uint64_t unlooked;
    bool hashed; /* the question in hand was */

    choosing run;
};

static void drop_netlist(rc_estimator *estimator) {
    rc_pool_free(estimator->netlist_pool);
    estimator->netlist_pool = NULL;
}

static void need_netlist(rc_estimator *estimator, const rc_query *query) {
    if (estimator->netlist_pool &&
        estimator->extraction->netlist->nodes.size >
            2 * (rc_formula_literals(query->formula) + rc_working_width(estimator->working)) +
                query->tuning->tolerated_garbage)
        drop_netlist(estimator);
    if (estimator->netlist_pool)
        return;
    rc_pool *pool = estimator->netlist_pool = rc_pool_new(estimator->pool);
    estimator->extraction = rc_extraction_new(pool, estimator->working);
    rc_refuter *refuter = rc_refuter_new(pool, estimator->extraction->netlist);
    estimator->simulator = rc_simulator_new(pool, estimator->extraction, refuter);
    estimator->parts = rc_parts_new(pool, estimator->extraction, refuter);
}

size_t rc_estimator_bytes(const rc_estimator *estimator) { return rc_pool_bytes(estimator->pool); }

void rc_estimator_drop_caches(rc_estimator *estimator) {
    drop_netlist(estimator);
    rc_importance_forget(estimator->importance);
}

void rc_estimator_notice(rc_estimator *estimator, const rc_query *query) {
    const rc_question *now = &estimator->working->question;
    rc_question *then = &estimator->question;
    if (estimator->noticed && rc_question_equal(now, then))
        return;
    uint64_t constraints = rc_ranges_count(&now->constraints);
    if (estimator->noticed && rc_ranges_count(&now->projection) > rc_ranges_count(&then->projection) &&
        constraints > rc_ranges_count(&then->constraints) && constraints >= 2 * estimator->not_gates)
        estimator->growing = query->tuning->growing_questions;
    else
        estimator->growing -= estimator->growing > 0;
    rc_question_copy(estimator->pool, then, now);
    estimator->noticed = true;
    estimator->hashed = false;
}

static void delegate(rc_estimator *estimator, rc_engine *engine, stage next) {
    choosing *run = &estimator->run;
    run->delegate = engine;
    run->stage = next;
    engine->progress = (rc_engine_progress){0};
    engine->begin(engine, run->query, run->output);
}

static rc_counter *counter_of(const rc_estimator *estimator) {
    return &((rc_hash_engine *)estimator->hashing)->counter;
}

static void note_vain_look(rc_estimator *estimator) {
    estimator->unlooked = (UINT64_C(1) << estimator->vain_looks) - 1;
    estimator->vain_looks = RC_MIN(estimator->vain_looks + 2, 30);
    estimator->hashed = estimator->run.output->kind == RC_OUTPUT_COUNT;
}

static void settle_for_hashing(rc_estimator *estimator) {
    estimator->summed = false;
    delegate(estimator, estimator->hashing, DELEGATING);
    if (estimator->run.output->kind != RC_OUTPUT_COUNT) {
        note_vain_look(estimator);
        return;
    }
    rc_importance_begin(estimator->importance, estimator->run.query);
    counter_of(estimator)->held = estimator->run.weighed = true;
    estimator->run.stage = rc_importance_is_counting(estimator->importance) ? DRAWING : WEIGHING;
}

static bool is_worth_a_look(rc_estimator *estimator, const rc_query *query) {
    if (query->working->question.dnf || query->settings.solver != RC_SOLVER_AUTO || estimator->hashed)
        return false;
    if (estimator->growing > 0 || estimator->unlooked == 0)
        return true;
    estimator->unlooked--;
    estimator->hashed = true;
    return false;
}

static void begin(rc_engine *engine, const rc_query *query, const rc_output *output) {
    rc_estimator *estimator = (rc_estimator *)engine;
    estimator->run = (choosing){query, output, .ticks = rc_ticks_new(query->stop, query->tuning)};
    if (is_worth_a_look(estimator, query))
        engine->progress.screening = estimator->growing > 0 && output->kind == RC_OUTPUT_COUNT;
    else
        delegate(estimator, estimator->hashing, DELEGATING);
}

static bool is_long(const rc_netlist *netlist, const rc_chain *chain, const rc_tuning *tuning) {
    uint64_t steps = 0;
    int32_t latest = 0;
    for (size_t i = 0; i < chain->terms.size; i++) {
        rc_netlist_node node = rc_netlist_at(netlist, chain->terms.items[i]);
        steps += node.left != RC_NONE && node.latest > latest;
        latest = node.latest;
    }
    return steps >= tuning->unrolled_steps;
}

static bool is_circuit(rc_estimator *estimator) {
    choosing *run = &estimator->run;
    return rc_extraction_hidden_input(estimator->extraction, run->query->pool, rc_lits_of(&run->target),
                                      &run->hidden_inputs) == 0;
}

/* A look that a stop has cut off counts as vain, or short queries would never get past it. */
static void extract(rc_estimator *estimator) {
    choosing *run = &estimator->run;
    const rc_query *query = run->query;
    need_netlist(estimator, query);
    rc_extraction *extraction = estimator->extraction;
    if (!rc_extraction_follow(extraction, &run->ticks)) {
        estimator->hashed = estimator->growing == 0;
        return;
    }
    run->target = rc_extraction_target(extraction, query->pool);
    run->ticks.spent += 1 + run->target.size;
    if (100 * extraction->other_clauses >
        query->tuning->constraint_percent * extraction->gate_clauses + 100 * query->tuning->few_constraints) {
        estimator->not_gates = rc_ranges_count(&query->working->question.constraints);
        estimator->growing = 0;
    } else if (run->output->kind == RC_OUTPUT_COUNT) {
        run->chain = rc_chain_find(extraction->netlist, query->pool, rc_lits_of(&run->target));
        run->unrolling = estimator->growing > 0 || is_long(extraction->netlist, &run->chain, query->tuning);
    }
    if (run->unrolling) {
        rc_parts_begin(estimator->parts, query, &run->chain);
        run->stage = SOLVING;
    } else if (is_circuit(estimator)) {
        delegate(estimator, &estimator->simulator->engine, PILOT);
    } else {
        settle_for_hashing(estimator);
    }
}

static void solve(rc_estimator *estimator) {
    choosing *run = &estimator->run;
    rc_finding satisfiable = rc_parts_solve(estimator->parts, &run->ticks);
    if (satisfiable == RC_NO)
        run->stage = SUMMED;
    else if (satisfiable == RC_YES && !is_circuit(estimator))
        settle_for_hashing(estimator);
    else if (satisfiable == RC_YES && estimator->summed && rc_parts_steps(estimator->parts) > 1)
        run->stage = TREND_FIRST;
    else if (satisfiable == RC_YES)
        delegate(estimator, &estimator->simulator->engine, PILOT);
}

/* A chain that does not decay reads most of the formula, and hashing that carries its support and cells from
 * one depth to the next. A target of one step alone is counted on its cone. */
static void find_trend(rc_estimator *estimator) {
    choosing *run = &estimator->run;
    rc_finding decays = rc_parts_decay(estimator->parts, &run->ticks);
    if (decays == RC_UNKNOWN)
        return;
    estimator->summed = decays == RC_YES;
    if (decays == RC_NO && run->stage == TREND_FIRST)
        delegate(estimator, &estimator->simulator->engine, PILOT);
    else if (decays == RC_NO && (estimator->growing == 0 || run->chain.terms.size > 1))
        settle_for_hashing(estimator);
    else
        run->stage = SUMMING;
}

static rc_engine_state run_delegate(rc_estimator *estimator) {
    choosing *run = &estimator->run;
    rc_engine *engine = run->delegate;
    uint64_t before = engine->progress.spent;
    rc_engine_state state = engine->step(engine, RC_MAX(rc_ticks_left(&run->ticks), 1));
    run->ticks.spent += engine->progress.spent - before;
    run->uncharged += engine->progress.spent - before;
    estimator->engine.progress.remaining = engine->progress.remaining;
    estimator->engine.progress.support = engine->progress.support;
    estimator->engine.progress.answer_ticks = engine->progress.answer_ticks;
    run->stepped = true;
    if (run->stage != PILOT)
        return state;
    if (state != RC_ENGINE_FULL) {
        estimator->vain_looks = state == RC_ENGINE_WORKING ? estimator->vain_looks : 0;
        estimator->summed = false;
        return state;
    }
    run->delegate = NULL;
    run->stepped = false;
    if (run->unrolling)
        run->stage = TREND;
    else
        settle_for_hashing(estimator);
    return RC_ENGINE_WORKING;
}

/* Its ticks are those of simulation, and the exact engine gets a smaller share of them, as they are foreseen.
 */
static void charge_importance(rc_estimator *estimator, uint64_t before) {
    choosing *run = &estimator->run;
    run->query->statistics->simulate_ticks += run->ticks.spent - before;
    run->uncharged += run->ticks.spent - before;
    estimator->engine.progress.unopposed +=
        (run->ticks.spent - before) * run->query->tuning->unopposed_percent / 100;
}

/* Hashing looks for its support while importance sampling widens its buckets. Each has a forecast from
 * pilots, and hashing's is taken to be endless until it has one. Wider buckets are worth a try while they
 * cost less than the count that they would shorten. */
static rc_engine_state weigh(rc_estimator *estimator) {
    choosing *run = &estimator->run;
    const rc_tuning *tuning = run->query->tuning;
    rc_counter *counter = counter_of(estimator);
    rc_forecast forecast = rc_importance_forecast(estimator->importance);
    bool open = run->stepped && counter->count.stage != RC_COUNTER_OPENING;
    double hashing = open ? rc_counter_forecast(counter) : INFINITY;
    double due =
        (open ? hashing / 8 : (double)estimator->hashing->progress.spent) - (double)tuning->importance_after;
    bool explores =
        !forecast.final && 100 * (double)forecast.spent < due * (double)tuning->importance_percent;
    double worth = forecast.final || (open && !explores) ? (double)tuning->most_importance_ticks
                                                         : 8 * (double)forecast.spent;
    if (forecast.ticks < fmin(hashing, worth)) {
        run->stage = DRAWING;
    } else if (explores) {
        uint64_t before = run->ticks.spent;
        rc_importance_explore(estimator->importance, &run->ticks);
        charge_importance(estimator, before);
    } else {
        counter->held = !open;
        if (open)
            note_vain_look(estimator);
        run->stage = open ? DELEGATING : WEIGHING;
        return run_delegate(estimator);
    }
    return RC_ENGINE_WORKING;
}

static rc_engine_state draw(rc_estimator *estimator) {
    choosing *run = &estimator->run;
    uint64_t before = run->ticks.spent;
    estimator->vain_looks = 0;
    estimator->unlooked = 0;
    if (rc_importance_count(estimator->importance, &run->ticks))
        run->stage = DRAWN;
    charge_importance(estimator, before);
    return run->stage == DRAWN ? RC_ENGINE_ESTIMATE : RC_ENGINE_WORKING;
}

static void sum(rc_estimator *estimator) {
    choosing *run = &estimator->run;
    const rc_statistics *statistics = run->query->statistics;
    uint64_t before = rc_statistics_ticks(statistics);
    if (rc_parts_count(estimator->parts, run->hidden_inputs, &run->ticks))
        run->stage = SUMMED;
    uint64_t inside = rc_statistics_ticks(statistics) - before;
    run->uncharged += inside;
    estimator->engine.progress.unopposed += inside * run->query->tuning->unopposed_percent / 100;
}

static void bounds(rc_engine *engine, rc_answer *answer) {
    const rc_estimator *estimator = (rc_estimator *)engine;
    const choosing *run = &estimator->run;
    if (run->stepped)
        run->delegate->bounds(run->delegate, answer);
    else if (run->unrolling)
        rc_parts_answer(estimator->parts, answer);
    else
        rc_answer_nothing(answer, run->query, RC_METHOD_HASH);
    if (run->weighed)
        rc_importance_answer(estimator->importance, answer);
}

/* The turn ends with the screening, so that the exact engine gets its lead before anything is estimated. */
static rc_engine_state step(rc_engine *engine, uint64_t allowed) {
    static void (*const stages[])(rc_estimator *) = {[EXTRACTING] = extract,
                                                     [SOLVING] = solve,
                                                     [TREND_FIRST] = find_trend,
                                                     [TREND] = find_trend,
                                                     [SUMMING] = sum};
    rc_estimator *estimator = (rc_estimator *)engine;
    choosing *run = &estimator->run;
    rc_engine_state state = RC_ENGINE_WORKING;
    rc_ticks_sync(&run->ticks);
    rc_ticks_allow(&run->ticks, allowed);
    run->ticks.spent++;
    do {
        if (run->stage == WEIGHING || run->stage == DRAWING)
            state = run->stage == WEIGHING ? weigh(estimator) : draw(estimator);
        else if (run->delegate)
            state = run_delegate(estimator);
        else
            stages[run->stage](estimator);
        rc_ticks_sync(&run->ticks);
    } while (state == RC_ENGINE_WORKING && !run->stepped && run->stage != SUMMED &&
             !rc_ticks_over(&run->ticks) && !(engine->progress.screening && run->stage > SOLVING));
    run->query->statistics->netlist_ticks += run->ticks.spent - engine->progress.spent - run->uncharged;
    run->uncharged = 0;
    engine->progress.spent = run->ticks.spent;
    if (run->stage != SUMMED) {
        engine->progress.screening = engine->progress.screening && run->stage <= SOLVING;
        return state;
    }
    return rc_parts_is_exact(estimator->parts) ? RC_ENGINE_EXACT : RC_ENGINE_ESTIMATE;
}

static void answer(rc_engine *engine) {
    const choosing *run = &((rc_estimator *)engine)->run;
    if (run->stepped && !run->weighed)
        run->delegate->answer(run->delegate);
    else if (run->output->kind == RC_OUTPUT_SAMPLES)
        *run->output->sampling = (rc_sampling){.independent = true, .method = RC_METHOD_HASH};
    else
        bounds(engine, run->output->answer);
}

rc_estimator *rc_estimator_new(rc_pool *pool, const rc_working *working, rc_engine *hashing) {
    rc_estimator *estimator = rc_new(pool, rc_estimator, 1);
    *estimator = (rc_estimator){{.begin = begin, .step = step, .bounds = bounds, .answer = answer},
                                pool,
                                working,
                                .hashing = hashing,
                                .importance = rc_importance_new(rc_pool_new(pool))};
    return estimator;
}

bool rc_estimator_drew_bits(const rc_estimator *estimator) {
    const choosing *run = &estimator->run;
    if (run->stage == WEIGHING || run->stage == DRAWING || run->stage == DRAWN)
        return run->stage != WEIGHING;
    if (!run->stepped)
        return run->stage == SUMMING || (run->stage == SUMMED && rc_parts_steps(estimator->parts) > 0);
    return run->stage == PILOT ? estimator->simulator->run.stage >= RC_SIMULATION_RANDOM
                               : counter_of(estimator)->count.stage != RC_COUNTER_OPENING;
}

rc_engine *rc_estimator_engine(rc_estimator *estimator, const rc_query *query) {
    if (query->settings.method == RC_METHOD_AUTO)
        return &estimator->engine;
    need_netlist(estimator, query);
    return &estimator->simulator->engine;
}
