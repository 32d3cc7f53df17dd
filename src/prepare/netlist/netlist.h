/* An and-inverter graph with structural hashing (Kuehlmann, Paruthi, Krohm and Ganai, IEEE TCAD 2002).
 *
 * A signal is a literal over nodes, and stands for one function of the user's variables for as long as the
 * netlist lives. So whatever is found out about a signal holds after every edit, and needs no ids. */
#ifndef RC_PREPARE_NETLIST_NETLIST_H
#define RC_PREPARE_NETLIST_NETLIST_H

#include "base/bits.h"
#include "base/hash_table.h"
#include "base/renumber.h"
#include "sat/cnf.h"

typedef rc_lit rc_signal;

enum { RC_SIGNAL_FALSE, RC_SIGNAL_TRUE };

/* A gate comes after its operands. Node 0 is the constant. */
typedef struct rc_netlist_node {
    rc_signal left, right; /* RC_NONE unless it is a gate */
    int32_t latest;        /* the highest variable that it reads; for an input, its own */
} rc_netlist_node;

typedef struct rc_netlist {
    rc_pool *pool;
    RC_VECTOR(rc_netlist_node) nodes;
    rc_hash_table gates;
    rc_renumbering inputs;
    rc_u32s input_nodes;        /* by their index in `inputs` */
    RC_VECTOR(uint8_t) readers; /* by node: the gates that read it, up to 2 */
    rc_bitset marks;            /* empty between calls */
} rc_netlist;

rc_netlist *rc_netlist_new(rc_pool *pool);

rc_signal rc_netlist_input(rc_netlist *netlist, int32_t variable);
rc_signal rc_netlist_and(rc_netlist *netlist, rc_signal a, rc_signal b);

/* Sorts the signals, oldest first, so that lists that begin alike share their gates. */
rc_signal rc_netlist_all(rc_netlist *netlist, rc_u32s *signals);

static inline rc_netlist_node rc_netlist_at(const rc_netlist *netlist, rc_signal signal) {
    return netlist->nodes.items[rc_lit_variable(signal)];
}

static inline bool rc_netlist_is_gate(const rc_netlist *netlist, rc_signal signal) {
    return rc_netlist_at(netlist, signal).left != RC_NONE;
}

/* The user's literal that the signal of an input stands for. */
static inline int32_t rc_netlist_literal(const rc_netlist *netlist, rc_signal signal) {
    return rc_netlist_at(netlist, signal).latest * (rc_lit_negated(signal) ? -1 : 1);
}

/* Where a cone ends. Zeroed, it goes back to the inputs. */
typedef struct rc_cone_edge {
    const rc_bitset *known; /* nodes to leave out, with all that only they read; or NULL */
    int32_t cut;            /* a gate that reads no later variable is listed, but not its operands */
} rc_cone_edge;

/* Replaces `nodes` by those that the signals read, with their own, by rising number. */
void rc_netlist_cone(rc_netlist *netlist, rc_lits signals, rc_cone_edge edge, rc_pool *pool, rc_u32s *nodes);

#endif
