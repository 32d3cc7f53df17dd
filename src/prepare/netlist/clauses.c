#include "prepare/netlist/clauses.h"

#include <assert.h>

typedef struct mapper {
    const rc_netlist *netlist;
    rc_cone_edge edge;
    rc_pool *pool;
    rc_cnf *clauses;
    uint32_t lowest;
    uint8_t *readers; /* by node from `lowest` on: in the cone, up to 2; 0 once it is part of another gate */
    rc_u32s leaves;
} mapper;

static void add_reader(mapper *map, rc_signal signal, uint8_t more) {
    uint32_t node = rc_lit_variable(signal);
    if (node >= map->lowest && !(map->edge.known && rc_bitset_has(map->edge.known, node)))
        map->readers[node - map->lowest] = (uint8_t)RC_MIN(map->readers[node - map->lowest] + more, 2);
}

static bool is_defined(const mapper *map, rc_netlist_node node) {
    return node.left != RC_NONE && node.latest > map->edge.cut;
}

/* A solver that grows would have to define a gate again if a later cone reads it. */
static bool is_private(const mapper *map, rc_signal signal) {
    uint32_t node = rc_lit_variable(signal);
    return node >= map->lowest && map->readers[node - map->lowest] == 1 &&
           is_defined(map, map->netlist->nodes.items[node]) &&
           (!map->edge.known || map->netlist->readers.items[node] == 1);
}

static rc_netlist_node swallow(mapper *map, rc_signal signal) {
    map->readers[rc_lit_variable(signal) - map->lowest] = 0;
    return rc_netlist_at(map->netlist, signal);
}

static void define_case(mapper *map, rc_signal output, rc_signal condition, rc_signal value) {
    rc_cnf_add(map->pool, map->clauses, (rc_lit[]){rc_lit_not(condition), rc_lit_not(value), output}, 3);
    rc_cnf_add(map->pool, map->clauses, (rc_lit[]){rc_lit_not(condition), value, rc_lit_not(output)}, 3);
}

/* The negated gate is (s AND t) OR (NOT s AND e). */
static bool define_choice(mapper *map, rc_signal gate, rc_netlist_node node) {
    if (!rc_lit_negated(node.left) || !rc_lit_negated(node.right) || !is_private(map, node.left) ||
        !is_private(map, node.right))
        return false;
    rc_netlist_node a = rc_netlist_at(map->netlist, node.left);
    rc_netlist_node b = rc_netlist_at(map->netlist, node.right);
    rc_signal condition = a.left == rc_lit_not(b.left) || a.left == rc_lit_not(b.right) ? a.left : a.right;
    if (condition != rc_lit_not(b.left) && condition != rc_lit_not(b.right))
        return false;
    swallow(map, node.left);
    swallow(map, node.right);
    define_case(map, rc_lit_not(gate), condition, a.left ^ a.right ^ condition);
    define_case(map, rc_lit_not(gate), rc_lit_not(condition), b.left ^ b.right ^ rc_lit_not(condition));
    return true;
}

static bool looks_like_a_choice(const mapper *map, rc_netlist_node node) {
    if (!rc_lit_negated(node.left) || !rc_lit_negated(node.right))
        return false;
    rc_netlist_node a = rc_netlist_at(map->netlist, node.left);
    rc_netlist_node b = rc_netlist_at(map->netlist, node.right);
    return (a.left ^ b.left) == 1 || (a.left ^ b.right) == 1 || (a.right ^ b.left) == 1 ||
           (a.right ^ b.right) == 1;
}

static void define_conjunction(mapper *map, rc_signal gate, rc_netlist_node node) {
    rc_u32s *leaves = &map->leaves;
    rc_assign(map->pool, *leaves, ((rc_signal[]){node.left, node.right}), 2);
    for (size_t i = 0; i < leaves->size;) {
        rc_signal leaf = leaves->items[i];
        if (rc_lit_negated(leaf) || !is_private(map, leaf) ||
            looks_like_a_choice(map, rc_netlist_at(map->netlist, leaf))) {
            i++;
            continue;
        }
        rc_netlist_node inner = swallow(map, leaf);
        leaves->items[i] = inner.left;
        rc_push(map->pool, *leaves, inner.right);
    }
    if (leaves->size > 2)
        rc_u32s_sort(leaves);
    bool contradictory = false;
    for (size_t i = 0; i < leaves->size; i++) {
        contradictory = contradictory || (i > 0 && leaves->items[i] == leaves->items[i - 1]);
        rc_cnf_add(map->pool, map->clauses, (rc_lit[]){leaves->items[i], rc_lit_not(gate)}, 2);
        leaves->items[i] = rc_lit_not(leaves->items[i]);
    }
    rc_push(map->pool, *leaves, gate);
    if (!contradictory)
        rc_cnf_add(map->pool, map->clauses, leaves->items, leaves->size);
}

void rc_netlist_define(rc_netlist *netlist, rc_lits signals, rc_cone_edge edge, rc_pool *pool, rc_u32s *nodes,
                       rc_cnf *clauses) {
    rc_netlist_cone(netlist, signals, edge, pool, nodes);
    if (nodes->size == 0)
        return;
    mapper map = {netlist,
                  edge,
                  pool,
                  clauses,
                  nodes->items[0],
                  .readers = rc_new(pool, uint8_t, rc_last(*nodes) - nodes->items[0] + 1)};
    for (size_t i = 0; i < signals.size; i++)
        add_reader(&map, signals.items[i], 2);
    for (size_t i = 0; i < nodes->size; i++) {
        rc_netlist_node node = netlist->nodes.items[nodes->items[i]];
        if (!is_defined(&map, node))
            continue;
        add_reader(&map, node.left, 1);
        add_reader(&map, node.right, 1);
    }
    for (size_t i = nodes->size; i-- > 0;) {
        rc_signal gate = rc_lit_of(nodes->items[i], false);
        rc_netlist_node node = rc_netlist_at(netlist, gate);
        if (gate == RC_SIGNAL_FALSE)
            rc_cnf_add(pool, clauses, (rc_lit[]){RC_SIGNAL_TRUE}, 1);
        else if (map.readers[nodes->items[i] - map.lowest] > 0 && is_defined(&map, node) &&
                 !define_choice(&map, gate, node))
            define_conjunction(&map, gate, node);
    }
    size_t kept = 0;
    for (size_t i = 0; i < nodes->size; i++)
        if (map.readers[nodes->items[i] - map.lowest] > 0)
            nodes->items[kept++] = nodes->items[i];
    nodes->size = kept;
    rc_release(map.leaves);
    rc_free(map.readers);
}

static uint32_t position_in(const rc_u32s *nodes, uint32_t node) {
    size_t low = 0;
    for (size_t size = nodes->size; size > 1; size -= size / 2)
        low += nodes->items[low + size / 2] <= node ? size / 2 : 0;
    assert(nodes->items[low] == node);
    return (uint32_t)low;
}

rc_cnf rc_netlist_encode(rc_netlist *netlist, rc_lits signals, int32_t cut, rc_pool *pool, rc_u32s *nodes) {
    rc_cnf cnf = {0};
    rc_netlist_define(netlist, signals, (rc_cone_edge){.cut = cut}, pool, nodes, &cnf);
    for (size_t i = 0; i < signals.size; i++)
        rc_cnf_add(pool, &cnf, &signals.items[i], 1);
    for (size_t i = 0; i < cnf.literals.size; i++) {
        rc_signal signal = cnf.literals.items[i];
        cnf.literals.items[i] =
            rc_lit_of(position_in(nodes, rc_lit_variable(signal)), rc_lit_negated(signal));
    }
    return cnf;
}
