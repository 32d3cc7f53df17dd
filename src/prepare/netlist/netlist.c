#include "prepare/netlist/netlist.h"

#include "base/error.h"

rc_netlist *rc_netlist_new(rc_pool *pool) {
    rc_netlist *netlist = rc_new(pool, rc_netlist, 1);
    netlist->pool = pool;
    rc_push(pool, netlist->nodes, (rc_netlist_node){RC_NONE, RC_NONE, 0});
    rc_push(pool, netlist->readers, 0);
    return netlist;
}

static uint32_t add_node(rc_netlist *netlist, rc_netlist_node node) {
    if (netlist->nodes.size >= INT32_MAX)
        rc_fail(RECOUNT_ERROR_MEMORY, "the circuit has too many gates");
    rc_push(netlist->pool, netlist->nodes, node);
    rc_push(netlist->pool, netlist->readers, 0);
    return (uint32_t)netlist->nodes.size - 1;
}

rc_signal rc_netlist_input(rc_netlist *netlist, int32_t variable) {
    uint32_t index = rc_renumbering_add(netlist->pool, &netlist->inputs, variable);
    if (index == netlist->input_nodes.size)
        rc_push(netlist->pool, netlist->input_nodes,
                add_node(netlist, (rc_netlist_node){RC_NONE, RC_NONE, variable}));
    return rc_lit_of(netlist->input_nodes.items[index], false);
}

/* The AND of two signals where the gate of the newer reads the older, if that is one of them or false
 * (Brummayer and Biere, MEMICS 2006). Otherwise RC_NONE. */
static rc_signal absorb(const rc_netlist *netlist, rc_signal older, rc_signal newer) {
    rc_netlist_node gate = rc_netlist_at(netlist, newer);
    if (gate.left == rc_lit_not(older) || gate.right == rc_lit_not(older))
        return rc_lit_negated(newer) ? older : RC_SIGNAL_FALSE;
    return !rc_lit_negated(newer) && (gate.left == older || gate.right == older) ? newer : RC_NONE;
}

static void add_reader(rc_netlist *netlist, rc_signal signal) {
    uint8_t *readers = &netlist->readers.items[rc_lit_variable(signal)];
    *readers = *readers > 0 ? 2 : 1;
}

rc_signal rc_netlist_and(rc_netlist *netlist, rc_signal a, rc_signal b) {
    rc_signal left = RC_MIN(a, b);
    rc_signal right = RC_MAX(a, b);
    if (left == RC_SIGNAL_FALSE || left == rc_lit_not(right))
        return RC_SIGNAL_FALSE;
    if (left == RC_SIGNAL_TRUE || left == right)
        return right;
    rc_signal absorbed = absorb(netlist, left, right);
    if (absorbed != RC_NONE)
        return absorbed;
    uint32_t hash = (uint32_t)rc_mix((uint64_t)left << 32 | right);
    rc_probe probe = rc_hash_probe(&netlist->gates, hash);
    bool may_exist = netlist->readers.items[rc_lit_variable(right)] > 0;
    for (uint32_t node; may_exist && (node = rc_probe_next(&probe)) != RC_NONE;)
        if (netlist->nodes.items[node].left == left && netlist->nodes.items[node].right == right)
            return rc_lit_of(node, false);
    int32_t latest = RC_MAX(rc_netlist_at(netlist, left).latest, rc_netlist_at(netlist, right).latest);
    uint32_t node = add_node(netlist, (rc_netlist_node){left, right, latest});
    rc_hash_insert(netlist->pool, &netlist->gates, hash, node);
    add_reader(netlist, left);
    add_reader(netlist, right);
    return rc_lit_of(node, false);
}

rc_signal rc_netlist_all(rc_netlist *netlist, rc_u32s *signals) {
    if (signals->size > 2)
        rc_u32s_sort(signals);
    rc_signal all = RC_SIGNAL_TRUE;
    for (size_t i = 0; i < signals->size; i++)
        all = rc_netlist_and(netlist, all, signals->items[i]);
    return all;
}

static void want(rc_netlist *netlist, rc_signal signal, const rc_bitset *known) {
    if (!known || !rc_bitset_has(known, rc_lit_variable(signal)))
        rc_bit_set(netlist->marks.items, rc_lit_variable(signal));
}

/* Operands come before their gate, so one sweep downwards finds them all. */
void rc_netlist_cone(rc_netlist *netlist, rc_lits signals, rc_cone_edge edge, rc_pool *pool, rc_u32s *nodes) {
    size_t words = rc_words_for(netlist->nodes.size);
    rc_resize(netlist->pool, netlist->marks, RC_MAX(netlist->marks.size, words));
    for (size_t i = 0; i < signals.size; i++)
        want(netlist, signals.items[i], edge.known);
    nodes->size = 0;
    for (uint64_t *marks = netlist->marks.items; words-- > 0;)
        while (marks[words] != 0) {
            uint32_t index = (uint32_t)(64 * words) + 63 - (uint32_t)__builtin_clzll(marks[words]);
            rc_netlist_node node = netlist->nodes.items[index];
            rc_bit_clear(marks, index);
            rc_push(pool, *nodes, index);
            if (node.left == RC_NONE || node.latest <= edge.cut)
                continue;
            want(netlist, node.left, edge.known);
            want(netlist, node.right, edge.known);
        }
    for (size_t low = 0, high = nodes->size; low + 1 < high; low++, high--) {
        uint32_t node = nodes->items[low];
        nodes->items[low] = nodes->items[high - 1];
        nodes->items[high - 1] = node;
    }
}
