#include "count/exact/builder.h"

#include <math.h>
#include <string.h>

enum { SPARE_BYTES = 1 << 20 };

/* In ticks per literal of the formula. */
enum { FIRST_SIMPLIFICATION = 100 };

/* In ticks. */
enum { LEAST_LAYERING = 20000 };

/* Each turn of the search takes SEARCH_GROWTH times all work before it. Then ordering gets a part of that, or
 * the simplifier, if it was cut short, a larger allowance. */
enum { SEARCH_GROWTH = 2, ORDERING_PARTS = 8, ALLOWANCE_GROWTH = 4 };

/* As log2 of the work that an order predicts: what pays for a new start, and what calls for folding. */
static const double least_order_gain = 1.5;
static const double hard_order_cost = 20;

void rc_builder_start(rc_builder *builder, rc_pool *pool, rc_mirror *mirror, const rc_conditions *conditions,
                      rc_pace *pace) {
    *builder = (rc_builder){.pool = pool, .pace = pace, .mirror = mirror, .conditions = conditions};
    rc_circuit_start(&builder->circuit, rc_pool_new(pool));
    builder->known = (rc_interval){rc_integer_new(pool), rc_integer_new(pool)};
    builder->collector = (rc_collector){.circuit = &builder->circuit};
    builder->layers = (rc_layers){.mirror = mirror, .circuit = &builder->circuit};
    builder->compiler = (rc_compiler){.pool = pool,
                                      .pace = pace,
                                      .circuit = &builder->circuit,
                                      .collector = &builder->collector,
                                      .prover = {.pool = pool, .pace = pace},
                                      .splitter = {.pool = pool,
                                                   .pace = pace,
                                                   .catalog = &mirror->catalog,
                                                   .gates = &builder->gates,
                                                   .circuit = &builder->circuit}};
}

static bool all_hold(const rc_builder *builder, const rc_u32s *literals) {
    for (size_t i = 0; i < literals->size; i++)
        if (!builder->conditions->holds.items[literals->items[i]])
            return false;
    return true;
}

/* The circuit says nothing about variables outside the projection, so those cannot be conditioned on. */
static size_t count_hidden(const rc_builder *builder, const rc_u32s *literals) {
    size_t hidden = 0;
    for (size_t i = 0; i < literals->size; i++)
        hidden += !builder->mirror->catalog.projected.items[rc_lit_variable(literals->items[i])];
    return hidden;
}

static bool covers_late_clauses(const rc_builder *builder) {
    const rc_mirror *mirror = builder->mirror;
    for (size_t i = 0;
         builder->goal.covered < rc_catalog_variables(&mirror->catalog) && i < mirror->late.size; i++) {
        rc_lits clause = rc_catalog_clause(&mirror->catalog, mirror->late.items[i]);
        for (size_t j = 0; j < clause.size; j++)
            if (rc_lit_variable(clause.items[j]) >= builder->goal.covered)
                return false;
    }
    return true;
}

/* Whether the latest search's root lacks only layers. */
static bool has_base(const rc_builder *builder) {
    const rc_goal *goal = &builder->goal;
    return builder->stage == RC_STAGE_DONE && goal->revision == builder->mirror->revision &&
           all_hold(builder, &goal->literals) &&
           count_hidden(builder, &goal->literals) == count_hidden(builder, &builder->conditions->literals) &&
           covers_late_clauses(builder);
}

bool rc_builder_has_root(const rc_builder *builder) {
    return has_base(builder) && !rc_collector_is_running(&builder->collector) &&
           rc_layers_are_complete(&builder->layers);
}

static bool is_under_way(const rc_builder *builder) {
    return builder->stage != RC_STAGE_IDLE && builder->stage != RC_STAGE_DONE &&
           builder->goal.revision == builder->mirror->revision &&
           (builder->lean || builder->mirror->late.size == 0) &&
           builder->goal.covered == rc_catalog_variables(&builder->mirror->catalog) &&
           rc_ranges_equal(&builder->asked_projection, &builder->mirror->projection) &&
           builder->asked.size == builder->conditions->literals.size && all_hold(builder, &builder->asked);
}

/* A lean search counts more solutions than were asked for. */
static bool leaves_nothing_out(const rc_builder *builder) {
    return builder->goal.literals.size == builder->asked.size && builder->mirror->late.size == 0;
}

bool rc_builder_bounds(const rc_builder *builder, rc_pool *pool, rc_interval bounds, double *done) {
    if (!is_under_way(builder) || !leaves_nothing_out(builder))
        return false;
    mpz_set(bounds.lower, builder->known.lower);
    mpz_set(bounds.upper, builder->known.upper);
    if (builder->stage > RC_STAGE_FINDING_GATES)
        *done = rc_compiler_bounds(&builder->compiler, pool, bounds);
    return true;
}

static void forget_bounds(rc_builder *builder) {
    const rc_mirror *mirror = builder->mirror;
    size_t projected = 0;
    for (uint32_t i = 0; i < builder->goal.covered; i++)
        projected += mirror->catalog.projected.items[i];
    mpz_set_ui(builder->known.lower, 0);
    mpz_set_ui(builder->known.upper, 0);
    mpz_setbit(builder->known.upper, projected);
}

/* Its nodes stay in the cache, and its bounds stay known. */
static void give_up_search(rc_builder *builder, rc_stage next) {
    if (builder->stage > RC_STAGE_FINDING_GATES && leaves_nothing_out(builder))
        rc_compiler_bounds(&builder->compiler, builder->pool, builder->known);
    builder->compiler.frames.size = 0;
    builder->stage = next;
}

static void collect(rc_builder *builder, size_t key_bytes) {
    rc_node_references *references = &builder->collector.references;
    rc_layers_cut(&builder->layers, SIZE_MAX);
    for (size_t i = 0; i < builder->roots.size; i++)
        rc_push(builder->pool, *references, &builder->roots.items[i]);
    for (size_t i = 0; i < builder->layers.roots.size; i++)
        rc_push(builder->pool, *references, &builder->layers.roots.items[i]);
    rc_compiler_references(&builder->compiler, references);
    rc_collector_start(&builder->collector, key_bytes);
}

/* Finishes any collection, and the index. Returns false if the turn ends first. */
static bool tidy(rc_builder *builder) {
    while (!rc_pace_over(builder->pace)) {
        if (rc_collector_is_running(&builder->collector)) {
            rc_collector_step(&builder->collector, builder->pace);
            builder->collected = rc_circuit_bytes(&builder->circuit);
        } else if (rc_circuit_is_indexed(&builder->circuit))
            return true;
        else
            rc_circuit_index(&builder->circuit, builder->pace);
    }
    return false;
}

static void collect_if_grown(rc_builder *builder) {
    if (rc_circuit_bytes(&builder->circuit) > 2 * builder->collected + SPARE_BYTES)
        collect(builder, SIZE_MAX);
}

/* Vectors may hold twice their size, so the circuit gets half of what the rest leaves. */
static size_t circuit_room(const rc_builder *builder) {
    size_t rest = rc_pool_bytes(builder->pool) - rc_pool_bytes(builder->circuit.pool);
    return builder->memory > rest ? (builder->memory - rest) / 2 : 0;
}

/* Earlier roots go first, then keys; the nodes below the search cannot go. */
static void keep_within_memory(rc_builder *builder) {
    size_t room = circuit_room(builder);
    size_t bytes = rc_circuit_bytes(&builder->circuit);
    if (builder->squeezed && bytes > room - room / 16) {
        rc_stop_raise(builder->pace->stop, RC_MEMORY);
        builder->pace->stopped = true;
    }
    builder->squeezed = !builder->squeezed && bytes > room;
    builder->next_weighing = builder->squeezed ? 0 : bytes + room / 32;
    if (!builder->squeezed)
        return;
    size_t nodes = bytes - rc_circuit_key_bytes(&builder->circuit);
    builder->roots.size = 0;
    collect(builder, room > nodes ? RC_MAX((room - nodes) / 2, room / 16) : room / 16);
}

static void drop_helpers(rc_builder *builder) {
    rc_pool_free(builder->simplifier ? builder->simplifier->pool : NULL);
    rc_pool_free(builder->orderer ? builder->orderer->pool : NULL);
    builder->simplifier = NULL;
    builder->orderer = NULL;
    builder->compiler.frames.size = 0;
}

/* Compiles in as few conditions as it can if `lean`: what the last root left to conditioning stays so, which
 * keeps its components in use. */
static void choose_literals(rc_builder *builder, bool lean) {
    rc_mirror *mirror = builder->mirror;
    rc_goal *goal = &builder->goal;
    builder->lean = lean;
    if (!lean)
        rc_mirror_settle(mirror);
    bool *chosen = rc_new(builder->pool, bool, builder->conditions->holds.size);
    for (size_t i = 0; i < goal->literals.size; i++)
        chosen[goal->literals.items[i]] = true;
    for (size_t i = 0; i < mirror->units.size; i++)
        chosen[mirror->units.items[i].literal] |= mirror->units.items[i].built;
    goal->literals.size = 0;
    for (size_t i = 0; i < builder->asked.size; i++) {
        rc_lit literal = builder->asked.items[i];
        uint32_t variable = rc_lit_variable(literal);
        chosen[literal] |= !lean || variable >= goal->covered || !mirror->catalog.projected.items[variable];
        if (chosen[literal])
            rc_push(builder->pool, goal->literals, literal);
    }
    for (size_t i = 0; i < mirror->units.size; i++) {
        rc_unit *unit = &mirror->units.items[i];
        unit->built = chosen[unit->literal] && !unit->scoped;
    }
    rc_free(chosen);
    goal->covered = rc_catalog_variables(&mirror->catalog);
    goal->revision = mirror->revision;
}

static uint64_t formula_size(const rc_builder *builder) {
    return builder->mirror->length + builder->goal.covered;
}

static void start_simplifying(rc_builder *builder) {
    builder->allowance = RC_MAX(builder->allowance, FIRST_SIMPLIFICATION * formula_size(builder));
    builder->simplifier =
        rc_simplifier_new(builder->pool, builder->mirror, builder->pace, builder->allowance);
    builder->stage = RC_STAGE_SIMPLIFYING;
}

static void become_thorough(rc_builder *builder) {
    give_up_search(builder, RC_STAGE_LOADING);
    choose_literals(builder, false);
    builder->thorough = true;
    builder->may_fold = builder->mirror->folded.size == 0;
    if (builder->mirror->simplified == 0 || builder->mirror->length >= 2 * builder->simplified_length)
        start_simplifying(builder);
}

static void fold(rc_builder *builder) {
    if (!rc_folder_run(&builder->folder, builder->mirror, &builder->gates, builder->pace))
        return;
    if (builder->mirror->folded.size > 0)
        drop_helpers(builder);
    builder->stage = RC_STAGE_LOADING;
}

static void begin(rc_builder *builder) {
    bool lean = builder->stage == RC_STAGE_DONE;
    drop_helpers(builder);
    rc_layers_cut(&builder->layers, 0);
    if (lean)
        collect_if_grown(builder);
    rc_assign(builder->pool, builder->asked, builder->conditions->literals.items,
              builder->conditions->literals.size);
    rc_ranges_copy(builder->pool, &builder->asked_projection, &builder->mirror->projection);
    choose_literals(builder, lean);
    forget_bounds(builder);
    builder->thorough = builder->squeezed = false;
    builder->began = builder->pace->ticks;
    builder->deadline = builder->began + builder->effort +
                        builder->pace->tuning->first_search_per_literal * formula_size(builder) +
                        builder->pace->tuning->first_search_ticks;
    builder->stage = RC_STAGE_LOADING;
    if (builder->impatient)
        become_thorough(builder);
    /* The order in use was made for simplified clauses, and the cache is full of them. */
    else if (builder->simplified_length > 0 && builder->mirror->simplified == 0)
        start_simplifying(builder);
}

static void simplify(rc_builder *builder) {
    if (!rc_simplifier_run(builder->simplifier))
        return;
    builder->half_simplified = builder->simplifier->overdue;
    drop_helpers(builder);
    builder->simplified_length = builder->mirror->length;
    builder->stage = RC_STAGE_LOADING;
}

static void load(rc_builder *builder) {
    rc_mirror *mirror = builder->mirror;
    rc_prover *prover = &builder->compiler.prover;
    rc_catalog_commit(&mirror->catalog);
    rc_prover_load(prover, mirror, mirror->first_broken);
    mirror->first_broken = RC_NONE;
    rc_prover_open_level(prover);
    for (size_t i = 0; i < builder->goal.literals.size; i++)
        prover->refuted |= !rc_prover_assume(prover, builder->goal.literals.items[i]);
    prover->refuted = prover->refuted || !rc_prover_propagate(prover);
    rc_gate_finder_start_projected(&builder->gates, &mirror->catalog, prover->values.items, builder->pace);
    rc_resize(builder->pool, builder->compiler.ranks, builder->goal.covered);
    builder->stage = RC_STAGE_FINDING_GATES;
}

static void find_gates(rc_builder *builder) {
    if (!rc_gate_finder_run(&builder->gates, builder->pace))
        return;
    rc_compiler_begin(&builder->compiler);
    builder->stage = builder->thorough && !builder->orderer ? RC_STAGE_SPLITTING_TOP : RC_STAGE_SEARCHING;
}

static void split_top(rc_builder *builder) {
    if (builder->compiler.frames.size == 0)
        builder->stage = RC_STAGE_SEARCHING;
    else if (!rc_compiler_is_at_top(&builder->compiler))
        rc_compiler_step(&builder->compiler);
    else {
        builder->orderer = rc_orderer_new(builder->pool, &builder->compiler);
        builder->order_cost = HUGE_VAL;
        builder->deadline = 0;
        builder->stage = RC_STAGE_ORDERING;
    }
}

/* Deciding the inputs of an unrolled circuit step by step leaves one component for each state that it can
 * reach. Those may be far fewer than a decomposition allows for, so the two orders take turns. The one that
 * finishes goes on with the next formula. */
static void take_turns_sweeping(rc_builder *builder) {
    rc_compiler *compiler = &builder->compiler;
    bool first = builder->order_cost == HUGE_VAL;
    bool sweeping = builder->orderer->unrolled && compiler->sweeping == first;
    if (sweeping != compiler->sweeping && !rc_compiler_is_at_top(compiler))
        give_up_search(builder, RC_STAGE_LOADING);
    compiler->sweeping = sweeping;
}

static void order(rc_builder *builder) {
    if (!rc_orderer_try(builder->orderer, builder->pace) || builder->pace->ticks < builder->deadline)
        return;
    uint64_t now = builder->pace->ticks;
    uint64_t spent = now - builder->began;
    builder->deadline = now + (builder->orderer->unrolled ? spent / 2 : SEARCH_GROWTH * spent);
    builder->stage = RC_STAGE_SEARCHING;
    take_turns_sweeping(builder);
    if (builder->orderer->cost > builder->order_cost - least_order_gain)
        return;
    builder->order_cost = builder->orderer->cost;
    rc_orderer_apply(builder->orderer, &builder->compiler.ranks);
    if (!rc_compiler_is_at_top(&builder->compiler))
        give_up_search(builder, RC_STAGE_LOADING);
    if (builder->may_fold && (builder->order_cost > hard_order_cost || builder->impatient)) {
        builder->may_fold = false;
        builder->folder = (rc_folder){.best = builder->folder.best};
        give_up_search(builder, RC_STAGE_FOLDING);
    }
}

static void finish(rc_builder *builder) {
    rc_u32s *roots = &builder->roots;
    if (roots->size == RC_KEPT_ROOTS)
        memmove(roots->items, roots->items + 1, --roots->size * sizeof *roots->items);
    rc_push(builder->pool, *roots, builder->compiler.root);
    uint64_t spent = builder->pace->ticks - builder->began;
    builder->effort = builder->thorough ? spent : RC_MAX(builder->effort, spent);
    if (builder->collected == 0)
        builder->collected = rc_circuit_bytes(&builder->circuit);
    drop_helpers(builder);
    builder->layers_deadline = 0;
    builder->stage = RC_STAGE_DONE;
}

/* Layers never merge nodes, so the circuit grows with each. A search makes it small again. */
static void add_layers(rc_builder *builder) {
    rc_layers *layers = &builder->layers;
    if (builder->layers_deadline == 0) {
        collect_if_grown(builder);
        builder->layers_deadline = builder->pace->ticks + builder->effort / 2 + LEAST_LAYERING;
        return;
    }
    size_t room = circuit_room(builder);
    while (layers->roots.size < builder->mirror->late.size && !rc_pace_over(builder->pace)) {
        rc_layers_step(layers, rc_last(builder->roots), builder->pace);
        if (builder->pace->ticks > builder->layers_deadline || rc_circuit_bytes(&builder->circuit) > room) {
            rc_mirror_settle(builder->mirror);
            begin(builder);
            return;
        }
    }
}

static void search(rc_builder *builder) {
    uint64_t now = builder->pace->ticks;
    if (builder->compiler.frames.size == 0)
        finish(builder);
    else if (rc_circuit_bytes(&builder->circuit) >= builder->next_weighing)
        keep_within_memory(builder);
    else if (now < builder->deadline)
        rc_compiler_step(&builder->compiler);
    else if (!builder->thorough)
        become_thorough(builder);
    else if (builder->half_simplified && now - builder->began > (ALLOWANCE_GROWTH - 1) * builder->allowance) {
        give_up_search(builder, RC_STAGE_LOADING);
        drop_helpers(builder);
        builder->allowance *= ALLOWANCE_GROWTH;
        start_simplifying(builder);
    } else {
        builder->deadline = now + (now - builder->began) / ORDERING_PARTS;
        builder->stage = RC_STAGE_ORDERING;
    }
}

bool rc_builder_run(rc_builder *builder, size_t memory) {
    static void (*const steps[])(rc_builder *) = {[RC_STAGE_FOLDING] = fold,
                                                  [RC_STAGE_SIMPLIFYING] = simplify,
                                                  [RC_STAGE_LOADING] = load,
                                                  [RC_STAGE_FINDING_GATES] = find_gates,
                                                  [RC_STAGE_SPLITTING_TOP] = split_top,
                                                  [RC_STAGE_ORDERING] = order,
                                                  [RC_STAGE_SEARCHING] = search,
                                                  [RC_STAGE_DONE] = add_layers};
    builder->memory = memory;
    builder->next_weighing = 0;
    if (!tidy(builder))
        return false;
    rc_layers_follow(&builder->layers);
    if (!is_under_way(builder) && !has_base(builder))
        begin(builder);
    while (builder->stage != RC_STAGE_DONE || !rc_layers_are_complete(&builder->layers)) {
        if (!tidy(builder))
            return false;
        steps[builder->stage](builder);
    }
    builder->layers_deadline = 0;
    return true;
}

const int8_t *rc_builder_unfold(rc_builder *builder, const rc_u32s *solution) {
    rc_prover *prover = &builder->compiler.prover;
    rc_prover_backtrack(prover, 0);
    rc_prover_open_level(prover);
    for (size_t i = 0; i < solution->size; i++)
        rc_prover_assume(prover, solution->items[i]);
    rc_prover_propagate(prover);
    return prover->values.items;
}
