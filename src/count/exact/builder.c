#include "count/exact/builder.h"

#include "base/tune.h"

#include <math.h>
#include <string.h>

enum { SPARE_BYTES = 1 << 20 };

void rc_builder_start(rc_builder *builder, rc_pool *pool, rc_mirror *mirror, const rc_conditions *conditions,
                      rc_pace *pace) {
    *builder = (rc_builder){.pool = pool, .pace = pace, .mirror = mirror, .conditions = conditions};
    rc_circuit_start(&builder->circuit, rc_pool_new(pool));
    builder->compiler = (rc_compiler){.pool = pool,
                                      .pace = pace,
                                      .circuit = &builder->circuit,
                                      .prover = {.pool = pool, .pace = pace},
                                      .splitter = {.pool = pool,
                                                   .pace = pace,
                                                   .catalog = &mirror->catalog,
                                                   .gates = &builder->gates,
                                                   .circuit = &builder->circuit},
                                      .preferences = {.degree = (double)TUNE("DEG", 1), .activity = (double)TUNE("ACT", 10)}};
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

bool rc_builder_has_root(const rc_builder *builder) {
    const rc_goal *goal = &builder->goal;
    return builder->stage == RC_STAGE_DONE && goal->revision == builder->mirror->revision &&
           all_hold(builder, &goal->literals) &&
           count_hidden(builder, &goal->literals) == count_hidden(builder, &builder->conditions->literals);
}

static bool is_under_way(const rc_builder *builder) {
    return builder->stage != RC_STAGE_IDLE && builder->stage != RC_STAGE_DONE &&
           builder->goal.revision == builder->mirror->revision &&
           builder->goal.covered == rc_catalog_variables(&builder->mirror->catalog) &&
           builder->asked.size == builder->conditions->literals.size && all_hold(builder, &builder->asked);
}

bool rc_builder_has_search(const rc_builder *builder) {
    return is_under_way(builder) && builder->stage > RC_STAGE_FINDING_GATES &&
           builder->goal.literals.size == builder->asked.size;
}

static void collect(rc_builder *builder, size_t key_bytes) {
    rc_node_references references = {0};
    for (size_t i = 0; i < builder->roots.size; i++)
        rc_push(builder->pool, references, &builder->roots.items[i]);
    rc_compiler_references(&builder->compiler, &references);
    rc_circuit_collect(&builder->circuit, &references, key_bytes, builder->pace);
    rc_release(references);
    builder->collected = rc_circuit_bytes(&builder->circuit);
}

/* Vectors may hold twice their size, so the circuit gets half of what the rest leaves. Earlier roots go
 * first, then keys; the nodes below the search cannot go. */
static void keep_within_memory(rc_builder *builder) {
    size_t rest = rc_pool_bytes(builder->pool) - rc_pool_bytes(builder->circuit.pool);
    size_t room = builder->memory > rest ? (builder->memory - rest) / 2 : 0;
    if (rc_circuit_bytes(&builder->circuit) > room) {
        size_t nodes = rc_circuit_bytes(&builder->circuit) - rc_circuit_key_bytes(&builder->circuit);
        builder->roots.size = 0;
        collect(builder, room > nodes ? RC_MAX((room - nodes) / 2, room / 16) : room / 16);
        if (builder->collected > room - room / 16) {
            rc_stop_raise(builder->pace->stop, RC_MEMORY);
            builder->pace->stopped = true;
        }
    }
    builder->next_weighing = rc_circuit_bytes(&builder->circuit) + room / 32;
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

static void become_thorough(rc_builder *builder) {
    drop_helpers(builder);
    choose_literals(builder, false);
    builder->thorough = true;
    builder->stage = RC_STAGE_LOADING;
    if (builder->mirror->simplified > 0 && builder->mirror->length < 2 * builder->simplified_length)
        return;
    builder->simplifier = rc_simplifier_new(builder->pool, builder->mirror, builder->pace,
                                            TUNE("SIMP", 500) * formula_size(builder));
    builder->may_fold = builder->mirror->folded.size == 0;
    builder->stage = RC_STAGE_SIMPLIFYING;
}

static void fold(rc_builder *builder) {
    if (!rc_folder_run(&builder->folder, builder->mirror, &builder->gates, builder->pace))
        return;
    if (TUNE("XV", 0)) fprintf(stderr, "  folded %zu\n", builder->mirror->folded.size);
    if (builder->mirror->folded.size > 0)
        drop_helpers(builder);
    builder->stage = RC_STAGE_LOADING;
}

static void begin(rc_builder *builder) {
    bool lean = builder->stage == RC_STAGE_DONE;
    drop_helpers(builder);
    if (rc_circuit_bytes(&builder->circuit) > 2 * builder->collected + SPARE_BYTES && lean)
        collect(builder, SIZE_MAX);
    rc_assign(builder->pool, builder->asked, builder->conditions->literals.items,
              builder->conditions->literals.size);
    choose_literals(builder, lean);
    builder->thorough = false;
    builder->began = builder->pace->ticks;
    builder->deadline =
        builder->began + builder->effort + TUNE("FIRST", 100) * formula_size(builder) + 100000;
    builder->stage = RC_STAGE_LOADING;
    /* The order in use was made for simplified clauses, and the cache is full of them. */
    if (builder->impatient || (builder->simplified_length > 0 && builder->mirror->simplified == 0))
        become_thorough(builder);
}

static void simplify(rc_builder *builder) {
    if (!rc_simplifier_run(builder->simplifier))
        return;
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
    size_t old = builder->compiler.preferences.ranks.size;
    rc_resize(builder->pool, builder->compiler.preferences.ranks, builder->goal.covered);
    double *ranks = builder->compiler.preferences.ranks.items;
    uint64_t mode = TUNE("NEW", 0);
    for (size_t i = old; i < builder->goal.covered && old > 0; i++)
        ranks[i] = mode == 1 ? 1000.0 * (double)old : mode == 2 ? -1000.0 * (double)old : mode == 3 ? 1000.0 * (double)i : mode == 4 ? (mirror->catalog.projected.items[i] ? -1000.0 * (double)i : -1e12) : 0;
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

static void order(rc_builder *builder) {
    if (!rc_orderer_try(builder->orderer, builder->pace) || builder->pace->ticks < builder->deadline)
        return;
    uint64_t now = builder->pace->ticks;
    builder->deadline = now + TUNE("GROW", 2) * (now - builder->began);
    builder->stage = RC_STAGE_SEARCHING;
    if (builder->orderer->cost > builder->order_cost - 1.5)
        return;
    builder->order_cost = builder->orderer->cost;
    rc_orderer_apply(builder->orderer, &builder->compiler.preferences);
    if (!rc_compiler_is_at_top(&builder->compiler)) {
        builder->compiler.frames.size = 0;
        builder->stage = RC_STAGE_LOADING;
    }
    if (builder->may_fold && (builder->order_cost > (double)TUNE("FOLD", 20) || builder->impatient)) {
        builder->may_fold = false;
        builder->folder = (rc_folder){.best = builder->folder.best};
        builder->compiler.frames.size = 0;
        builder->stage = RC_STAGE_FOLDING;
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
    if (TUNE("XV", 0))
        fprintf(stderr, "  done: ticks %lu nodes %zu words %zu keys %zu learned %zu conflicts %lu\n", spent,
                builder->circuit.nodes.size, builder->circuit.words.size, builder->circuit.keys.size,
                builder->compiler.prover.learned_count, builder->pace->stop->conflicts);
    drop_helpers(builder);
    builder->stage = RC_STAGE_DONE;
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
    else {
        builder->deadline = now + (now - builder->began) / TUNE("XSHARE", 8);
        builder->stage = RC_STAGE_ORDERING;
    }
}

bool rc_builder_run(rc_builder *builder, size_t memory) {
    static void (*const steps[])(rc_builder *) = {
        [RC_STAGE_FOLDING] = fold, [RC_STAGE_SIMPLIFYING] = simplify,     [RC_STAGE_LOADING] = load,
        [RC_STAGE_FINDING_GATES] = find_gates, [RC_STAGE_SPLITTING_TOP] = split_top,
        [RC_STAGE_ORDERING] = order,           [RC_STAGE_SEARCHING] = search};
    builder->memory = memory;
    builder->next_weighing = 0;
    if (!is_under_way(builder))
        begin(builder);
    while (builder->stage != RC_STAGE_DONE && !rc_pace_over(builder->pace))
        steps[builder->stage](builder);
    return builder->stage == RC_STAGE_DONE;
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
