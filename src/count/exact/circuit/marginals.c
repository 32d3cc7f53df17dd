/* The second pass: the total flows from the root down, and a node shares what it gets among its branches as
 * their values stand. A solution passes exactly one branch that sets or frees a given variable, so the flows
 * through the branches that make it true add up to its marginal (Darwiche, JACM 2003). */
#include "count/exact/circuit/queries.h"

/* Accounts of a variable. Of the flow with the variable false it matters only whether there is any. */
enum { SET_TRUE, LEFT_FREE, ACCOUNTS };

typedef struct flows {
    rc_valuation *valuation;
    size_t slot_size;
    mp_limb_t *nodes, *variables; /* slots */
    uint32_t *node_slots;
    bool *set_false;
    rc_accumulator share, flow, sum;
} flows;

static mp_limb_t *node_slot(const flows *pass, uint32_t node) {
    return pass->nodes + pass->node_slots[node] * pass->slot_size;
}

static mp_limb_t *account(const flows *pass, uint32_t variable, size_t kind) {
    return pass->variables + (ACCOUNTS * (size_t)variable + kind) * pass->slot_size;
}

static void credit(flows *pass, mp_limb_t *slot, rc_circuit_value flow) {
    rc_accumulator_set(&pass->sum, rc_value_at(slot));
    rc_accumulator_add(&pass->sum, flow);
    rc_value_store(slot, rc_accumulator_value(&pass->sum));
}

static void pour(flows *pass, rc_branch branch, rc_circuit_value flow) {
    for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++) {
        if (rc_lit_negated(*literal))
            pass->set_false[rc_lit_variable(*literal)] = true;
        else
            credit(pass, account(pass, rc_lit_variable(*literal), SET_TRUE), flow);
    }
    for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++)
        credit(pass, account(pass, *variable, LEFT_FREE), flow);
    for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
        credit(pass, node_slot(pass, *child), flow);
}

static void pass_on(flows *pass, uint32_t node) {
    rc_valuation *valuation = pass->valuation;
    rc_accumulator_set(&pass->share, rc_value_at(node_slot(pass, node)));
    rc_accumulator_divide(&pass->share, rc_valuation_value(valuation, node));
    for (rc_list words = rc_circuit_words(valuation->circuit, node); words.begin < words.end;) {
        rc_branch branch = rc_branch_at(words.begin);
        words.begin = branch.children.end;
        rc_circuit_value value = rc_valuation_branch(valuation, branch);
        if (value.size == 0)
            continue;
        rc_accumulator_set(&pass->flow, value);
        rc_accumulator_multiply(&pass->flow, rc_accumulator_value(&pass->share));
        pour(pass, branch, rc_accumulator_value(&pass->flow));
    }
}

static size_t slot_size(const rc_valuation *valuation, size_t total_size) {
    return valuation->rounded ? RC_ROUNDED_SLOT : RC_SLOT_HEAD + total_size;
}

size_t rc_valuation_marginal_bytes(rc_valuation *valuation) {
    size_t slots = ACCOUNTS * (size_t)valuation->variables;
    for (size_t i = 0; i < rc_words_for((size_t)valuation->root + 1); i++)
        slots += (size_t)__builtin_popcountll(valuation->reached[i]);
    rc_circuit_value total = rc_valuation_branch(valuation, rc_branch_at(valuation->top.items));
    return slots * slot_size(valuation, total.size) * sizeof(mp_limb_t);
}

static flows start_flows(rc_valuation *valuation, rc_pool *pool, size_t total_size) {
    size_t variables = valuation->variables;
    flows pass = {.valuation = valuation,
                  .slot_size = slot_size(valuation, total_size),
                  .node_slots = rc_new(pool, uint32_t, (size_t)valuation->root + 1),
                  .set_false = rc_new(pool, bool, variables),
                  .share = rc_accumulator_new(pool, valuation->rounded),
                  .flow = rc_accumulator_new(pool, valuation->rounded),
                  .sum = rc_accumulator_new(pool, valuation->rounded)};
    uint32_t reached = 0;
    for (uint32_t node = 0; node <= valuation->root; node++)
        if (rc_bit(valuation->reached, node))
            pass.node_slots[node] = reached++;
    pass.nodes = rc_new(pool, mp_limb_t, reached * pass.slot_size);
    pass.variables = rc_new(pool, mp_limb_t, ACCOUNTS * variables * pass.slot_size);
    return pass;
}

/* Leaves the marginal in `flow`. Returns whether the variable can be false. */
static bool settle_accounts(flows *pass, uint32_t variable) {
    rc_valuation *valuation = pass->valuation;
    rc_circuit_value free = rc_value_at(account(pass, variable, LEFT_FREE));
    rc_accumulator_set(&pass->flow, free);
    if (free.size > 0) {
        rc_accumulator_multiply(&pass->flow, rc_valuation_weight(valuation, rc_lit_of(variable, false)));
        rc_accumulator_divide(&pass->flow, rc_valuation_either(valuation, variable));
    }
    rc_accumulator_add(&pass->flow, rc_value_at(account(pass, variable, SET_TRUE)));
    return pass->set_false[variable] ||
           (free.size > 0 && rc_valuation_weight(valuation, rc_lit_of(variable, true)).size > 0);
}

static void report(flows *pass, rc_circuit_value total, uint64_t outside, rc_marginal *marginal) {
    uint32_t variable = rc_renumbering_find(&pass->valuation->working->numbering, marginal->variable);
    bool can_be_false = true;
    if (variable == RC_UNNUMBERED) {
        rc_accumulator_set(&pass->flow, total);
        outside--;
    } else if (!rc_valuation_counts(pass->valuation, variable))
        return;
    else
        can_be_false = settle_accounts(pass, variable);
    rc_accumulator_double(&pass->flow, outside);
    rc_circuit_value count = rc_accumulator_value(&pass->flow);
    rc_value_export(count, pass->valuation->rounded, marginal->count);
    marginal->exact = true;
    marginal->never = count.size == 0;
    marginal->always = count.size > 0 && !can_be_false;
}

void rc_valuation_marginals(rc_valuation *valuation, rc_pool *pool, uint64_t outside, rc_marginal *marginals,
                            size_t count, rc_ticks *ticks) {
    rc_branch top = rc_branch_at(valuation->top.items);
    rc_accumulator whole = rc_accumulator_new(pool, valuation->rounded);
    rc_accumulator_set(&whole, rc_valuation_branch(valuation, top));
    rc_circuit_value total = rc_accumulator_value(&whole);
    flows pass = start_flows(valuation, pool, total.size);
    if (total.size > 0)
        pour(&pass, top, total);
    for (uint32_t node = valuation->root + 1; node-- > 0 && !rc_ticks_over(ticks);) {
        if (!rc_bit(valuation->reached, node) || rc_value_at(node_slot(&pass, node)).size == 0)
            continue;
        pass_on(&pass, node);
        ticks->spent += (8 + total.size) * valuation->circuit->nodes.items[node].word_count;
    }
    for (size_t i = 0; i < count && !rc_ticks_over(ticks); i++) {
        report(&pass, total, outside, &marginals[i]);
        ticks->spent += 16 + total.size + outside / GMP_NUMB_BITS;
    }
}
