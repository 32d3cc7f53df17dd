/* Narrows a tree decomposition by simulated annealing.
 *
 * An elimination is a tree in which each vertex hangs below the first of its later neighbours. Letting a
 * vertex change places with its parent gives another such tree, and changes only one bag, so a move takes a
 * fraction of a microsecond. Kalachev, Panteleev and Yung (2021) order the contraction of tensor networks by
 * like moves. */
#ifndef RC_COUNT_EXACT_ORDER_ANNEALER_H
#define RC_COUNT_EXACT_ORDER_ANNEALER_H

#include "count/exact/order/elimination.h"

typedef struct rc_annealer rc_annealer;

/* It works on the elimination in place, and lives in its pool. Every vertex has been eliminated. */
rc_annealer *rc_annealer_new(rc_elimination *elimination, rc_ticks *ticks);

/* Heats the tree and cools it, each time for longer than the last. Returns whether that is finished; the
 * elimination then has the new tree, with its order, width and cost. */
bool rc_annealer_run(rc_annealer *annealer, rc_ticks *ticks);

#endif
