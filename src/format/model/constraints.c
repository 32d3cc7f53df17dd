/* From a constraint to clauses.
 *
 * It is multiplied out wherever that stays small, which it nearly always does. Then it needs no helper, so
 * typing it changes no other clause, and a counter has nothing to project away. Parts that would grow too
 * large become gates, and so do comparisons. */
#include "format/logic/cardinality.h"
#include "format/logic/linear.h"
#include "format/model/encoder.h"

#include <stdlib.h>
#include <string.h>

/* A disjunction may be multiplied out to this many literals, and so many more for each that it has. */
enum { FREE_LITERALS = 200, LITERALS_PER_MENTION = 8 };

/* Of an expression when it is multiplied out. These may be astronomic. */
typedef struct cnf_size {
    double clauses, literals;
} cnf_size;

typedef struct rc_node_size {
    cnf_size of[2]; /* the node, and its negation */
    double mentions;
} node_size;

static const rc_node *node_of(const rc_encoder *job, rc_expression expression) {
    return rc_model_node(job->model, expression);
}

static const rc_expression *operands_of(const rc_encoder *job, rc_expression expression) {
    return rc_model_operands(job->model, node_of(job, expression));
}

static bool is_connective(const rc_node *node) {
    return node->kind == RC_NODE_ALL || node->kind == RC_NODE_SAME;
}

static const node_size *sizes_of(const rc_encoder *job, rc_expression expression) {
    return &job->sizes.items[(uint32_t)abs(expression) - 1 - job->rule->first_node];
}

static cnf_size size_of(const rc_encoder *job, rc_expression expression) {
    return sizes_of(job, expression)->of[expression < 0];
}

static cnf_size both(cnf_size a, cnf_size b) {
    return (cnf_size){a.clauses + b.clauses, a.literals + b.literals};
}

static cnf_size either(cnf_size a, cnf_size b) {
    return (cnf_size){a.clauses * b.clauses, a.literals * b.clauses + b.literals * a.clauses};
}

static node_size measure(const rc_encoder *job, rc_expression expression) {
    const rc_node *node = node_of(job, expression);
    if (!is_connective(node))
        return (node_size){{{1, 1}, {1, 1}}, 1};
    const rc_expression *operands = operands_of(job, expression);
    node_size size = *sizes_of(job, operands[0]);
    cnf_size yes = size_of(job, operands[0]);
    cnf_size no = size_of(job, -operands[0]);
    for (uint32_t i = 1; i < node->size; i++) {
        cnf_size other_yes = size_of(job, operands[i]);
        cnf_size other_no = size_of(job, -operands[i]);
        bool all = node->kind == RC_NODE_ALL;
        size.of[0] = all ? both(yes, other_yes) : both(either(no, other_yes), either(yes, other_no));
        size.of[1] = all ? either(no, other_no) : both(either(no, other_no), either(yes, other_yes));
        size.mentions += sizes_of(job, operands[i])->mentions;
        yes = size.of[0];
        no = size.of[1];
    }
    return size;
}

static void push(rc_encoder *job, rc_signal signal) { rc_push(job->gates.scratch, job->signals, signal); }

static rc_signal count_at_most(rc_encoder *job, const rc_signal *signals, size_t count, uint32_t most) {
    rc_pool *pool = rc_pool_new(job->gates.scratch);
    rc_summand *summands = rc_new(pool, rc_summand, count);
    for (size_t i = 0; i < count; i++) {
        summands[i] = (rc_summand){signals[i], rc_integer_new(pool)};
        mpz_set_ui(summands[i].weight, 1);
    }
    mpz_ptr too_many = rc_integer_new(pool);
    mpz_set_ui(too_many, most);
    mpz_add_ui(too_many, too_many, 1);
    rc_signal holds = -rc_sum_reaches(&job->gates, summands, count, too_many);
    rc_pool_free(pool);
    return holds;
}

/* Valid until the stack grows. */
static rc_signal *inputs_of(rc_encoder *job, rc_expression expression) {
    size_t first = job->signals.size;
    for (uint32_t i = 0; i < node_of(job, expression)->size; i++) {
        rc_signal input = rc_encode_condition(job, operands_of(job, expression)[i]);
        push(job, input);
    }
    job->signals.size = first;
    return job->signals.items + first;
}

rc_signal rc_encode_condition(rc_encoder *job, rc_expression condition) {
    const rc_node *node = node_of(job, condition);
    rc_signal sign = condition < 0 ? -1 : 1;
    if (node->kind == RC_NODE_FEATURE)
        return sign * rc_instance_of(job->model, node->feature);
    if (rc_node_is_comparison(node))
        return sign * rc_encode_comparison(job, node);
    const rc_signal *inputs = inputs_of(job, condition);
    return sign * (node->kind == RC_NODE_ALL    ? rc_all(&job->gates, inputs, node->size)
                   : node->kind == RC_NODE_SAME ? -rc_xor(&job->gates, inputs[0], inputs[1])
                                                : count_at_most(job, inputs, node->size, node->symbol));
}

static size_t push_clause_again(rc_encoder *job, size_t at) {
    for (; job->signals.items[at] != 0; at++)
        push(job, job->signals.items[at]);
    return at + 1;
}

/* Replaces the two sets of clauses on top of the stack by those of their disjunction. */
static void multiply(rc_encoder *job, size_t first, size_t second) {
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

static void push_clauses(rc_encoder *job, rc_expression expression);

/* Pushes the clauses of "not all of these", within `budget` literals or close to it. Operands that give one
 * clause go first, as they only lengthen the clause that is there. */
static void push_denial(rc_encoder *job, const rc_expression *operands, size_t count, double budget) {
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
            rc_signal gate = rc_encode_condition(job, -operands[i]);
            rc_last(job->signals) = gate;
            push(job, 0);
        }
    }
}

static void push_clauses(rc_encoder *job, rc_expression expression) {
    const rc_node *node = node_of(job, expression);
    if (!is_connective(node)) {
        rc_signal signal = rc_encode_condition(job, expression);
        push(job, signal);
        push(job, 0);
        return;
    }
    const rc_expression *operands = operands_of(job, expression);
    double budget = FREE_LITERALS + LITERALS_PER_MENTION * sizes_of(job, expression)->mentions;
    if (node->kind == RC_NODE_SAME) {
        rc_expression other = expression < 0 ? -operands[1] : operands[1];
        push_denial(job, (rc_expression[]){operands[0], -other}, 2, budget);
        push_denial(job, (rc_expression[]){-operands[0], other}, 2, budget);
    } else if (expression < 0) {
        push_denial(job, operands, node->size, budget);
    } else {
        for (uint32_t i = 0; i < node->size; i++)
            push_clauses(job, operands[i]);
    }
}

/* A bound that is required outright needs no gate of its own, and a small one no helper. */
static void require_bound(rc_encoder *job, rc_expression bound) {
    size_t count = node_of(job, bound)->size, most = node_of(job, bound)->symbol;
    rc_signal *inputs = inputs_of(job, bound);
    for (size_t i = 0; bound < 0 && i < count; i++)
        inputs[i] = -inputs[i];
    if (bound < 0 && most >= count)
        rc_gates_require(&job->gates, RC_FALSE);
    else
        rc_require_at_most(&job->gates, inputs, count, bound > 0 ? most : count - most - 1, RC_FALSE);
}

static void require(rc_encoder *job, rc_expression expression) {
    const rc_node *node = node_of(job, expression);
    if (node->kind == RC_NODE_ALL && expression > 0) {
        for (uint32_t i = 0; i < node->size; i++)
            require(job, operands_of(job, expression)[i]);
    } else if (node->kind == RC_NODE_AT_MOST && job->scopes.size == 0) {
        require_bound(job, expression);
    } else if (rc_node_is_comparison(node) && job->scopes.size == 0) {
        rc_gates_require(&job->gates, rc_encode_condition(job, expression));
    } else {
        push_clauses(job, expression);
    }
}

void rc_encode_rule(rc_encoder *job) {
    job->sizes.size = job->signals.size = 0;
    for (uint32_t node = job->rule->first_node; node < job->rule->end_node; node++)
        rc_push(job->gates.scratch, job->sizes, measure(job, (rc_expression)node + 1));
    require(job, job->rule->expression);
    if (job->scopes.size > 0) {
        size_t second = job->signals.size;
        for (size_t i = 0; i < job->scopes.size; i++)
            push(job, -rc_clone_of(job->model, job->scopes.items[i]));
        push(job, 0);
        rc_gates_spend(&job->gates, job->sizes.size + second * (1 + job->scopes.size));
        multiply(job, 0, second);
    }
    for (size_t start = 0, at = 0; at < job->signals.size; at++) {
        if (job->signals.items[at] == 0) {
            rc_gates_require_any(&job->gates, job->signals.items + start, at - start);
            start = at + 1;
        }
    }
}
