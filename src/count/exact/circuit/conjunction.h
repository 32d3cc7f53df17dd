/* Adds a clause over projected variables to a finished circuit, without a search.
 *
 * The solutions of a node fall into two sides: those that make one of the clause's literals true, and those
 * that make none true. A node with solutions on both sides is mixed. Only mixed nodes are copied, once for
 * each side that is needed; the result is the root's satisfying side. */
#ifndef RC_COUNT_EXACT_CIRCUIT_CONJUNCTION_H
#define RC_COUNT_EXACT_CIRCUIT_CONJUNCTION_H

#include "count/exact/circuit/circuit.h"
#include "sat/cnf.h"

typedef struct rc_conjunction rc_conjunction;

/* The root accounts for every variable of the clause, and all its variables are below `variables`. The
 * conjunction lives in `pool`, and is void once the circuit's nodes are renumbered. */
rc_conjunction *rc_conjunction_new(rc_pool *pool, rc_circuit *circuit, uint32_t root, rc_lits clause,
                                   uint32_t variables);

/* Does a little of the work. Returns the new root once it is finished, and RC_NONE before. */
uint32_t rc_conjunction_step(rc_conjunction *work, rc_ticks *ticks);

#endif
