#include "count/exact/search/compiler.h"

#include <math.h>

/* A part in the latest conflict counts as much as this many open clauses. */
enum { ACTIVITY_WEIGHT = 10 };

static rc_component *component_at(const rc_compiler *compiler, size_t index) {
    return &compiler->splitter.components.items[index];
}

static void push_frame(rc_compiler *compiler, size_t component, rc_lit decision) {
    rc_push(compiler->pool, compiler->frames,
            (rc_decision){.component = component,
                          .first_part = compiler->splitter.components.size,
                          .draft = compiler->draft.size,
                          .branch = compiler->draft.size,
                          .keys = compiler->splitter.keys.size,
                          .flips = compiler->flips.size,
                          .decision = decision});
}

static void finish_node(rc_compiler *compiler) {
    rc_decision frame = rc_pop(compiler->frames);
    rc_component *component = component_at(compiler, frame.component);
    rc_row words = {compiler->draft.items + frame.draft, compiler->draft.items + compiler->draft.size};
    component->node = rc_circuit_add(compiler->circuit, words,
                                     rc_component_key(&compiler->splitter, component), compiler->pace);
    compiler->draft.size = frame.draft;
    compiler->root = component->node;
}

void rc_compiler_begin(rc_compiler *compiler) {
    compiler->frames.size = compiler->draft.size = compiler->flips.size = 0;
    rc_reserve(compiler->pool, compiler->draft, RC_BRANCH_HEAD);
    compiler->splitter.values = compiler->prover.values.items;
    rc_component whole = rc_splitter_load(&compiler->splitter);
    whole.node = RC_NONE;
    rc_push(compiler->pool, compiler->splitter.components, whole);
    push_frame(compiler, 0, RC_NONE);
    rc_last(compiler->frames).last = true;
    if (compiler->prover.refuted)
        finish_node(compiler);
}

/* Makes the model agree with the assignment on the variables of a component. */
static void adopt_assignment(rc_compiler *compiler, const rc_component *component) {
    const uint32_t *variables = rc_component_variables(&compiler->splitter, component);
    bool *model = compiler->splitter.model.items;
    for (uint32_t i = 0; i < component->variables.size; i++) {
        uint32_t variable = variables[i];
        if (compiler->prover.values.items[rc_lit_of(variable, model[variable])] >= 0)
            continue;
        model[variable] = !model[variable];
        if (compiler->frames.size > 1)
            rc_push(compiler->pool, compiler->flips, variable);
    }
    compiler->pace->ticks += component->variables.size;
}

static void drop_parts(rc_compiler *compiler, const rc_decision *frame) {
    compiler->splitter.components.size = frame->first_part;
    compiler->splitter.keys.size = frame->keys;
}

/* Ends the current branch, whose words are complete or gone, and starts the next or ends the node. */
static void leave_branch(rc_compiler *compiler, rc_decision *frame) {
    uint32_t level = (uint32_t)compiler->frames.size - 1;
    drop_parts(compiler, frame);
    while (compiler->flips.size > frame->flips)
        compiler->splitter.model.items[rc_pop(compiler->flips)] ^= true;
    rc_prover_backtrack(&compiler->prover, level);
    if (!frame->last) {
        frame->last = true;
        frame->branch = compiler->draft.size;
        frame->state = RC_SPLITTING;
        if (rc_prover_branch(&compiler->prover, rc_lit_not(frame->decision)))
            return;
        rc_prover_backtrack(&compiler->prover, level);
    }
    finish_node(compiler);
}

static void split(rc_compiler *compiler, rc_decision *frame) {
    rc_splitter *splitter = &compiler->splitter;
    rc_component whole = *component_at(compiler, frame->component);
    if (frame->last)
        adopt_assignment(compiler, &whole);
    drop_parts(compiler, frame);
    rc_splitter_split(splitter, whole);
    /* At the root there is no earlier model that would vouch for the binary clauses. */
    if (compiler->frames.size == 1)
        for (size_t i = frame->first_part; i < splitter->components.size; i++)
            component_at(compiler, i)->unsolved = true;
    frame->next_part = frame->first_part;
    frame->trail = compiler->prover.trail.size;
    frame->state = RC_CHECKING;
}

static void draft_branch(rc_compiler *compiler, rc_decision *frame) {
    const rc_splitter *splitter = &compiler->splitter;
    uint32_t head[RC_BRANCH_HEAD] = {(uint32_t)splitter->literals.size, (uint32_t)splitter->free.size, 0};
    rc_append(compiler->pool, compiler->draft, head, RC_BRANCH_HEAD);
    rc_append(compiler->pool, compiler->draft, splitter->literals.items, splitter->literals.size);
    rc_append(compiler->pool, compiler->draft, splitter->free.items, splitter->free.size);
    frame->next_part = frame->first_part;
    frame->state = RC_DESCENDING;
}

/* A part in the cache is known to have a model, and nothing will descend into it. */
static void check_parts(rc_compiler *compiler, rc_decision *frame) {
    const rc_splitter *splitter = &compiler->splitter;
    for (; frame->next_part < splitter->components.size; frame->next_part++) {
        const rc_component *part = component_at(compiler, frame->next_part);
        if (part->unsolved && part->node == RC_NONE) {
            rc_prover_attempt(&compiler->prover, rc_component_variables(splitter, part), part->variables.size,
                              splitter->model.items);
            frame->state = RC_SOLVING;
            return;
        }
    }
    if (compiler->prover.trail.size > frame->trail)
        frame->state = RC_SPLITTING;
    else
        draft_branch(compiler, frame);
}

static void solve_part(rc_compiler *compiler, rc_decision *frame) {
    rc_verdict verdict = rc_prover_solve(&compiler->prover);
    if (verdict == RC_UNSATISFIABLE)
        leave_branch(compiler, frame);
    if (verdict != RC_SATISFIABLE)
        return;
    adopt_assignment(compiler, component_at(compiler, frame->next_part++));
    rc_prover_backtrack(&compiler->prover, (uint32_t)compiler->frames.size);
    frame->state = RC_CHECKING;
}

static uint32_t choose_variable(const rc_compiler *compiler, const rc_component *component) {
    const rc_splitter *splitter = &compiler->splitter;
    const uint32_t *variables = rc_component_variables(splitter, component);
    double per_activity = ACTIVITY_WEIGHT / compiler->prover.bump;
    double best_score = -HUGE_VAL;
    uint32_t best = RC_NONE;
    for (uint32_t i = 0; i < component->variables.size; i++) {
        uint32_t variable = variables[i];
        double score = compiler->ranks.items[variable] + splitter->degrees.items[variable] +
                       per_activity * compiler->prover.activity.items[variable];
        if (score < best_score || (score == best_score && variable > best) ||
            splitter->gates->roles.items[variable] == RC_HIDDEN)
            continue;
        best_score = score;
        best = variable;
    }
    compiler->pace->ticks += component->variables.size;
    return best;
}

static uint32_t first_projected(const rc_compiler *compiler, const rc_component *component) {
    const uint32_t *variables = rc_component_variables(&compiler->splitter, component);
    uint32_t first = RC_NONE;
    for (uint32_t i = 0; i < component->variables.size; i++)
        if (variables[i] < first && compiler->splitter.catalog->projected.items[variables[i]])
            first = variables[i];
    compiler->pace->ticks += component->variables.size / 2;
    return first;
}

/* The first branch follows the model, so it cannot fail. */
static void enter(rc_compiler *compiler, size_t part) {
    uint32_t variable =
        (compiler->sweeping ? first_projected : choose_variable)(compiler, component_at(compiler, part));
    rc_lit decision = rc_lit_of(variable, compiler->splitter.model.items[variable]);
    push_frame(compiler, part, decision);
    rc_prover_branch(&compiler->prover, decision);
}

/* A part with no projected variable has a model, so it counts 1 and needs no node. */
static void descend(rc_compiler *compiler, rc_decision *frame) {
    for (; frame->next_part < compiler->splitter.components.size; frame->next_part++) {
        const rc_component *part = component_at(compiler, frame->next_part);
        if (part->projected == 0)
            continue;
        if (part->node == RC_NONE) {
            enter(compiler, frame->next_part);
            return;
        }
        rc_push(compiler->pool, compiler->draft, part->node);
        compiler->draft.items[frame->branch + RC_BRANCH_CHILDREN]++;
    }
    leave_branch(compiler, frame);
}

void rc_compiler_step(rc_compiler *compiler) {
    static void (*const steps[])(rc_compiler *, rc_decision *) = {[RC_SPLITTING] = split,
                                                                  [RC_CHECKING] = check_parts,
                                                                  [RC_SOLVING] = solve_part,
                                                                  [RC_DESCENDING] = descend};
    rc_decision *frame = &rc_last(compiler->frames);
    steps[frame->state](compiler, frame);
    compiler->pace->ticks += 4;
}

void rc_compiler_references(rc_compiler *compiler, rc_node_references *references) {
    if (compiler->frames.size == 0)
        return;
    for (size_t i = 0; i < compiler->splitter.components.size; i++)
        if (component_at(compiler, i)->node != RC_NONE)
            rc_push(compiler->pool, *references, &component_at(compiler, i)->node);
    for (uint32_t *word = compiler->draft.items; word < compiler->draft.items + compiler->draft.size;) {
        rc_row children = rc_branch_at(word).children;
        for (word = children.begin; word < children.end; word++)
            rc_push(compiler->pool, *references, word);
    }
}
