#include "prepare/netlist/target.h"

/* Each pass may shorten an OR, and more than a few rarely do. */
enum { MOST_PASSES = 3 };

static bool is_or(const rc_netlist *netlist, rc_signal signal) {
    return rc_lit_negated(signal) && rc_netlist_is_gate(netlist, signal);
}

/* Marks the signals of `held` from `first` on, and drops repeats. With `split` it appends their operands. */
static void hold(rc_netlist *netlist, rc_pool *pool, rc_u32s *held, size_t first, bool split) {
    size_t kept = first;
    for (size_t i = first; i < held->size; i++) {
        rc_signal signal = held->items[i];
        if (rc_bit(netlist->marks.items, signal))
            continue;
        rc_bit_set(netlist->marks.items, signal);
        held->items[kept++] = signal;
        if (split && !rc_lit_negated(signal) && rc_netlist_is_gate(netlist, signal)) {
            rc_push(pool, *held, rc_netlist_at(netlist, signal).left);
            rc_push(pool, *held, rc_netlist_at(netlist, signal).right);
        }
    }
    held->size = kept;
}

/* Whether it follows from marked operands, which are older, so that nothing follows from itself. */
static bool is_implied(const rc_netlist *netlist, rc_signal signal) {
    rc_netlist_node node = rc_netlist_at(netlist, signal);
    const uint64_t *marks = netlist->marks.items;
    if (node.left == RC_NONE)
        return signal == RC_SIGNAL_TRUE;
    if (rc_lit_negated(signal))
        return rc_bit(marks, rc_lit_not(node.left)) || rc_bit(marks, rc_lit_not(node.right));
    return rc_bit(marks, node.left) && rc_bit(marks, node.right);
}

static void shorten_ors(const rc_netlist *netlist, rc_pool *pool, rc_u32s *held) {
    for (size_t i = 0, size = held->size; i < size; i++) {
        if (!is_or(netlist, held->items[i]) || is_implied(netlist, held->items[i]))
            continue;
        rc_netlist_node node = rc_netlist_at(netlist, held->items[i]);
        if (rc_bit(netlist->marks.items, node.left))
            rc_push(pool, *held, rc_lit_not(node.right));
        else if (rc_bit(netlist->marks.items, node.right))
            rc_push(pool, *held, rc_lit_not(node.left));
    }
}

void rc_conjuncts_simplify(rc_netlist *netlist, rc_pool *pool, rc_u32s *signals, bool split) {
    size_t words = rc_words_for(2 * netlist->nodes.size);
    rc_resize(netlist->pool, netlist->marks, RC_MAX(netlist->marks.size, words));
    rc_u32s held = {0};
    rc_push(pool, held, RC_SIGNAL_TRUE);
    rc_append(pool, held, signals->items, signals->size);
    for (size_t pass = 0, first = 0; first < held.size; pass++) {
        hold(netlist, pool, &held, first, split);
        first = held.size;
        if (pass < MOST_PASSES)
            shorten_ors(netlist, pool, &held);
    }
    bool contradictory = false;
    signals->size = 0;
    for (size_t i = 0; i < held.size; i++) {
        contradictory = contradictory || rc_bit(netlist->marks.items, rc_lit_not(held.items[i]));
        if (!is_implied(netlist, held.items[i]))
            rc_push(pool, *signals, held.items[i]);
    }
    for (size_t i = 0; i < held.size; i++)
        rc_bit_clear(netlist->marks.items, held.items[i]);
    rc_release(held);
    if (contradictory)
        rc_assign(pool, *signals, (rc_signal[]){RC_SIGNAL_FALSE}, 1);
    rc_u32s_sort(signals);
}

static uint64_t age(const rc_netlist *netlist, rc_signal signal) {
    return (uint64_t)rc_netlist_at(netlist, signal).latest << 32 | signal;
}

/* A step's own term may be an OR too, so the chain goes on through the older operand if it can. */
static void list_terms(const rc_netlist *netlist, rc_pool *pool, rc_signal signal, rc_u64s *ages) {
    ages->size = 0;
    while (is_or(netlist, signal)) {
        rc_signal a = rc_lit_not(rc_netlist_at(netlist, signal).left);
        rc_signal b = rc_lit_not(rc_netlist_at(netlist, signal).right);
        bool through_a =
            is_or(netlist, a) != is_or(netlist, b) ? is_or(netlist, a) : age(netlist, a) < age(netlist, b);
        rc_push(pool, *ages, age(netlist, through_a ? b : a));
        signal = through_a ? a : b;
    }
    rc_push(pool, *ages, age(netlist, signal));
}

static rc_i32s take_out_unread(rc_netlist *netlist, rc_pool *pool, rc_u32s *conjuncts) {
    rc_i32s unread = {0};
    rc_u32s gates = {0};
    rc_u32s cone = {0};
    for (size_t i = 0; i < conjuncts->size; i++)
        if (rc_netlist_is_gate(netlist, conjuncts->items[i]) || conjuncts->items[i] == RC_SIGNAL_FALSE)
            rc_push(pool, gates, conjuncts->items[i]);
    if (gates.size == conjuncts->size)
        return unread;
    rc_netlist_cone(netlist, rc_lits_of(&gates), (rc_cone_edge){0}, pool, &cone);
    size_t kept = 0;
    for (size_t i = 0, next = 0; i < conjuncts->size; i++) {
        rc_signal signal = conjuncts->items[i];
        while (next < cone.size && cone.items[next] < rc_lit_variable(signal))
            next++;
        if (next < cone.size && cone.items[next] == rc_lit_variable(signal))
            conjuncts->items[kept++] = signal;
        else
            rc_push(pool, unread, rc_netlist_literal(netlist, signal));
    }
    conjuncts->size = kept;
    rc_release(cone);
    return unread;
}

rc_chain rc_chain_find(rc_netlist *netlist, rc_pool *pool, rc_lits signals) {
    rc_u32s others = {0};
    rc_u64s ages = {0};
    rc_assign(pool, others, signals.items, signals.size);
    rc_conjuncts_simplify(netlist, pool, &others, false);
    rc_chain chain = {.fixed = take_out_unread(netlist, pool, &others)};
    if (others.size == 0)
        rc_push(pool, others, RC_SIGNAL_TRUE);
    size_t best = 0;
    for (size_t i = 0, longest = 0; i < others.size; i++) {
        list_terms(netlist, pool, others.items[i], &ages);
        best = ages.size >= longest ? i : best;
        longest = RC_MAX(longest, ages.size);
    }
    list_terms(netlist, pool, others.items[best], &ages);
    rc_u64s_sort(ages.items, ages.size);
    others.items[best] = RC_SIGNAL_TRUE;
    chain.context = rc_netlist_all(netlist, &others);
    for (size_t i = 0; i < ages.size; i++)
        rc_push(pool, chain.terms, (rc_signal)ages.items[i]);
    return chain;
}
