/* The shape of what a query asserts: a conjunction, and in it the chain "bad at step 0, or at step 1, or ..."
 * that a model checker builds. */
#ifndef RC_PREPARE_NETLIST_TARGET_H
#define RC_PREPARE_NETLIST_TARGET_H

#include "prepare/netlist/netlist.h"

/* Rewrites signals that must all hold into an equivalent sorted list. An OR that the others satisfy goes, and
 * one that they leave a single operand becomes that. With `split`, an AND becomes its operands. A
 * contradiction that shows on the way leaves RC_SIGNAL_FALSE alone. */
void rc_conjuncts_simplify(rc_netlist *netlist, rc_pool *pool, rc_u32s *signals, bool split);

/* The target is `fixed`, `context`, and one of `terms`. */
typedef struct rc_chain {
    rc_i32s fixed; /* literals of inputs that the rest does not read, such as those that switch a target on */
    rc_signal context;
    rc_u32s terms; /* at least one, by their latest variable */
} rc_chain;

/* Takes the longest chain of ORs among signals that must all hold. */
rc_chain rc_chain_find(rc_netlist *netlist, rc_pool *pool, rc_lits signals);

#endif
