#include "count/exact/circuit/valuation.h"

#include <assert.h>

enum { TICKS_PER_NODE = 30 };

rc_valuation *rc_valuation_new(rc_pool *parent, const rc_circuit *circuit, const rc_working *working,
                               const bool *counted, uint32_t root, uint32_t covered, bool rounded) {
    rc_pool *pool = rc_pool_new(parent);
    size_t nodes = (size_t)root + 1;
    rc_valuation *valuation = rc_new(pool, rc_valuation, 1);
    *valuation = (rc_valuation){.pool = pool,
                                .circuit = circuit,
                                .working = working,
                                .counted = counted,
                                .root = root,
                                .covered = covered,
                                .rounded = rounded,
                                .weights_version = UINT64_MAX,
                                .cursor = nodes,
                                .reached = rc_new(pool, uint64_t, rc_words_for(nodes)),
                                .stale = rc_new(pool, uint64_t, rc_words_for(nodes)),
                                .places = rc_new(pool, size_t, nodes),
                                .product = rc_accumulator_new(pool, rounded),
                                .sum = rc_accumulator_new(pool, rounded),
                                .either = rc_accumulator_new(pool, rounded)};
    rc_bit_set(valuation->reached, root);
    return valuation;
}

/* Conditions only take solutions away, so a slot of the plain count's size is enough. */
static size_t slot_size(const rc_valuation *valuation, uint32_t node) {
    return valuation->rounded ? RC_ROUNDED_SLOT
                              : RC_SLOT_HEAD + rc_circuit_count(valuation->circuit, node).size;
}

static void note_change(rc_valuation *valuation, uint32_t variable) {
    if (variable < valuation->covered)
        rc_push(valuation->pool, valuation->changed, variable);
}

static void read_weights(rc_valuation *valuation, const rc_formula *formula, uint32_t variable) {
    rc_literal_weights *weights = &valuation->weights.items[variable];
    int32_t name = valuation->working->numbering.variables.items[variable];
    bool was_given = weights->given;
    bool same = true;
    mpq_srcptr given[2] = {rc_formula_weight(formula, name), rc_formula_weight(formula, -name)};
    weights->given = given[0] || given[1];
    for (size_t i = 0; i < 2 && weights->given; i++) {
        if (given[i])
            rc_accumulator_set_fraction(&valuation->either, given[i]);
        else
            rc_accumulator_set_small(&valuation->either, 1);
        same &= rc_value_same(rc_value_at(weights->slots[i]), rc_accumulator_value(&valuation->either));
        rc_value_store(weights->slots[i], rc_accumulator_value(&valuation->either));
    }
    if (!same || was_given != weights->given)
        note_change(valuation, variable);
}

static void aim_weights(rc_valuation *valuation, const rc_formula *formula, rc_ticks *ticks) {
    uint32_t variables = valuation->variables;
    uint64_t version = rc_formula_weights_version(formula);
    rc_resize(valuation->pool, valuation->weights, variables);
    /* The later variables can join the projection without the root noticing. */
    for (uint32_t i = version == valuation->weights_version ? valuation->covered : 0; i < variables; i++) {
        if (rc_valuation_counts(valuation, i))
            read_weights(valuation, formula, i);
    }
    ticks->spent += version == valuation->weights_version ? 0 : TICKS_PER_NODE * (uint64_t)variables;
    valuation->weights_version = version;
}

void rc_valuation_aim(rc_valuation *valuation, const rc_formula *formula, const bool *holds,
                      rc_ticks *ticks) {
    uint32_t variables = valuation->variables = valuation->working->variables;
    rc_resize(valuation->pool, valuation->banned, 2 * (size_t)variables);
    for (rc_lit literal = 0; literal < valuation->banned.size; literal++) {
        if (valuation->banned.items[literal] == holds[rc_lit_not(literal)])
            continue;
        valuation->banned.items[literal] ^= true;
        note_change(valuation, rc_lit_variable(literal));
    }
    if (valuation->rounded)
        aim_weights(valuation, formula, ticks);
    rc_refill(valuation->pool, valuation->top, RC_BRANCH_HEAD);
    for (uint32_t i = valuation->covered; i < variables; i++)
        if (rc_valuation_counts(valuation, i))
            rc_push(valuation->pool, valuation->top, i);
    valuation->top.items[RC_BRANCH_FREE] = (uint32_t)valuation->top.size - RC_BRANCH_HEAD;
    valuation->top.items[RC_BRANCH_CHILDREN] = 1;
    rc_push(valuation->pool, valuation->top, valuation->root);
}

static bool has_weights(const rc_valuation *valuation, uint32_t variable) {
    return valuation->rounded && valuation->weights.items[variable].given;
}

rc_circuit_value rc_valuation_weight(const rc_valuation *valuation, rc_lit literal) {
    static const mp_limb_t one = 1;
    uint32_t variable = rc_lit_variable(literal);
    if (valuation->banned.items[literal] || !has_weights(valuation, variable))
        return (rc_circuit_value){&one, !valuation->banned.items[literal], 0};
    return rc_value_at(valuation->weights.items[variable].slots[rc_lit_negated(literal)]);
}

rc_circuit_value rc_valuation_either(rc_valuation *valuation, uint32_t variable) {
    rc_accumulator_set(&valuation->either, rc_valuation_weight(valuation, rc_lit_of(variable, false)));
    rc_accumulator_add(&valuation->either, rc_valuation_weight(valuation, rc_lit_of(variable, true)));
    return rc_accumulator_value(&valuation->either);
}

bool rc_valuation_has_solution(const rc_valuation *valuation, rc_branch branch) {
    const bool *banned = valuation->banned.items;
    bool possible = true;
    for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++)
        possible &= !banned[*literal];
    for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++)
        possible &= !banned[rc_lit_of(*variable, false)] || !banned[rc_lit_of(*variable, true)];
    for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
        possible &= rc_valuation_value(valuation, *child).size > 0;
    return possible;
}

static rc_circuit_value value_of_child(const void *children, size_t index) {
    return rc_valuation_value(((const rc_children *)children)->owner,
                              ((const rc_children *)children)->nodes[index]);
}

rc_circuit_value rc_valuation_branch(rc_valuation *valuation, rc_branch branch) {
    rc_accumulator *product = &valuation->product;
    const bool *banned = valuation->banned.items;
    rc_accumulator_set_small(product, 1);
    for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++) {
        if (banned[*literal])
            return rc_valuation_weight(valuation, *literal);
        if (has_weights(valuation, rc_lit_variable(*literal)))
            rc_accumulator_multiply(product, rc_valuation_weight(valuation, *literal));
    }
    rc_accumulator_multiply_all(product, value_of_child, &(rc_children){valuation, branch.children.begin}, 0,
                                rc_list_size(branch.children));
    uint64_t doublings = 0;
    for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++) {
        int allowed = 2 - banned[rc_lit_of(*variable, false)] - banned[rc_lit_of(*variable, true)];
        if (allowed == 0 || has_weights(valuation, *variable))
            rc_accumulator_multiply(product, rc_valuation_either(valuation, *variable));
        else
            doublings += allowed == 2;
    }
    rc_accumulator_double(product, doublings);
    return rc_accumulator_value(product);
}

static void charge(const rc_valuation *valuation, uint32_t node, uint64_t per_word, rc_ticks *ticks) {
    ticks->spent += TICKS_PER_NODE + per_word * valuation->circuit->nodes.items[node].word_count;
}

/* Visits the nodes from the root down. */
static void gather(rc_valuation *valuation, rc_ticks *ticks) {
    if (valuation->cursor == 0) {
        valuation->phase = RC_VALUATION_READY;
        return;
    }
    uint32_t node = (uint32_t)--valuation->cursor;
    ticks->spent++;
    if (!rc_bit(valuation->reached, node))
        return;
    rc_circuit_mark_children(valuation->circuit, node, valuation->reached);
    valuation->places[node] = valuation->values.size;
    rc_resize(valuation->pool, valuation->values, valuation->values.size + slot_size(valuation, node));
    charge(valuation, node, 0, ticks);
}

static void index_node(rc_valuation *valuation, uint32_t node) {
    size_t first_variable = (size_t)valuation->root + 1;
    for (rc_list words = rc_circuit_words(valuation->circuit, node); words.begin < words.end;) {
        rc_branch branch = rc_branch_at(words.begin);
        for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++)
            rc_lists_put(&valuation->users, first_variable + rc_lit_variable(*literal), node);
        for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++)
            rc_lists_put(&valuation->users, first_variable + *variable, node);
        for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
            rc_lists_put(&valuation->users, *child, node);
        words.begin = branch.children.end;
    }
}

static void index_users(rc_valuation *valuation, rc_ticks *ticks) {
    if (valuation->cursor <= valuation->root) {
        uint32_t node = (uint32_t)valuation->cursor++;
        if (rc_bit(valuation->reached, node)) {
            index_node(valuation, node);
            charge(valuation, node, 1, ticks);
        }
    } else if (valuation->users.arranged)
        valuation->phase = RC_VALUATION_READY;
    else {
        rc_lists_arrange(valuation->pool, &valuation->users);
        valuation->cursor = 0;
    }
}

static void make_users_stale(rc_valuation *valuation, size_t span, rc_ticks *ticks) {
    rc_list users = rc_lists_get(&valuation->users, span);
    for (const uint32_t *user = users.begin; user < users.end; user++)
        rc_bit_set(valuation->stale, *user);
    ticks->spent += rc_list_size(users);
}

static void evaluate_node(rc_valuation *valuation, uint32_t node, rc_ticks *ticks) {
    rc_accumulator_set_small(&valuation->sum, 0);
    for (rc_list words = rc_circuit_words(valuation->circuit, node); words.begin < words.end;) {
        rc_branch branch = rc_branch_at(words.begin);
        rc_accumulator_add(&valuation->sum, rc_valuation_branch(valuation, branch));
        words.begin = branch.children.end;
    }
    charge(valuation, node, valuation->rounded ? 10 : 2, ticks);
    if (rc_value_same(rc_valuation_value(valuation, node), rc_accumulator_value(&valuation->sum)))
        return;
    assert(RC_SLOT_HEAD + mpz_size(valuation->sum.digits) <= slot_size(valuation, node));
    rc_value_store(valuation->values.items + valuation->places[node], rc_accumulator_value(&valuation->sum));
    if (valuation->users.arranged)
        make_users_stale(valuation, node, ticks);
}

/* Takes the lowest stale node; the cursor counts words of the set. */
static void evaluate_next(rc_valuation *valuation, rc_ticks *ticks) {
    size_t words = rc_words_for((size_t)valuation->root + 1);
    while (valuation->cursor < words && valuation->stale[valuation->cursor] == 0)
        valuation->cursor++;
    if (valuation->cursor == words) {
        valuation->phase = RC_VALUATION_READY;
        return;
    }
    uint32_t node = rc_lowest_bit(valuation->cursor, valuation->stale[valuation->cursor]);
    rc_bit_clear(valuation->stale, node);
    evaluate_node(valuation, node, ticks);
}

/* The index costs about two passes, so it is made only for a valuation that has had two. */
static void start_pass(rc_valuation *valuation, rc_ticks *ticks) {
    size_t nodes = (size_t)valuation->root + 1;
    valuation->cursor = 0;
    if (valuation->passes == 2 && !valuation->users.arranged && valuation->circuit->words.size < UINT32_MAX) {
        rc_lists_start(valuation->pool, &valuation->users, nodes + valuation->covered);
        valuation->phase = RC_VALUATION_INDEXING;
        return;
    }
    if (valuation->users.arranged)
        for (size_t i = 0; i < valuation->changed.size; i++)
            make_users_stale(valuation, nodes + valuation->changed.items[i], ticks);
    else
        for (size_t i = 0; i < rc_words_for(nodes); i++)
            valuation->stale[i] = valuation->reached[i];
    valuation->changed.size = 0;
    valuation->passes += valuation->passes < 2;
    valuation->phase = RC_VALUATION_EVALUATING;
}

/* Changes that come during a pass wait for the next, which then mends all that they reach. */
bool rc_valuation_evaluate(rc_valuation *valuation, rc_ticks *ticks) {
    static void (*const steps[])(rc_valuation *, rc_ticks *) = {[RC_VALUATION_GATHERING] = gather,
                                                                [RC_VALUATION_INDEXING] = index_users,
                                                                [RC_VALUATION_EVALUATING] = evaluate_next,
                                                                [RC_VALUATION_READY] = start_pass};
    while (valuation->phase != RC_VALUATION_READY || valuation->changed.size > 0 || valuation->passes == 0) {
        if (rc_ticks_over(ticks))
            return false;
        steps[valuation->phase](valuation, ticks);
    }
    return true;
}
