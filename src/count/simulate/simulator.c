#include "count/simulate/simulator.h"

#include "base/error.h"
#include "count/simulate/rule.h"
#include "count/streams.h"
#include "prepare/netlist/target.h"

#include <math.h>

static void begin(rc_engine *engine, const rc_query *query, const rc_output *output) {
    rc_simulator *simulator = (rc_simulator *)engine;
    simulator->run = (rc_simulation){query, output, .netlist = simulator->extraction->netlist,
                                     .epsilon = query->settings.epsilon};
    simulator->ticks = rc_ticks_new(query->stop, query->tuning);
    simulator->ticks.polls_are_conflicts = query->settings.method == RC_METHOD_SIMULATE;
}

static bool is_chosen_by_pilot(const rc_simulation *run) {
    return run->query->settings.method == RC_METHOD_AUTO;
}

/* Returns false if the query stopped. Inputs that were chosen for other edits or projections get a second
 * chance, so that whether it fails depends on the formula alone. */
static bool require_circuit(rc_simulator *simulator, rc_u32s *target) {
    rc_extraction *extraction = simulator->extraction;
    const rc_query *query = simulator->run.query;
    if (query->working->question.dnf)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "method=simulate takes no DNF formula; use auto");
    for (bool anew = false;; anew = true) {
        if (!rc_extraction_follow(extraction, &simulator->ticks))
            return false;
        *target = rc_extraction_target(extraction, query->pool);
        int32_t hidden =
            rc_extraction_hidden_input(extraction, query->pool, rc_lits_of(target), &(uint64_t){0});
        if (hidden == 0)
            return true;
        const char *name = rc_formula_name(query->formula, hidden);
        if (anew)
            rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                    "method=simulate needs a circuit over the projected variables, but no gate defines %s; "
                    "project on it too, or use another method",
                    name ? name : rc_format(query->pool, "variable %d", hidden));
        if (!rc_extraction_restart(extraction, &simulator->ticks))
            return false;
    }
}

static void watch(rc_simulator *simulator) {
    rc_simulation *run = &simulator->run;
    const rc_working *working = run->query->working;
    for (size_t i = 0; run->output->kind == RC_OUTPUT_MARGINALS && i < run->output->count; i++)
        rc_push(run->query->pool, run->watched,
                rc_extraction_signal(simulator->extraction, run->output->marginals[i].variable));
    for (uint32_t variable = 0;
         run->output->kind == RC_OUTPUT_SAMPLES && variable < rc_working_width(working); variable++)
        if (rc_bitset_has(&working->projected, variable))
            rc_push(run->query->pool, run->watched,
                    rc_extraction_signal(simulator->extraction, rc_working_original(working, variable)));
}

/* How many assignments the tossed inputs have, if going through them all gives a count. Else UINT64_MAX. */
static uint64_t assignments(const rc_simulation *run) {
    size_t inputs = run->program.inputs.size;
    return inputs < 63 && (!run->mass.weight || inputs == 0) && run->output->kind != RC_OUTPUT_SAMPLES
               ? UINT64_C(1) << inputs
               : UINT64_MAX;
}

static void start_tally(rc_simulation *run, rc_simulation_stage stage, rc_trials trials, uint64_t wanted,
                        uint64_t last_trial) {
    run->stage = stage;
    run->tally = rc_tally_new(run->query->pool, trials, wanted, last_trial);
    run->tally_ticks = run->solver_ticks = 0;
    for (size_t line = 1; line < run->program.outputs.size; line++)
        if (run->output->kind == RC_OUTPUT_SAMPLES)
            rc_tally_close(&run->tally, line, RC_LINE_LOOSE);
        else if (run->verdicts[line] != RC_LINE_OPEN)
            rc_tally_close(&run->tally, line, run->verdicts[line]);
}

static void start_exhaustive(rc_simulation *run) {
    start_tally(run, RC_SIMULATION_EXHAUSTIVE, rc_trials_exhaustive(run->query, &run->program), UINT64_MAX,
                assignments(run));
}

/* An estimate that needs more trials than there are assignments would be too small to round. */
static void start_random(rc_simulator *simulator, uint64_t wanted) {
    rc_simulation *run = &simulator->run;
    const rc_query *query = run->query;
    uint64_t stream = rc_stream(query, RC_STREAM_TRIALS, query->settings.fresh ? query->serial + 1 : 0);
    rc_trials trials = rc_trials_random(query, &run->program, stream);
    if (query->settings.reuse && !query->settings.fresh)
        rc_trials_resume(&trials, &simulator->cache, query, rc_lits_of(&run->conjuncts), stream);
    start_tally(run, RC_SIMULATION_RANDOM, trials, wanted, assignments(run));
}

/* Hashing gets slower with its rows, so a wide circuit is worth a longer pilot. */
static void start_pilot(rc_simulation *run) {
    const rc_tuning *tuning = run->query->tuning;
    uint64_t factor =
        RC_MIN(1 + run->program.inputs.size / tuning->simulation_inputs, tuning->simulation_factor);
    rc_trials trials =
        rc_trials_random(run->query, &run->program, rc_stream(run->query, RC_STREAM_SIMULATION_PILOT, 0));
    if (is_chosen_by_pilot(run))
        start_tally(run, RC_SIMULATION_PILOT, trials, tuning->simulation_hits,
                    factor * tuning->simulation_blocks * RC_BLOCK_TRIALS);
    else
        start_tally(run, RC_SIMULATION_PILOT, trials, 1, UINT64_MAX);
}

static double exhaustive_ticks(const rc_simulation *run) {
    return ceil((double)assignments(run) / RC_BLOCK_TRIALS) * (double)rc_block_ticks(&run->program);
}

static bool open_simulation(rc_simulator *simulator) {
    rc_simulation *run = &simulator->run;
    const rc_query *query = run->query;
    rc_netlist *netlist = simulator->extraction->netlist;
    if (is_chosen_by_pilot(run))
        run->conjuncts = rc_extraction_target(simulator->extraction, query->pool);
    else if (!require_circuit(simulator, &run->conjuncts))
        return false;
    rc_conjuncts_simplify(netlist, query->pool, &run->conjuncts, true);
    bool contradictory = run->conjuncts.size > 0 && run->conjuncts.items[0] == RC_SIGNAL_FALSE;
    if (!contradictory)
        watch(simulator);
    run->program = rc_program_new(query->pool, netlist, rc_lits_of(&run->conjuncts),
                                  rc_lits_of(&run->watched), &simulator->ticks);
    run->mass = rc_mass_new(query->pool, simulator->extraction, &run->program.fixed);
    run->verdicts = rc_new(query->pool, rc_line_state, run->program.outputs.size);
    query->statistics->inputs = run->program.inputs.size;
    query->statistics->instructions = run->program.instructions.size;
    if (contradictory)
        run->stage = RC_SIMULATION_REFUTED;
    else if (assignments(run) <= query->tuning->exhaustive_trials ||
             (is_chosen_by_pilot(run) && exhaustive_ticks(run) <= (double)query->tuning->exhaustive_ticks))
        start_exhaustive(run);
    else if (is_chosen_by_pilot(run) || run->output->kind == RC_OUTPUT_SAMPLES)
        start_pilot(run);
    else
        start_random(simulator, rc_rule_hits(run->epsilon, query->settings.delta));
    return true;
}

/* The pilot has trials of its own, so it may choose the number of hits. */
static void end_pilot(rc_simulator *simulator) {
    rc_simulation *run = &simulator->run;
    const rc_query *query = run->query;
    uint64_t trials = 1;
    for (size_t line = 0; line < run->program.outputs.size; line++)
        trials = RC_MAX(trials, run->tally.lines[line].trials);
    run->hit_ticks =
        (double)run->tally_ticks / (double)run->tally.passed * (double)trials / (double)run->tally.wanted;
    if (run->tally.open > 0 || run->output->kind == RC_OUTPUT_SAMPLES) {
        run->stage = run->tally.open > 0 ? RC_SIMULATION_DECLINED : RC_SIMULATION_DONE;
        return;
    }
    uint64_t least = rc_rule_hits(run->epsilon, query->settings.delta);
    uint64_t cheap = (uint64_t)fmin((double)query->tuning->close_ticks / run->hit_ticks,
                                    (double)query->tuning->close_hits);
    if (cheap > least)
        run->epsilon = fmin(run->epsilon, rc_rule_epsilon(cheap, query->settings.delta));
    start_random(simulator, RC_MAX(least, cheap));
}

static void end_tally(rc_simulator *simulator) {
    rc_simulation *run = &simulator->run;
    if (run->stage == RC_SIMULATION_PILOT) {
        end_pilot(simulator);
    } else if (run->stage == RC_SIMULATION_RANDOM && run->tally.open > 0) {
        start_exhaustive(run);
    } else {
        run->exhausted = run->stage == RC_SIMULATION_EXHAUSTIVE;
        run->query->statistics->reused += run->tally.reused;
        run->stage = RC_SIMULATION_DONE;
    }
}

static rc_verdict decide(rc_simulator *simulator, rc_signal also) {
    rc_netlist *netlist = simulator->extraction->netlist;
    rc_simulation *run = &simulator->run;
    if (run->target == RC_SIGNAL_FALSE)
        run->target = rc_netlist_all(netlist, &run->conjuncts);
    return rc_refuter_decide(simulator->refuter, rc_netlist_and(netlist, run->target, also),
                             &simulator->ticks);
}

/* Until there is a hit, the solver gets as many ticks as the trials. */
static void try_refuting(rc_simulator *simulator) {
    rc_simulation *run = &simulator->run;
    rc_ticks *ticks = &simulator->ticks;
    uint64_t limit = ticks->limit;
    uint64_t before = ticks->spent;
    rc_ticks_allow(ticks, RC_MIN(rc_ticks_left(ticks), ticks->tuning->slice_ticks));
    rc_verdict verdict = decide(simulator, RC_SIGNAL_TRUE);
    ticks->limit = limit;
    run->solver_ticks += ticks->spent - before;
    run->satisfiable = verdict == RC_SATISFIABLE;
    if (verdict == RC_UNSATISFIABLE)
        run->stage = RC_SIMULATION_REFUTED;
}

/* Asks about the next signal on which all hits so far agree. */
static void settle_line(rc_simulator *simulator) {
    rc_simulation *run = &simulator->run;
    size_t index = run->settled + 1;
    const rc_tally_line *line = &run->tally.lines[index];
    rc_verdict verdict = RC_SATISFIABLE;
    simulator->ticks.spent++;
    if (line->state != RC_LINE_LOOSE && (line->hits == 0 || !line->missed))
        verdict = decide(simulator, run->watched.items[run->settled] ^ (line->hits > 0));
    if (verdict == RC_UNSATISFIABLE) {
        run->verdicts[index] = line->hits > 0 ? RC_LINE_ALWAYS : RC_LINE_NEVER;
        rc_tally_close(&run->tally, index, run->verdicts[index]);
    }
    run->settled += verdict != RC_UNDECIDED;
}

static void advance(rc_simulator *simulator) {
    rc_simulation *run = &simulator->run;
    rc_hit_tally *tally = &run->tally;
    rc_statistics *statistics = run->query->statistics;
    if (run->output->kind == RC_OUTPUT_MARGINALS && tally->lines[0].state == RC_LINE_FULL &&
        run->settled < run->watched.size) {
        settle_line(simulator);
    } else if (rc_tally_is_over(tally)) {
        end_tally(simulator);
    } else if (!is_chosen_by_pilot(run) && tally->lines[0].hits == 0 && !run->satisfiable &&
               run->solver_ticks < run->tally_ticks) {
        try_refuting(simulator);
    } else {
        uint64_t before = simulator->ticks.spent;
        rc_tally_advance(tally, &simulator->ticks);
        run->tally_ticks += simulator->ticks.spent - before;
        statistics->simulated += RC_BLOCK_TRIALS;
        statistics->hits = tally->lines[0].hits;
    }
}

static void charge(rc_simulator *simulator) {
    rc_statistics *statistics = simulator->run.query->statistics;
    statistics->simulate_ticks += simulator->ticks.spent - simulator->engine.progress.spent;
    statistics->sat_calls += rc_refuter_take_calls(simulator->refuter);
    simulator->engine.progress.spent = simulator->ticks.spent;
}

static bool is_working(rc_simulation_stage stage) {
    return stage != RC_SIMULATION_DECLINED && stage < RC_SIMULATION_DONE;
}

static rc_engine_state step(rc_engine *engine, uint64_t allowed) {
    rc_simulator *simulator = (rc_simulator *)engine;
    rc_simulation *run = &simulator->run;
    rc_ticks_sync(&simulator->ticks);
    rc_ticks_allow(&simulator->ticks, allowed);
    bool open = run->stage != RC_SIMULATION_OPENING || open_simulation(simulator);
    while (open && is_working(run->stage) && !rc_ticks_over(&simulator->ticks))
        advance(simulator);
    charge(simulator);
    if (is_working(run->stage))
        return RC_ENGINE_WORKING;
    if (run->stage == RC_SIMULATION_DECLINED)
        return RC_ENGINE_FULL;
    if (run->output->kind == RC_OUTPUT_SAMPLES)
        engine->progress.answer_ticks = (uint64_t)fmin(run->hit_ticks * (double)run->output->count, 0x1p60);
    return run->exhausted || run->stage == RC_SIMULATION_REFUTED ? RC_ENGINE_EXACT : RC_ENGINE_ESTIMATE;
}

static void bounds(rc_engine *engine, rc_answer *answer) {
    rc_simulation_bounds(&((rc_simulator *)engine)->run, answer);
}

static void answer(rc_engine *engine) {
    rc_simulator *simulator = (rc_simulator *)engine;
    const rc_output *output = simulator->run.output;
    if (output->kind == RC_OUTPUT_SAMPLES)
        rc_simulation_sample(&simulator->run, &simulator->ticks);
    else
        bounds(engine, output->answer);
    if (output->kind == RC_OUTPUT_MARGINALS)
        rc_simulation_marginals(&simulator->run);
    charge(simulator);
}

rc_simulator *rc_simulator_new(rc_pool *pool, rc_extraction *extraction, rc_refuter *refuter) {
    rc_simulator *simulator = rc_new(pool, rc_simulator, 1);
    *simulator = (rc_simulator){{.begin = begin, .step = step, .bounds = bounds, .answer = answer},
                                extraction,
                                refuter,
                                .cache.pool = pool};
    return simulator;
}
