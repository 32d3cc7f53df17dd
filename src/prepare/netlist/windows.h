/* A certain upper bound on the chance that random inputs make a signal true, one step of an unrolling at a
 * time.
 *
 * Cuts divide the inputs into windows, and each conjunct of the signal belongs to that of its latest input.
 * Whatever the earlier inputs were, some of a window's inputs are determined by its others and its conjuncts,
 * and each of those must take the one right value. Padoa's method finds them, on the window's gates alone.
 * The chances of the windows multiply, and a deeper signal finds most of its windows solved. */
#ifndef RC_PREPARE_NETLIST_WINDOWS_H
#define RC_PREPARE_NETLIST_WINDOWS_H

#include "prepare/netlist/netlist.h"
#include "prepare/working.h"

typedef struct rc_windows rc_windows;

/* The bound for one signal, as far as it has been worked out. */
typedef struct rc_chance_bound {
    double log2;
    rc_u64s conjuncts; /* with their latest variable in the high half, and sorted */
    size_t next;       /* the first whose window is not yet in the bound */
} rc_chance_bound;

rc_windows *rc_windows_new(rc_pool *pool, rc_netlist *netlist, const rc_working *working);

/* A bound of 1, in `pool`. */
rc_chance_bound rc_windows_begin(rc_windows *windows, rc_pool *pool, rc_signal signal, rc_ticks *ticks);

static inline bool rc_chance_bound_is_final(const rc_chance_bound *bound) {
    return bound->next == bound->conjuncts.size;
}

/* Takes one more window into a bound that is not final. Each of `cuts`, which rise, is the last variable of
 * one. Returns false if the ticks are over first. The result depends on the signal and the cuts alone. */
bool rc_windows_tighten(rc_windows *windows, rc_chance_bound *bound, const rc_i32s *cuts, rc_ticks *ticks);

/* The SAT calls since this was last asked. */
uint64_t rc_windows_take_calls(rc_windows *windows);

#endif
