/* From a feature model to clauses.
 *
 * A constraint is multiplied out wherever that stays small, which it nearly always does. Then it needs no
 * helper, so typing it changes no other clause, and a counter has nothing to project away. Parts that would
 * grow too large become gates. Helpers are numbered in the order of the file, the tree first. */
#include "format/logic/cardinality.h"
#include "format/uvl/model.h"

#include <stdlib.h>
#include <string.h>

/* A disjunction may be multiplied out to this many literals, and so many more for each that it has. */
enum { FREE_LITERALS = 200, LITERALS_PER_MENTION = 8 };

/* Of an expression when it is multiplied out. These may be astronomic. */
typedef struct cnf_size {
    double clauses, literals;
} cnf_size;

typedef struct node_size {
    cnf_size of[2]; /* the node, and its negation */
    double mentions;
} node_size;

typedef struct encoder {
    rc_reading *reading;
    const rc_uvl_model *model;
    rc_gates gates;
    const rc_uvl_group *group; /* being encoded, or else: */
    const rc_uvl_constraint *constraint;
    RC_VECTOR(node_size) sizes; /* of the constraint's nodes */
    rc_i32s signals;            /* a stack: clauses that each end with 0, or the inputs of a gate */
} encoder;

static const rc_uvl_node *node_of(const encoder *job, rc_uvl_expression expression) {
    return &job->model->nodes.items[abs(expression) - 1];
}

static const rc_uvl_expression *operands_of(const encoder *job, rc_uvl_expression expression) {
    return job->model->operands.items + node_of(job, expression)->first;
}

static const node_size *sizes_of(const encoder *job, rc_uvl_expression expression) {
    return &job->sizes.items[(uint32_t)abs(expression) - 1 - job->constraint->first_node];
}

static cnf_size size_of(const encoder *job, rc_uvl_expression expression) {
    return sizes_of(job, expression)->of[expression < 0];
}

static cnf_size both(cnf_size a, cnf_size b) {
    return (cnf_size){a.clauses + b.clauses, a.literals + b.literals};
}

static cnf_size either(cnf_size a, cnf_size b) {
    return (cnf_size){a.clauses * b.clauses, a.literals * b.clauses + b.literals * a.clauses};
}

static node_size measure(const encoder *job, rc_uvl_expression expression) {
    const rc_uvl_node *node = node_of(job, expression);
    if (node->kind == RC_UVL_FEATURE)
        return (node_size){{{1, 1}, {1, 1}}, 1};
    const rc_uvl_expression *operands = operands_of(job, expression);
    node_size size = *sizes_of(job, operands[0]);
    cnf_size yes = size_of(job, operands[0]);
    cnf_size no = size_of(job, -operands[0]);
    for (uint32_t i = 1; i < node->size; i++) {
        cnf_size other_yes = size_of(job, operands[i]);
        cnf_size other_no = size_of(job, -operands[i]);
        bool all = node->kind == RC_UVL_ALL;
        size.of[0] = all ? both(yes, other_yes) : both(either(no, other_yes), either(yes, other_no));
        size.of[1] = all ? either(no, other_no) : both(either(no, other_no), either(yes, other_yes));
        size.mentions += sizes_of(job, operands[i])->mentions;
        yes = size.of[0];
        no = size.of[1];
    }
    return size;
}

static void push(encoder *job, rc_signal signal) { rc_push(job->gates.scratch, job->signals, signal); }

static rc_signal gate_of(encoder *job, rc_uvl_expression expression) {
    const rc_uvl_node *node = node_of(job, expression);
    rc_signal sign = expression < 0 ? -1 : 1;
    if (node->kind == RC_UVL_FEATURE)
        return sign * job->model->variables.items[node->first];
    size_t first = job->signals.size;
    for (uint32_t i = 0; i < node->size; i++)
        push(job, gate_of(job, operands_of(job, expression)[i]));
    job->signals.size = first;
    const rc_signal *inputs = job->signals.items + first;
    return sign * (node->kind == RC_UVL_ALL ? rc_all(&job->gates, inputs, node->size)
                                            : -rc_xor(&job->gates, inputs[0], inputs[1]));
}

static size_t push_clause_again(encoder *job, size_t at) {
    for (; job->signals.items[at] != 0; at++)
        push(job, job->signals.items[at]);
    return at + 1;
}

/* Replaces the two sets of clauses on top of the stack by those of their disjunction. */
static void multiply(encoder *job, size_t first, size_t second) {
    rc_i32s *stack = &job->signals;
    size_t end = stack->size;
    for (size_t left = first, next = first; left < second; left = next) {
        for (size_t right = second; right < end;) {
            next = push_clause_again(job, left);
            right = push_clause_again(job, right);
            push(job, 0);
        }
    }
    memmove(stack->items + first, stack->items + end, (stack->size - end) * sizeof *stack->items);
    stack->size -= end - first;
}

static void push_clauses(encoder *job, rc_uvl_expression expression);

/* Pushes the clauses of "not all of these", within `budget` literals or close to it. Operands that give one
 * clause go first, as they only lengthen the clause that is there. */
static void push_denial(encoder *job, const rc_uvl_expression *operands, size_t count, double budget) {
    size_t first = job->signals.size;
    cnf_size size = {1, 0};
    push(job, 0);
    for (size_t i = 0; i < count; i++) {
        if (size_of(job, -operands[i]).clauses == 1) {
            job->signals.size--;
            push_clauses(job, -operands[i]);
            size = either(size, size_of(job, -operands[i]));
        }
    }
    size_t multiplied = 0;
    for (; multiplied < count; multiplied++) {
        cnf_size next = size_of(job, -operands[multiplied]);
        if (next.clauses > 1 && !(either(size, next).literals <= budget))
            break;
        size = next.clauses > 1 ? either(size, next) : size;
    }
    /* Once some operand needs a gate, multiplying out a few of the others would only repeat it. */
    for (size_t i = 0; i < count; i++) {
        size_t second = job->signals.size;
        if (size_of(job, -operands[i]).clauses == 1)
            continue;
        if (multiplied == count) {
            push_clauses(job, -operands[i]);
            multiply(job, first, second);
        } else {
            rc_signal gate = gate_of(job, -operands[i]);
            rc_last(job->signals) = gate;
            push(job, 0);
        }
    }
}

static void push_clauses(encoder *job, rc_uvl_expression expression) {
    const rc_uvl_node *node = node_of(job, expression);
    if (node->kind == RC_UVL_FEATURE) {
        push(job, gate_of(job, expression));
        push(job, 0);
        return;
    }
    const rc_uvl_expression *operands = operands_of(job, expression);
    double budget = FREE_LITERALS + LITERALS_PER_MENTION * sizes_of(job, expression)->mentions;
    if (node->kind == RC_UVL_SAME) {
        rc_uvl_expression other = expression < 0 ? -operands[1] : operands[1];
        push_denial(job, (rc_uvl_expression[]){operands[0], -other}, 2, budget);
        push_denial(job, (rc_uvl_expression[]){-operands[0], other}, 2, budget);
    } else if (expression < 0) {
        push_denial(job, operands, node->size, budget);
    } else {
        for (uint32_t i = 0; i < node->size; i++)
            push_clauses(job, operands[i]);
    }
}

static void encode_constraint(void *context) {
    encoder *job = context;
    job->sizes.size = job->signals.size = 0;
    for (uint32_t node = job->constraint->first_node; node < job->constraint->end_node; node++)
        rc_push(job->gates.scratch, job->sizes, measure(job, (rc_uvl_expression)node + 1));
    push_clauses(job, job->constraint->expression);
    for (size_t start = 0, at = 0; at < job->signals.size; at++) {
        if (job->signals.items[at] == 0) {
            rc_gates_require_any(&job->gates, job->signals.items + start, at - start);
            start = at + 1;
        }
    }
}

static void encode_group(void *context) {
    encoder *job = context;
    const rc_uvl_group *group = job->group;
    rc_i32s *children = &job->signals;
    children->size = 0;
    for (int32_t child = group->first_child; child != 0;
         child = job->model->features.items[child - 1].next_sibling) {
        rc_gates_require_any(&job->gates, (rc_signal[]){-child, group->parent}, 2);
        push(job, child);
    }
    size_t count = children->size;
    size_t least = group->mandatory ? count : group->least;
    if (least > RC_MIN(count, group->most)) {
        if (job->reading->errors == 0)
            rc_reading_warn(
                job->reading, group->place,
                "no choice among this group's %zu features meets it, so its parent cannot be selected",
                count);
        rc_gates_require(&job->gates, -group->parent);
        return;
    }
    rc_require_at_most(&job->gates, children->items, count, group->most, RC_FALSE);
    for (size_t i = 0; i < count; i++)
        children->items[i] = -children->items[i];
    rc_require_at_most(&job->gates, children->items, count, count - least, -group->parent);
}

static void encode_root(void *context) { rc_gates_require(&((encoder *)context)->gates, 1); }

static bool is_declared(const rc_uvl_model *model, const rc_uvl_constraint *constraint) {
    for (uint32_t i = constraint->first_node; i < constraint->end_node; i++)
        if (model->nodes.items[i].kind == RC_UVL_FEATURE &&
            model->variables.items[model->nodes.items[i].first] == 0)
            return false;
    return true;
}

void rc_uvl_encode(rc_reading *reading, const rc_uvl_model *model) {
    encoder job = {.reading = reading, .model = model, .gates = rc_gates_new(reading)};
    rc_gates_encode_part(&job.gates, model->features.items[0].place, "tree", encode_root, &job);
    for (size_t i = 0; i < model->groups.size; i++) {
        job.group = &model->groups.items[i];
        rc_gates_encode_part(&job.gates, job.group->place, "tree", encode_group, &job);
    }
    for (size_t i = 0; i < model->constraints.size; i++) {
        job.constraint = &model->constraints.items[i];
        if (is_declared(model, job.constraint))
            rc_gates_encode_part(&job.gates, job.constraint->place, "constraint", encode_constraint, &job);
    }
}
