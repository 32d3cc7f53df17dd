#include "count/exact/circuit/view.h"

enum { TICKS_PER_NODE = 30 };

rc_view *rc_view_new(rc_pool *parent, const rc_circuit *circuit, const rc_catalog *catalog, uint32_t root,
                     uint32_t covered, bool rounded) {
    rc_pool *pool = rc_pool_new(parent);
    size_t nodes = (size_t)root + 1;
    rc_view *view = rc_new(pool, rc_view, 1);
    *view = (rc_view){.pool = pool,
                      .circuit = circuit,
                      .catalog = catalog,
                      .root = root,
                      .covered = covered,
                      .rounded = rounded,
                      .weights_version = UINT64_MAX,
                      .cursor = nodes,
                      .reached = rc_new(pool, uint64_t, rc_words_for(nodes)),
                      .stale = rc_new(pool, uint64_t, rc_words_for(nodes)),
                      .places = rc_new(pool, size_t, nodes),
                      .product = rc_tally_new(pool, rounded),
                      .sum = rc_tally_new(pool, rounded),
                      .either = rc_tally_new(pool, rounded)};
    rc_bit_set(view->reached, root);
    return view;
}

/* Conditions only take solutions away, so the plain count's size is enough. */
size_t rc_view_slot_size(const rc_view *view, uint32_t node) {
    return view->rounded ? RC_ROUNDED_SLOT : RC_SLOT_HEAD + rc_circuit_count(view->circuit, node).size;
}

static void note_change(rc_view *view, uint32_t variable) {
    if (variable < view->covered)
        rc_push(view->pool, view->changed, variable);
}

static void read_weights(rc_view *view, const rc_formula *formula, uint32_t variable) {
    rc_literal_weights *weights = &view->weights.items[variable];
    int32_t name = view->catalog->numbering.variables.items[variable];
    bool was_given = weights->given;
    bool same = true;
    mpq_srcptr given[2] = {rc_formula_weight(formula, name), rc_formula_weight(formula, -name)};
    weights->given = given[0] || given[1];
    for (size_t i = 0; i < 2 && weights->given; i++) {
        if (given[i])
            rc_tally_set_fraction(&view->either, given[i]);
        else
            rc_tally_set_small(&view->either, 1);
        same &= rc_amount_same(rc_amount_at(weights->slots[i]), rc_tally_amount(&view->either));
        rc_amount_store(weights->slots[i], rc_tally_amount(&view->either));
    }
    if (!same || was_given != weights->given)
        note_change(view, variable);
}

static void aim_weights(rc_view *view, const rc_formula *formula, rc_pace *pace) {
    uint32_t variables = rc_catalog_variables(view->catalog);
    uint64_t version = rc_formula_weights_version(formula);
    rc_resize(view->pool, view->weights, variables);
    /* The later variables can join the projection without the root noticing. */
    for (uint32_t i = version == view->weights_version ? view->covered : 0; i < variables; i++) {
        if (view->catalog->projected.items[i])
            read_weights(view, formula, i);
        pace->ticks += TICKS_PER_NODE;
    }
    view->weights_version = version;
}

void rc_view_aim(rc_view *view, const rc_formula *formula, const bool *holds, rc_pace *pace) {
    uint32_t variables = rc_catalog_variables(view->catalog);
    rc_resize(view->pool, view->banned, 2 * (size_t)variables);
    for (rc_lit literal = 0; literal < view->banned.size; literal++) {
        if (view->banned.items[literal] == holds[rc_lit_not(literal)])
            continue;
        view->banned.items[literal] ^= true;
        note_change(view, rc_lit_variable(literal));
    }
    if (view->rounded)
        aim_weights(view, formula, pace);
    rc_refill(view->pool, view->top, RC_BRANCH_HEAD);
    for (uint32_t i = view->covered; i < variables; i++)
        if (view->catalog->projected.items[i])
            rc_push(view->pool, view->top, i);
    view->top.items[RC_BRANCH_FREE] = (uint32_t)view->top.size - RC_BRANCH_HEAD;
    view->top.items[RC_BRANCH_CHILDREN] = 1;
    rc_push(view->pool, view->top, view->root);
}

static bool has_weights(const rc_view *view, uint32_t variable) {
    return view->rounded && view->weights.items[variable].given;
}

rc_amount rc_view_weight(const rc_view *view, rc_lit literal) {
    static const mp_limb_t one = 1;
    uint32_t variable = rc_lit_variable(literal);
    if (view->banned.items[literal] || !has_weights(view, variable))
        return (rc_amount){&one, !view->banned.items[literal], 0};
    return rc_amount_at(view->weights.items[variable].slots[rc_lit_negated(literal)]);
}

rc_amount rc_view_either(rc_view *view, uint32_t variable) {
    rc_tally_set(&view->either, rc_view_weight(view, rc_lit_of(variable, false)));
    rc_tally_add(&view->either, rc_view_weight(view, rc_lit_of(variable, true)));
    return rc_tally_amount(&view->either);
}

rc_amount rc_view_branch(rc_view *view, rc_branch branch) {
    rc_tally *product = &view->product;
    const bool *banned = view->banned.items;
    rc_tally_set_small(product, 1);
    for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++) {
        if (banned[*literal])
            return rc_view_weight(view, *literal);
        if (has_weights(view, rc_lit_variable(*literal)))
            rc_tally_multiply(product, rc_view_weight(view, *literal));
    }
    for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
        rc_tally_multiply(product, rc_view_value(view, *child));
    uint64_t doublings = 0;
    for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++) {
        int allowed = 2 - banned[rc_lit_of(*variable, false)] - banned[rc_lit_of(*variable, true)];
        if (allowed == 0 || has_weights(view, *variable))
            rc_tally_multiply(product, rc_view_either(view, *variable));
        else
            doublings += allowed == 2;
    }
    rc_tally_double(product, doublings);
    return rc_tally_amount(product);
}

static void charge(const rc_view *view, uint32_t node, uint64_t per_word, rc_pace *pace) {
    pace->ticks += TICKS_PER_NODE + per_word * view->circuit->nodes.items[node].word_count;
}

/* Visits the nodes from the root down. */
static void gather(rc_view *view, rc_pace *pace) {
    if (view->cursor == 0) {
        view->phase = RC_VIEW_READY;
        return;
    }
    uint32_t node = (uint32_t)--view->cursor;
    pace->ticks++;
    if (!rc_bit(view->reached, node))
        return;
    rc_circuit_mark_children(view->circuit, node, view->reached);
    view->places[node] = view->values.size;
    rc_resize(view->pool, view->values, view->values.size + rc_view_slot_size(view, node));
    charge(view, node, 0, pace);
}

static void index_node(rc_view *view, uint32_t node) {
    size_t first_variable = (size_t)view->root + 1;
    for (rc_row words = rc_circuit_words(view->circuit, node); words.begin < words.end;) {
        rc_branch branch = rc_branch_at(words.begin);
        for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++)
            rc_table_put(&view->users, first_variable + rc_lit_variable(*literal), node);
        for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++)
            rc_table_put(&view->users, first_variable + *variable, node);
        for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
            rc_table_put(&view->users, *child, node);
        words.begin = branch.children.end;
    }
}

static void index_users(rc_view *view, rc_pace *pace) {
    if (view->cursor <= view->root) {
        uint32_t node = (uint32_t)view->cursor++;
        if (rc_bit(view->reached, node)) {
            index_node(view, node);
            charge(view, node, 1, pace);
        }
    } else if (view->users.arranged)
        view->phase = RC_VIEW_READY;
    else {
        rc_table_arrange(view->pool, &view->users);
        view->cursor = 0;
    }
}

static void make_users_stale(rc_view *view, size_t row, rc_pace *pace) {
    rc_row users = rc_table_row(&view->users, row);
    for (const uint32_t *user = users.begin; user < users.end; user++)
        rc_bit_set(view->stale, *user);
    pace->ticks += rc_row_size(users);
}

static void evaluate_node(rc_view *view, uint32_t node, rc_pace *pace) {
    rc_tally_set_small(&view->sum, 0);
    for (rc_row words = rc_circuit_words(view->circuit, node); words.begin < words.end;) {
        rc_branch branch = rc_branch_at(words.begin);
        rc_tally_add(&view->sum, rc_view_branch(view, branch));
        words.begin = branch.children.end;
    }
    charge(view, node, view->rounded ? 10 : 2, pace);
    if (rc_amount_same(rc_view_value(view, node), rc_tally_amount(&view->sum)))
        return;
    rc_amount_store(view->values.items + view->places[node], rc_tally_amount(&view->sum));
    if (view->users.arranged)
        make_users_stale(view, node, pace);
}

/* Takes the lowest stale node; the cursor counts words of the set. */
static void evaluate_next(rc_view *view, rc_pace *pace) {
    size_t words = rc_words_for((size_t)view->root + 1);
    while (view->cursor < words && view->stale[view->cursor] == 0)
        view->cursor++;
    if (view->cursor == words) {
        view->phase = RC_VIEW_READY;
        return;
    }
    uint32_t node = rc_lowest_bit(view->cursor, view->stale[view->cursor]);
    rc_bit_clear(view->stale, node);
    evaluate_node(view, node, pace);
}

/* The index costs about two passes, so it is made only for a view that has had two. */
static void start_pass(rc_view *view, rc_pace *pace) {
    size_t nodes = (size_t)view->root + 1;
    view->cursor = 0;
    if (view->passes == 2 && !view->users.arranged && view->circuit->words.size < UINT32_MAX) {
        rc_table_start(view->pool, &view->users, nodes + view->covered);
        view->phase = RC_VIEW_INDEXING;
        return;
    }
    if (view->users.arranged)
        for (size_t i = 0; i < view->changed.size; i++)
            make_users_stale(view, nodes + view->changed.items[i], pace);
    else
        for (size_t i = 0; i < rc_words_for(nodes); i++)
            view->stale[i] = view->reached[i];
    view->changed.size = 0;
    view->passes += view->passes < 2;
    view->phase = RC_VIEW_EVALUATING;
}

/* Changes that come during a pass wait for the next, which then mends all that they reach. */
bool rc_view_evaluate(rc_view *view, rc_pace *pace) {
    static void (*const steps[])(rc_view *, rc_pace *) = {[RC_VIEW_GATHERING] = gather,
                                                          [RC_VIEW_INDEXING] = index_users,
                                                          [RC_VIEW_EVALUATING] = evaluate_next,
                                                          [RC_VIEW_READY] = start_pass};
    while (view->phase != RC_VIEW_READY || view->changed.size > 0 || view->passes == 0) {
        if (rc_pace_over(pace))
            return false;
        steps[view->phase](view, pace);
    }
    return true;
}
