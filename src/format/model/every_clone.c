/* A constraint on features in many scopes stands for one copy for each choice of their clones, which can be
 * billions. But operands that share no scope can be chosen independently. So it is enough to know of each
 * whether some choice makes it true and whether some makes it false, and only the scopes that operands share
 * have to be gone through together. */
#include "format/model/encoder.h"

#include <assert.h>

/* Both are false if one of the scopes has no selected clone. */
typedef struct outcomes {
    rc_signal can_hold, can_fail;
} outcomes;

typedef struct walk {
    rc_encoder *encoder;
    const rc_model *model;
    rc_gates *gates;
    bool *chosen; /* by feature: the scope's clone is fixed further up */
} walk;

static bool is_leaf(const rc_node *node) { return node->kind != RC_NODE_ALL && node->kind != RC_NODE_SAME; }

static void collect_scopes(const walk *job, const rc_node *node, rc_i32s *scopes) {
    rc_gates_spend(job->gates, 1 + scopes->size);
    if (node->feature != 0)
        rc_scopes_add(job->model, scopes, rc_model_feature(job->model, node->feature)->scope, 0);
    for (uint32_t i = 0; i < node->size; i++)
        collect_scopes(job, rc_model_node(job->model, rc_model_operands(job->model, node)[i]), scopes);
}

/* Marks as chosen, and returns, the open scopes of a leaf, or those that two operands of a node share. */
static rc_i32s choose_scopes(const walk *job, const rc_node *node) {
    rc_i32s shared = {0}, seen = {0}, own = {0};
    for (uint32_t i = 0; i < (is_leaf(node) ? 1 : node->size); i++) {
        own.size = 0;
        collect_scopes(
            job, is_leaf(node) ? node : rc_model_node(job->model, rc_model_operands(job->model, node)[i]),
            &own);
        for (size_t j = 0; j < own.size; j++) {
            size_t before = seen.size;
            rc_scopes_add(job->model, &seen, own.items[j], own.items[j] - 1);
            if ((is_leaf(node) || seen.size == before) && !job->chosen[own.items[j]]) {
                job->chosen[own.items[j]] = true;
                rc_push(job->gates->scratch, shared, own.items[j]);
            }
        }
    }
    rc_release(seen);
    rc_release(own);
    return shared;
}

static outcomes combine(rc_gates *gates, rc_node_kind kind, outcomes a, outcomes b) {
    rc_signal both = rc_and(gates, a.can_hold, b.can_hold), neither = rc_and(gates, a.can_fail, b.can_fail);
    rc_signal only_first = rc_and(gates, a.can_hold, b.can_fail);
    rc_signal one = rc_or(gates, only_first, rc_and(gates, a.can_fail, b.can_hold));
    return kind == RC_NODE_ALL ? (outcomes){both, rc_or(gates, one, neither)}
                               : (outcomes){rc_or(gates, both, neither), one};
}

static outcomes outcomes_of(const walk *job, rc_expression expression);

static outcomes outcomes_of_choice(const walk *job, rc_expression expression) {
    const rc_node *node = rc_model_node(job->model, expression);
    if (is_leaf(node)) {
        rc_signal holds = rc_encode_condition(job->encoder, expression);
        return (outcomes){holds, -holds};
    }
    const rc_expression *operands = rc_model_operands(job->model, node);
    outcomes so_far = outcomes_of(job, operands[0]);
    for (uint32_t i = 1; i < node->size; i++)
        so_far = combine(job->gates, node->kind, so_far, outcomes_of(job, operands[i]));
    return expression > 0 ? so_far : (outcomes){so_far.can_fail, so_far.can_hold};
}

static outcomes outcomes_of(const walk *job, rc_expression expression) {
    rc_gates *gates = job->gates;
    rc_i32s scopes = choose_scopes(job, rc_model_node(job->model, expression));
    outcomes any = {RC_FALSE, RC_FALSE};
    do {
        rc_signal there = RC_TRUE;
        for (size_t i = 0; i < scopes.size; i++)
            there = rc_and(gates, there, rc_clone_of(job->model, scopes.items[i]));
        rc_gates_spend(gates, RC_STEPS_PER_GATE + scopes.size);
        outcomes one = outcomes_of_choice(job, expression);
        any.can_hold = rc_or(gates, any.can_hold, rc_and(gates, there, one.can_hold));
        any.can_fail = rc_or(gates, any.can_fail, rc_and(gates, there, one.can_fail));
    } while (rc_scopes_advance(job->model, &scopes));
    for (size_t i = 0; i < scopes.size; i++)
        job->chosen[scopes.items[i]] = false;
    rc_release(scopes);
    return any;
}

rc_signal rc_encode_for_every_clone(rc_encoder *encoder) {
    assert(rc_scopes_choices(encoder->model, &encoder->scopes) > 0);
    walk job = {encoder, encoder->model, &encoder->gates,
                rc_new(encoder->gates.scratch, bool, encoder->model->features.size + 1)};
    rc_signal holds = -outcomes_of(&job, encoder->rule->expression).can_fail;
    rc_free(job.chosen);
    return holds;
}
