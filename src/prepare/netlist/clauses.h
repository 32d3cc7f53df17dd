/* A cone as clauses. A gate that only one other reads gets no variable: a tree of ANDs is one wide AND, and
 * the three gates of a choice or an XOR are four clauses. That about halves the work of propagation (Eén,
 * Mishchenko and Sörensson, SAT 2007, go further). */
#ifndef RC_PREPARE_NETLIST_CLAUSES_H
#define RC_PREPARE_NETLIST_CLAUSES_H

#include "prepare/netlist/netlist.h"

/* Replaces `nodes` by those of the cone that need a variable, by rising number, and appends the clauses that
 * define them. The clauses' literals are signals. */
void rc_netlist_define(rc_netlist *netlist, rc_lits signals, rc_cone_edge edge, rc_pool *pool, rc_u32s *nodes,
                       rc_cnf *clauses);

/* A formula that also asserts the signals. Its variable i is the i-th of `nodes`. */
rc_cnf rc_netlist_encode(rc_netlist *netlist, rc_lits signals, int32_t cut, rc_pool *pool, rc_u32s *nodes);

#endif
