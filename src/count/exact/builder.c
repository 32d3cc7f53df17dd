#include "count/exact/builder.h"

#include "prepare/redundancy.h"

#include <assert.h>
#include <string.h>

void rc_builder_start(rc_builder *builder, rc_pool *pool, rc_working *working, rc_ticks *ticks) {
    rc_solver *solver = rc_solver_new(pool, ticks);
    *builder = (rc_builder){.pool = pool,
                            .ticks = ticks,
                            .database = {.pool = pool, .working = working},
                            .input = {.pool = pool, .database = &builder->database},
                            .loader = {.pool = pool, .database = &builder->database, .solver = solver},
                            .gates = {.pool = pool},
                            .collector = {.circuit = &builder->circuit},
                            .conjoined = {.database = &builder->database, .circuit = &builder->circuit},
                            .known = {rc_integer_new(pool), rc_integer_new(pool)}};
    rc_circuit_start(&builder->circuit, rc_pool_new(pool));
    builder->compiler = (rc_compiler){.pool = pool,
                                      .ticks = ticks,
                                      .circuit = &builder->circuit,
                                      .collector = &builder->collector,
                                      .solver = solver,
                                      .splitter = {.pool = pool,
                                                   .ticks = ticks,
                                                   .input = &builder->input,
                                                   .gates = &builder->gates,
                                                   .satellites = &builder->satellites,
                                                   .circuit = &builder->circuit}};
}

/* ---- What the work in hand is good for */

static bool counts_enough(const rc_builder *builder) {
    return !builder->context.counts_all ||
           (builder->goal.defined.size == 0 && builder->stage != RC_STAGE_DEFINING);
}

static bool has_base(rc_builder *builder) {
    return builder->stage == RC_STAGE_DONE && counts_enough(builder) &&
           rc_goal_serves(&builder->goal, builder->context, &builder->residual);
}

/* A collection holds the places of the conjoined roots. */
bool rc_builder_has_root(rc_builder *builder) {
    return !rc_collector_is_running(&builder->collector) && has_base(builder) &&
           rc_conjoined_follow(&builder->conjoined, &builder->residual.clauses);
}

static bool is_under_way(const rc_builder *builder) {
    return builder->stage != RC_STAGE_IDLE && builder->stage != RC_STAGE_DONE && counts_enough(builder) &&
           rc_question_equal(&builder->question, builder->context.question);
}

/* A search that leaves something to the residual counts more solutions than were asked for. */
static bool has_bounds(const rc_builder *builder) {
    return builder->stage > RC_STAGE_FINDING_GATES && rc_residual_is_empty(&builder->residual);
}

bool rc_builder_bounds(const rc_builder *builder, rc_pool *pool, rc_interval bounds, double *done) {
    if (!is_under_way(builder))
        return false;
    mpz_set(bounds.lower, builder->known.lower);
    mpz_set(bounds.upper, builder->known.upper);
    if (has_bounds(builder))
        *done = rc_compiler_bounds(&builder->compiler, pool, bounds);
    return true;
}

/* Its nodes stay in the cache, and its bounds stay known. */
void rc_builder_give_up_search(rc_builder *builder, rc_stage next) {
    if (has_bounds(builder))
        rc_compiler_bounds(&builder->compiler, builder->pool, builder->known);
    builder->compiler.frames.size = 0;
    rc_builder_drop_team(builder);
    builder->stage = next;
}

/* ---- Preparing */

static void set_counted(rc_builder *builder) {
    const rc_goal *goal = &builder->goal;
    rc_resize(builder->pool, builder->input.counted, goal->covered);
    for (uint32_t i = 0; i < goal->covered; i++)
        builder->input.counted.items[i] = rc_goal_counts(goal, i);
}

/* Extending a solution by propagation needs the gates as they were found, so those go with the clauses. */
static void keep_simplified_within(rc_builder *builder, const rc_ranges *constraints) {
    if (rc_ranges_include(constraints, &builder->simplified.constraints))
        return;
    builder->simplified.constraints.size = builder->goal.defined.size = 0;
    builder->simplified.cut_short = false;
}

/* Selects the clauses of some constraints, simplified as far as they are. Returns their literals. */
static size_t select_clauses(rc_builder *builder, const rc_ranges *constraints) {
    const rc_simplified *simplified = &builder->simplified;
    rc_ranges rest = {0};
    assert(rc_ranges_include(constraints, &simplified->constraints));
    rc_refill(builder->pool, builder->selected, rc_database_size(&builder->database));
    for (size_t i = 0; simplified->constraints.size > 0 && i < simplified->clauses.size; i++)
        builder->selected.items[simplified->clauses.items[i]] = true;
    rc_ranges_subtract(builder->pool, &rest, constraints, &simplified->constraints);
    rc_database_select(&builder->database, &rest, builder->selected.items);
    rc_release(rest);
    size_t literals = 0;
    for (size_t number = 0; number < builder->selected.size; number++)
        literals +=
            builder->selected.items[number] ? rc_cnf_clause(&builder->database.clauses, number).size : 0;
    builder->ticks->spent += builder->selected.size;
    return literals;
}

static void drop_simplifier(rc_builder *builder) {
    rc_pool_free(builder->simplifier_pool);
    builder->simplifier_pool = NULL;
    builder->simplifier = NULL;
}

/* Only the lasting constraints are simplified, so that a `pop` keeps the result. */
static void start_simplifying(rc_builder *builder) {
    drop_simplifier(builder);
    rc_builder_drop_orderer(builder);
    rc_ranges_intersect(builder->pool, &builder->simplifying, &builder->goal.constraints,
                        &builder->database.working->lasting);
    keep_simplified_within(builder, &builder->simplifying);
    set_counted(builder);
    size_t literals = select_clauses(builder, &builder->simplifying);
    if (!rc_ranges_equal(&builder->simplifying, &builder->simplified.constraints))
        builder->simplified.literals_before = literals;
    builder->allowance = RC_MAX(builder->allowance, 1 + builder->ticks->tuning->simplify_per_literal *
                                                            (literals + builder->goal.covered));
    builder->simplifier_pool = rc_pool_new(builder->pool);
    builder->simplifier = rc_simplifier_new(builder->simplifier_pool, &builder->database, &builder->selected,
                                            &builder->input.counted, builder->ticks, builder->allowance);
    builder->stage = RC_STAGE_SIMPLIFYING;
}

static void simplify(rc_builder *builder) {
    rc_simplified *simplified = &builder->simplified;
    if (!rc_simplifier_run(builder->simplifier))
        return;
    simplified->cut_short = !rc_simplifier_result(builder->simplifier, builder->pool, &simplified->clauses);
    rc_ranges_copy(builder->pool, &simplified->constraints, &builder->simplifying);
    drop_simplifier(builder);
    rc_statistics *statistics = builder->statistics;
    statistics->literals_before = simplified->literals_before;
    statistics->literals_after = statistics->backbone = 0;
    for (size_t i = 0; i < simplified->clauses.size; i++) {
        size_t size = rc_cnf_clause(&builder->database.clauses, simplified->clauses.items[i]).size;
        statistics->literals_after += size;
        statistics->backbone += size == 1;
    }
    builder->stage = RC_STAGE_LOADING;
}

static void prepare_fully(rc_builder *builder) {
    uint32_t covered = builder->goal.covered;
    rc_builder_give_up_search(builder, RC_STAGE_LOADING);
    rc_goal_choose(&builder->goal, builder->context, RC_GOAL_FULL, &builder->residual);
    assert(builder->goal.covered == covered);
    (void)covered;
    builder->attempt.prepared = true;
    if (rc_ranges_count(&builder->database.working->lasting) >=
        2 * rc_ranges_count(&builder->simplified.constraints))
        start_simplifying(builder);
}

static void find_defined(rc_builder *builder) {
    if (!rc_find_defined(&builder->attempt.definitions, &builder->input, &builder->gates,
                         &builder->goal.defined, builder->ticks))
        return;
    builder->statistics->defined = rc_bitset_count(&builder->goal.defined);
    if (builder->statistics->defined > 0)
        rc_builder_drop_orderer(builder);
    builder->stage = RC_STAGE_LOADING;
}

static bool defined_still_hold(const rc_builder *builder) {
    const rc_question *now = builder->context.question;
    for (size_t i = 0; i < builder->goal.defined.size; i++)
        if (builder->goal.defined.items[i] & rc_bitset_word(&builder->database.working->weighted, i))
            return false;
    return rc_ranges_include(&now->constraints, &builder->defined_for.constraints) &&
           rc_ranges_equal(&now->projection, &builder->defined_for.projection);
}

static void begin(rc_builder *builder, rc_goal_extent extent) {
    bool was_simplified = builder->simplified.constraints.size > 0;
    builder->compiler.frames.size = 0;
    rc_builder_drop_team(builder);
    rc_builder_drop_orderer(builder);
    drop_simplifier(builder);
    rc_conjoined_cut(&builder->conjoined, 0);
    if (builder->stage == RC_STAGE_DONE)
        rc_builder_collect_if_grown(builder);
    if (builder->context.counts_all || !defined_still_hold(builder))
        builder->goal.defined.size = builder->defined_for.constraints.size = 0;
    keep_simplified_within(builder, &builder->context.question->constraints);
    rc_question_copy(builder->pool, &builder->question, builder->context.question);
    rc_goal_choose(&builder->goal, builder->context, extent, &builder->residual);
    mpz_set_ui(builder->known.lower, 0);
    mpz_set_ui(builder->known.upper, 0);
    mpz_setbit(builder->known.upper,
               rc_bitset_count(&builder->goal.projected) - rc_bitset_count(&builder->goal.defined));
    rc_builder_begin_attempt(builder);
    builder->squeezed = false;
    builder->conjoining_deadline = 0;
    builder->reconjoining = extent == RC_GOAL_INCREMENTAL ? builder->reconjoining : 0;
    builder->stage = RC_STAGE_LOADING;
    /* The variable order and the cache were made for simplified clauses, so simplify again before searching.
     */
    if (was_simplified && builder->simplified.constraints.size == 0) {
        start_simplifying(builder);
        rc_simplifier_follow(builder->simplifier, &builder->simplified.clauses);
    }
}

static bool is_known_determined(const rc_builder *builder, uint32_t variable) {
    const rc_working *working = builder->database.working;
    return builder->determined && variable < rc_working_width(working) &&
           rc_ranges_contain(builder->determined, (uint64_t)rc_working_original(working, variable));
}

/* A fixed or determined hidden variable is taken as given only when nothing else follows, lowest first.
 * Otherwise an asserted output would pass for an input, and its gates would be missed. */
static void start_finding_gates(rc_builder *builder) {
    rc_gate_finder *finder = &builder->gates;
    const int8_t *values = rc_solver_values(builder->compiler.solver);
    bool any_hidden = false;
    rc_gate_finder_reset(finder, &builder->input.clauses, builder->goal.covered);
    for (uint32_t i = builder->goal.covered; i-- > 0;) {
        any_hidden |= !builder->input.counted.items[i];
        if (builder->input.counted.items[i])
            finder->roles.items[i] = RC_PROJECTED;
        else if (values[rc_lit_of(i, false)] != 0 || is_known_determined(builder, i))
            rc_push(builder->pool, finder->seeds, i);
    }
    if (any_hidden)
        rc_gate_finder_start(finder, builder->ticks);
    builder->stage = RC_STAGE_FINDING_GATES;
}

static void load(rc_builder *builder) {
    rc_goal *goal = &builder->goal;
    select_clauses(builder, &goal->constraints);
    if (!rc_loader_load(&builder->loader, builder->selected.items, &goal->constraints,
                        rc_lits_of(&goal->literals), goal->covered, builder->ticks))
        return;
    rc_solver_settle(builder->compiler.solver);
    rc_assign(builder->pool, goal->values, rc_solver_values(builder->compiler.solver),
              2 * (size_t)goal->covered);
    set_counted(builder);
    rc_input_commit(&builder->input, builder->selected.items, builder->ticks);
    rc_resize(builder->pool, builder->compiler.ranks, goal->covered);
    start_finding_gates(builder);
}

static void find_gates(rc_builder *builder) {
    if (!rc_gate_finder_run(&builder->gates, builder->ticks))
        return;
    builder->statistics->gates = 0;
    for (size_t i = 0; i < builder->gates.roles.size; i++)
        builder->statistics->gates += builder->gates.roles.items[i] == RC_GATE;
    rc_satellites_find(&builder->satellites, &builder->input, &builder->gates,
                       rc_solver_values(builder->compiler.solver), builder->ticks);
    rc_compiler_begin(&builder->compiler);
    builder->stage =
        builder->attempt.prepared && !builder->orderer ? RC_STAGE_SPLITTING_TOP : RC_STAGE_SEARCHING;
}

/* ---- Searching and conjoining */

static void finish(rc_builder *builder) {
    rc_u32s *roots = &builder->roots;
    rc_builder_drop_team(builder);
    while (roots->size >= builder->ticks->tuning->kept_roots)
        memmove(roots->items, roots->items + 1, --roots->size * sizeof *roots->items);
    rc_push(builder->pool, *roots, builder->compiler.root);
    uint64_t spent = builder->ticks->spent - builder->attempt.began;
    builder->effort =
        builder->attempt.prepared || builder->attempt.on_trial ? spent : RC_MAX(builder->effort, spent);
    builder->attempt.on_trial = false;
    if (builder->collected == 0)
        builder->collected = rc_circuit_bytes(&builder->circuit);
    rc_builder_drop_orderer(builder);
    builder->just_searched = true;
    builder->stage = RC_STAGE_DONE;
}

static void advance(rc_builder *builder, uint64_t spent) {
    if (!builder->team && builder->threads > 1 && builder->attempt.prepared && !builder->attempt.alone &&
        spent >= builder->ticks->tuning->team_ticks && builder->compiler.frames.size > 1 &&
        rc_builder_has_room_for_team(builder))
        builder->team = rc_team_new(&builder->compiler);
    if (builder->team)
        rc_team_round(builder->team, builder->threads > 1);
    else
        rc_compiler_step(&builder->compiler);
}

static void search(rc_builder *builder) {
    const rc_tuning *tuning = builder->ticks->tuning;
    uint64_t now = builder->ticks->spent;
    uint64_t spent = now - builder->attempt.began;
    if (builder->compiler.frames.size == 0) {
        finish(builder);
    } else if (rc_circuit_bytes(&builder->circuit) >= builder->next_weighing) {
        rc_builder_keep_within_memory(builder);
    } else if (now < builder->attempt.deadline) {
        advance(builder, spent);
    } else if (builder->attempt.on_trial) {
        rc_builder_end_trial(builder);
    } else if (!builder->attempt.prepared) {
        prepare_fully(builder);
    } else if (builder->simplified.cut_short && spent > (tuning->simplify_growth - 1) * builder->allowance) {
        rc_builder_give_up_search(builder, RC_STAGE_LOADING);
        builder->allowance *= tuning->simplify_growth;
        start_simplifying(builder);
    } else {
        builder->attempt.deadline = now + spent * tuning->order_turn_percent / 100;
        builder->stage = RC_STAGE_ORDERING;
    }
}

static uint64_t conjoining_allowance(const rc_builder *builder) {
    const rc_tuning *tuning = builder->ticks->tuning;
    return builder->effort * tuning->conjoining_percent / 100 + tuning->conjoining_ticks;
}

/* Conjoining never merges nodes, so the circuit grows with each clause. A search makes it small again. */
static void conjoin(rc_builder *builder) {
    rc_ticks *ticks = builder->ticks;
    if (builder->conjoining_deadline == 0) {
        rc_builder_collect_if_grown(builder);
        builder->conjoining_deadline = ticks->spent + conjoining_allowance(builder);
        return;
    }
    size_t room = rc_builder_circuit_room(builder);
    while (builder->conjoined.roots.size < builder->residual.clauses.size && !rc_ticks_over(ticks)) {
        uint64_t before = ticks->spent;
        rc_conjoined_step(&builder->conjoined, &builder->residual.clauses, rc_last(builder->roots), ticks);
        builder->reconjoining += builder->just_searched ? ticks->spent - before : 0;
        if (ticks->spent > builder->conjoining_deadline || rc_circuit_bytes(&builder->circuit) > room) {
            begin(builder, RC_GOAL_ALL_CLAUSES);
            return;
        }
    }
}

/* If the few constraints that the root has lost were redundant, then nothing rests on them. They are proved
 * from those that all facts share. */
static void forgive_redundant(rc_builder *builder) {
    const rc_tuning *tuning = builder->ticks->tuning;
    rc_ranges *grounds[] = {&builder->goal.constraints, &builder->loader.constraints,
                            &builder->simplified.constraints, &builder->defined_for.constraints};
    rc_pool *scratch = rc_pool_new(builder->pool);
    rc_ranges gone = {0};
    rc_ranges shared = builder->context.question->constraints;
    rc_ranges_subtract(scratch, &gone, grounds[0], &shared);
    for (size_t i = 0; i < RC_COUNT_OF(grounds); i++) {
        rc_ranges both = {0};
        rc_ranges_intersect(scratch, &both, &shared, grounds[i]);
        shared = grounds[i]->size > 0 ? both : shared;
    }
    if (gone.size > 0 && rc_ranges_count(&gone) <= tuning->few_removed &&
        rc_constraints_are_redundant(builder->database.working, &gone, &shared, scratch,
                                     builder->effort * tuning->redundancy_percent / 100, builder->ticks))
        for (size_t i = 0; i < RC_COUNT_OF(grounds) * gone.size; i++)
            rc_ranges_remove(builder->pool, grounds[i / gone.size], gone.items[i % gone.size].first,
                             gone.items[i % gone.size].end);
    rc_pool_free(scratch);
}

/* Clauses that the cache does not know are left out of a search and conjoined after it, until that has added
 * up to what one conjunction may cost. */
static rc_goal_extent next_extent(const rc_builder *builder) {
    if (builder->stage != RC_STAGE_DONE)
        return RC_GOAL_FULL;
    return builder->reconjoining > conjoining_allowance(builder) ? RC_GOAL_ALL_CLAUSES : RC_GOAL_INCREMENTAL;
}

bool rc_builder_run(rc_builder *builder) {
    static void (*const steps[])(rc_builder *) = {[RC_STAGE_DEFINING] = find_defined,
                                                  [RC_STAGE_SIMPLIFYING] = simplify,
                                                  [RC_STAGE_LOADING] = load,
                                                  [RC_STAGE_FINDING_GATES] = find_gates,
                                                  [RC_STAGE_SPLITTING_TOP] = rc_builder_split_top,
                                                  [RC_STAGE_ORDERING] = rc_builder_order,
                                                  [RC_STAGE_SEARCHING] = search,
                                                  [RC_STAGE_DONE] = conjoin};
    builder->next_weighing = 0;
    builder->full = false;
    builder->compiler.statistics = builder->statistics;
    if (!rc_builder_finish_collection(builder))
        return false;
    if (builder->stage == RC_STAGE_DONE)
        forgive_redundant(builder);
    if (has_base(builder))
        rc_conjoined_follow(&builder->conjoined, &builder->residual.clauses);
    else if (!is_under_way(builder) || builder->goal.covered != builder->database.working->variables)
        begin(builder, next_extent(builder));
    while (builder->stage != RC_STAGE_DONE ||
           builder->conjoined.roots.size < builder->residual.clauses.size) {
        if (builder->full || !rc_builder_finish_collection(builder))
            return false;
        steps[builder->stage](builder);
    }
    builder->conjoining_deadline = 0;
    builder->just_searched = false;
    assert(rc_builder_has_root(builder));
    return true;
}

const int8_t *rc_builder_extend(rc_builder *builder, const rc_u32s *solution) {
    rc_solver *solver = builder->compiler.solver;
    rc_solver_pop_to(solver, RC_LITERAL_SCOPE);
    rc_solver_push(solver);
    for (size_t i = 0; i < solution->size; i++)
        rc_solver_add(solver, (rc_lits){solution->items + i, 1});
    bool consistent = rc_solver_settle(solver);
    assert(consistent);
    (void)consistent;
    return rc_solver_values(solver);
}
