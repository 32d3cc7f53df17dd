/* Decides whether signals can be true, as a bounded model checker does (Eén and Sörensson, BMC 2003): one
 * solver for all depths, which keeps its lemmas, activities and phases. It holds only the cones that it was
 * asked about, and asserts nothing but what it has proved, so no edit takes anything from it. */
#ifndef RC_PREPARE_NETLIST_REFUTER_H
#define RC_PREPARE_NETLIST_REFUTER_H

#include "prepare/netlist/netlist.h"
#include "sat/solver.h"

typedef struct rc_refuter rc_refuter;

rc_refuter *rc_refuter_new(rc_pool *pool, rc_netlist *netlist);

/* RC_UNDECIDED if the ticks are over; the next call goes on. A verdict is remembered. */
rc_verdict rc_refuter_decide(rc_refuter *refuter, rc_signal signal, rc_ticks *ticks);

/* The SAT calls since this was last asked. */
uint64_t rc_refuter_take_calls(rc_refuter *refuter);

#endif
