#include "count/exact/search/compiler.h"

#include <assert.h>
#include <math.h>

static rc_component *component_at(const rc_compiler *compiler, size_t index) {
    return &compiler->splitter.components.items[index];
}

static void push_frame(rc_compiler *compiler, size_t component, rc_lit decision) {
    rc_push(compiler->pool, compiler->frames,
            (rc_decision){.component = component,
                          .first_child = compiler->splitter.components.size,
                          .buffer = compiler->buffer.size,
                          .branch = compiler->buffer.size,
                          .keys = compiler->splitter.keys.size,
                          .flips = compiler->flips.size,
                          .decision = decision});
}

static void finish_node(rc_compiler *compiler) {
    rc_decision frame = rc_pop(compiler->frames);
    rc_component *component = component_at(compiler, frame.component);
    rc_list words = {compiler->buffer.items + frame.buffer, compiler->buffer.items + compiler->buffer.size};
    component->node = rc_circuit_add(compiler->circuit, words,
                                     rc_component_key(&compiler->splitter, component), compiler->ticks);
    compiler->buffer.size = frame.buffer;
    compiler->root = component->node;
    compiler->statistics->circuit_nodes = compiler->circuit->nodes.size;
    assert(compiler->frames.size == 0 || rc_circuit_count(compiler->circuit, component->node).size > 0);
}

void rc_compiler_begin(rc_compiler *compiler) {
    compiler->frames.size = compiler->buffer.size = compiler->flips.size = 0;
    rc_reserve(compiler->pool, compiler->buffer, RC_BRANCH_HEAD);
    compiler->splitter.values = rc_solver_values(compiler->solver);
    rc_component whole = rc_splitter_load(&compiler->splitter);
    whole.node = RC_NONE;
    rc_push(compiler->pool, compiler->splitter.components, whole);
    push_frame(compiler, 0, RC_NONE);
    rc_last(compiler->frames).last = true;
    if (!rc_solver_settle(compiler->solver))
        finish_node(compiler);
}

/* Makes the model agree with the assignment on the variables of a component. */
static void adopt_assignment(rc_compiler *compiler, const rc_component *component) {
    const uint32_t *variables = rc_component_variables(&compiler->splitter, component);
    bool *model = compiler->splitter.model.items;
    for (uint32_t i = 0; i < component->variables.size; i++) {
        uint32_t variable = variables[i];
        if (compiler->splitter.values[rc_lit_of(variable, model[variable])] >= 0)
            continue;
        model[variable] = !model[variable];
        if (compiler->frames.size > 1)
            rc_push(compiler->pool, compiler->flips, variable);
    }
    compiler->ticks->spent += component->variables.size;
}

static void drop_children(rc_compiler *compiler, const rc_decision *frame) {
    compiler->splitter.components.size = frame->first_child;
    compiler->splitter.keys.size = frame->keys;
}

/* Ends the current branch, whose words are complete or gone, and starts the next or ends the node. */
static void leave_branch(rc_compiler *compiler, rc_decision *frame) {
    /* The root frame makes no decision. */
    uint32_t depth = (uint32_t)RC_MAX(compiler->frames.size, 2) - 2;
    drop_children(compiler, frame);
    while (compiler->flips.size > frame->flips)
        compiler->splitter.model.items[rc_pop(compiler->flips)] ^= true;
    rc_solver_backtrack(compiler->solver, depth);
    if (!frame->last) {
        frame->last = true;
        frame->branch = compiler->buffer.size;
        frame->state = RC_SPLITTING;
        if (rc_solver_branch(compiler->solver, rc_lit_not(frame->decision)))
            return;
        rc_solver_backtrack(compiler->solver, depth);
    }
    finish_node(compiler);
}

static void split(rc_compiler *compiler, rc_decision *frame) {
    rc_splitter *splitter = &compiler->splitter;
    rc_component whole = *component_at(compiler, frame->component);
    if (frame->last)
        adopt_assignment(compiler, &whole);
    drop_children(compiler, frame);
    rc_splitter_split(splitter, whole);
    /* At the root there is no earlier model that would vouch for the binary clauses. */
    if (compiler->frames.size == 1)
        for (size_t i = frame->first_child; i < splitter->components.size; i++)
            component_at(compiler, i)->unsolved = true;
    frame->next_child = frame->first_child;
    frame->trail = rc_solver_trail(compiler->solver).size;
    frame->state = RC_CHECKING;
}

static void buffer_branch(rc_compiler *compiler, rc_decision *frame) {
    const rc_splitter *splitter = &compiler->splitter;
    uint32_t head[RC_BRANCH_HEAD] = {(uint32_t)splitter->literals.size, (uint32_t)splitter->free.size, 0};
    rc_append(compiler->pool, compiler->buffer, head, RC_BRANCH_HEAD);
    rc_append(compiler->pool, compiler->buffer, splitter->literals.items, splitter->literals.size);
    rc_append(compiler->pool, compiler->buffer, splitter->free.items, splitter->free.size);
    for (size_t i = frame->first_child; i < splitter->components.size; i++)
        compiler->statistics->cache_hits += component_at(compiler, i)->node != RC_NONE;
    frame->next_child = frame->first_child;
    frame->state = RC_DESCENDING;
}

/* A child in the cache is known to have a model, and nothing will descend into it. */
static void check_children(rc_compiler *compiler, rc_decision *frame) {
    const rc_splitter *splitter = &compiler->splitter;
    for (; frame->next_child < splitter->components.size; frame->next_child++) {
        const rc_component *child = component_at(compiler, frame->next_child);
        if (child->unsolved && child->node == RC_NONE) {
            rc_solver_start_component(compiler->solver, rc_component_variables(splitter, child),
                                      child->variables.size, splitter->model.items);
            frame->state = RC_SOLVING;
            return;
        }
    }
    if (rc_solver_trail(compiler->solver).size > frame->trail)
        frame->state = RC_SPLITTING;
    else
        buffer_branch(compiler, frame);
}

static void solve_child(rc_compiler *compiler, rc_decision *frame) {
    rc_verdict verdict = rc_solver_solve_component(compiler->solver);
    compiler->statistics->sat_calls += verdict != RC_UNDECIDED;
    if (verdict == RC_UNSATISFIABLE)
        leave_branch(compiler, frame);
    if (verdict != RC_SATISFIABLE)
        return;
    adopt_assignment(compiler, component_at(compiler, frame->next_child++));
    rc_solver_backtrack(compiler->solver, (uint32_t)compiler->frames.size - 1);
    frame->state = RC_CHECKING;
}

static uint32_t choose_variable(const rc_compiler *compiler, const rc_component *component) {
    const rc_splitter *splitter = &compiler->splitter;
    const uint32_t *variables = rc_component_variables(splitter, component);
    double unit;
    const double *activities = rc_solver_activities(compiler->solver, &unit);
    /* A share in the latest conflict counts as much as so many open clauses. */
    double per_activity = (double)compiler->ticks->tuning->activity_weight / unit;
    double best_score = -HUGE_VAL;
    uint32_t best = RC_NONE;
    for (uint32_t i = 0; i < component->variables.size; i++) {
        uint32_t variable = variables[i];
        double score = compiler->ranks.items[variable] + splitter->degrees.items[variable] +
                       per_activity * activities[variable];
        if (score < best_score || (score == best_score && variable > best) ||
            splitter->gates->roles.items[variable] == RC_HIDDEN)
            continue;
        best_score = score;
        best = variable;
    }
    compiler->ticks->spent += component->variables.size;
    assert(best != RC_NONE);
    return best;
}

static uint32_t first_projected(const rc_compiler *compiler, const rc_component *component) {
    const uint32_t *variables = rc_component_variables(&compiler->splitter, component);
    uint32_t first = RC_NONE;
    for (uint32_t i = 0; i < component->variables.size; i++)
        if (variables[i] < first && compiler->splitter.input->counted.items[variables[i]])
            first = variables[i];
    compiler->ticks->spent += component->variables.size / 2;
    return first;
}

/* The first branch follows the model, so it cannot fail. */
static void enter(rc_compiler *compiler, size_t child) {
    uint32_t variable =
        (compiler->sequential ? first_projected : choose_variable)(compiler, component_at(compiler, child));
    rc_lit decision = rc_lit_of(variable, compiler->splitter.model.items[variable]);
    push_frame(compiler, child, decision);
    compiler->statistics->decisions++;
    bool consistent = rc_solver_branch(compiler->solver, decision);
    assert(consistent);
    (void)consistent;
}

/* A child with no projected variable has a model, so it counts 1 and needs no node. */
static void descend(rc_compiler *compiler, rc_decision *frame) {
    for (; frame->next_child < compiler->splitter.components.size; frame->next_child++) {
        const rc_component *child = component_at(compiler, frame->next_child);
        if (child->projected == 0)
            continue;
        if (child->node == RC_NONE) {
            enter(compiler, frame->next_child);
            return;
        }
        rc_push(compiler->pool, compiler->buffer, child->node);
        compiler->buffer.items[frame->branch + RC_BRANCH_CHILDREN]++;
    }
    leave_branch(compiler, frame);
}

void rc_compiler_step(rc_compiler *compiler) {
    static void (*const steps[])(rc_compiler *, rc_decision *) = {[RC_SPLITTING] = split,
                                                                  [RC_CHECKING] = check_children,
                                                                  [RC_SOLVING] = solve_child,
                                                                  [RC_DESCENDING] = descend};
    rc_decision *frame = &rc_last(compiler->frames);
    steps[frame->state](compiler, frame);
    compiler->ticks->spent += 4;
}

void rc_compiler_references(rc_compiler *compiler, rc_node_references *references) {
    if (compiler->frames.size == 0)
        return;
    for (size_t i = 0; i < compiler->splitter.components.size; i++)
        if (component_at(compiler, i)->node != RC_NONE)
            rc_push(compiler->pool, *references, &component_at(compiler, i)->node);
    for (uint32_t *word = compiler->buffer.items; word < compiler->buffer.items + compiler->buffer.size;) {
        rc_list children = rc_branch_at(word).children;
        for (word = children.begin; word < children.end; word++)
            rc_push(compiler->pool, *references, word);
    }
}
