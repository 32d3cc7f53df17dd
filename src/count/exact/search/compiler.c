#include "count/exact/search/compiler.h"

#include <assert.h>
#include <math.h>

static rc_component *component_at(const rc_compiler *compiler, size_t index) {
    return &compiler->splitter.components.items[index];
}

static void push_frame(rc_compiler *compiler, size_t component, rc_lit decision) {
    uint32_t depth = compiler->frames.size > 0 ? rc_last(compiler->frames).depth + 1 : 0;
    rc_push(compiler->pool, compiler->frames,
            (rc_decision){.component = component,
                          .first_child = compiler->splitter.components.size,
                          .buffer = compiler->buffer.size,
                          .branch = compiler->buffer.size,
                          .keys = compiler->splitter.keys.size,
                          .flips = compiler->flips.size,
                          .decision = decision,
                          .depth = depth,
                          .start = (uint32_t)rc_solver_trail(compiler->solver).size});
}

/* A borrowed component lies at the ends of the splitter's arrays, and the lender's trail is one level. */
static void leave_borrowed(rc_compiler *compiler, const rc_decision *frame) {
    rc_splitter *splitter = &compiler->splitter;
    splitter->variables.size = component_at(compiler, frame->component)->variables.start;
    splitter->clauses.size = component_at(compiler, frame->component)->clauses.start;
    splitter->components.size = frame->component;
    rc_solver_backtrack(compiler->solver, frame->depth - 2);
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
    assert(compiler->frames.size == 0 || frame.borrowed ||
           rc_circuit_count(compiler->circuit, component->node).size > 0);
    if (frame.borrowed)
        leave_borrowed(compiler, &frame);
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

/* The root frame makes no decision. */
static void undo_branch(rc_compiler *compiler, const rc_decision *frame) {
    drop_children(compiler, frame);
    while (compiler->flips.size > frame->flips)
        compiler->splitter.model.items[rc_pop(compiler->flips)] ^= true;
    rc_solver_backtrack(compiler->solver, RC_MAX(frame->depth, 1) - 1);
}

/* Ends the current branch, whose words are complete or gone, and starts the next or ends the node. */
static void leave_branch(rc_compiler *compiler, rc_decision *frame) {
    undo_branch(compiler, frame);
    if (!frame->last) {
        frame->last = true;
        frame->branch = compiler->buffer.size;
        frame->state = frame->loan == RC_NOT_LENT ? RC_SPLITTING : RC_WAITING;
        if (frame->state == RC_WAITING || rc_solver_branch(compiler->solver, rc_lit_not(frame->decision)))
            return;
        rc_solver_backtrack(compiler->solver, frame->depth - 1);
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
    /* At these frames there is no earlier model that would vouch for the binary clauses. */
    if (compiler->frames.size == 1 || frame->borrowed)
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
    rc_solver_backtrack(compiler->solver, frame->depth);
    frame->state = RC_CHECKING;
}

static uint32_t choose_variable(const rc_compiler *compiler, const rc_component *component) {
    const rc_splitter *splitter = &compiler->splitter;
    const uint32_t *variables = rc_component_variables(splitter, component);
    double unit;
    const double *activities = rc_solver_activities(compiler->solver, &unit);
    /* A share in the latest conflict counts as much as so many open clauses. */
    double per_activity = (double)compiler->ticks->tuning->activity_weight / unit;
    /* Activities fade only with new conflicts. Where those are rare, they are old and say little. */
    per_activity *=
        fmin(1, (double)compiler->ticks->tuning->decisions_per_conflict *
                    (double)rc_solver_conflicts(compiler->solver) / (double)(compiler->decisions + 1));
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
    compiler->decisions++;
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

void rc_compiler_begin_idle(rc_compiler *compiler) {
    rc_compiler_begin(compiler);
    assert(compiler->frames.size == 1);
    rc_last(compiler->frames).state = RC_WAITING;
}

/* The lender's whole trail is taken over, and not just its decisions, since its lemmas may have implied more.
 */
bool rc_compiler_borrow(rc_compiler *compiler, const rc_compiler *lender, uint32_t index) {
    const rc_decision *lent = &lender->frames.items[index];
    const rc_component *theirs = component_at(lender, lent->component);
    rc_splitter *splitter = &compiler->splitter;
    uint32_t depth = RC_MAX(rc_last(compiler->frames).depth, 1) - 1;
    assert(rc_last(compiler->frames).state == RC_WAITING && !lent->last);
    rc_solver_adopt(compiler->solver, (rc_lits){rc_solver_trail(lender->solver).items, lent->start});
    if (!rc_solver_branch(compiler->solver, rc_lit_not(lent->decision))) {
        rc_solver_backtrack(compiler->solver, depth);
        return false;
    }
    rc_push(compiler->pool, splitter->components,
            (rc_component){{(uint32_t)splitter->variables.size, theirs->variables.size},
                           {(uint32_t)splitter->clauses.size, theirs->clauses.size},
                           .projected = theirs->projected,
                           .node = RC_NONE});
    rc_append(compiler->pool, splitter->variables, rc_component_variables(&lender->splitter, theirs),
              theirs->variables.size);
    rc_append(compiler->pool, splitter->clauses, lender->splitter.clauses.items + theirs->clauses.start,
              theirs->clauses.size);
    push_frame(compiler, splitter->components.size - 1, lent->decision);
    rc_decision *frame = &rc_last(compiler->frames);
    frame->depth = depth + 2;
    frame->last = frame->borrowed = true;
    frame->partner = index;
    return true;
}

void rc_compiler_take_back(rc_compiler *compiler, uint32_t node) {
    assert(rc_last(compiler->frames).state == RC_WAITING);
    if (node != RC_NONE) {
        rc_list words = rc_circuit_words(compiler->circuit, node);
        rc_append(compiler->pool, compiler->buffer, words.begin, rc_list_size(words));
    }
    finish_node(compiler);
}

size_t rc_compiler_own_frames(const rc_compiler *compiler) {
    size_t count = 0;
    while (count < compiler->frames.size && compiler->frames.items[count++].state != RC_WAITING)
        ;
    return count;
}

void rc_compiler_go_alone(rc_compiler *compiler) {
    size_t own = rc_compiler_own_frames(compiler);
    if (own < compiler->frames.size)
        leave_borrowed(compiler, &compiler->frames.items[own]);
    compiler->frames.size = own;
    for (size_t i = 0; i < own; i++)
        compiler->frames.items[i].loan = RC_NOT_LENT;
    if (own == 0 || rc_last(compiler->frames).state != RC_WAITING)
        return;
    compiler->buffer.size = rc_last(compiler->frames).branch;
    rc_last(compiler->frames).last = false;
    leave_branch(compiler, &rc_last(compiler->frames));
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
