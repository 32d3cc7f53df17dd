#include "prepare/netlist/windows.h"

#include "prepare/netlist/clauses.h"
#include "prepare/netlist/target.h"
#include "prepare/padoa.h"

#include <math.h>

/* Far more than the rounding of a weight's logarithm, and of the sum that it goes into. */
#define ROUNDING_BITS 1e-9

struct rc_windows {
    rc_pool *pool;
    rc_netlist *netlist;
    const rc_working *working;
    uint64_t calls;

    /* By solved window. A key is the cut before it, and then its conjuncts. */
    rc_cnf keys, determined;
    rc_hash_table index;
    rc_u32s key;

    /* The window that is being solved, if there is a pool. */
    rc_pool *open_pool;
    rc_u32s open_key, open_inputs;
    rc_padoa *padoa;
};

rc_windows *rc_windows_new(rc_pool *pool, rc_netlist *netlist, const rc_working *working) {
    rc_windows *windows = rc_new(pool, rc_windows, 1);
    *windows = (rc_windows){.pool = pool, .netlist = netlist, .working = working};
    return windows;
}

rc_chance_bound rc_windows_begin(rc_windows *windows, rc_pool *pool, rc_signal signal, rc_ticks *ticks) {
    rc_chance_bound bound = {0};
    rc_u32s conjuncts = {0};
    rc_push(pool, conjuncts, signal);
    rc_conjuncts_simplify(windows->netlist, pool, &conjuncts, true);
    for (size_t i = 0; i < conjuncts.size; i++)
        rc_push(pool, bound.conjuncts,
                (uint64_t)rc_netlist_at(windows->netlist, conjuncts.items[i]).latest << 32 |
                    conjuncts.items[i]);
    if (conjuncts.size > 0 && conjuncts.items[0] == RC_SIGNAL_FALSE)
        bound = (rc_chance_bound){.log2 = -INFINITY};
    rc_u64s_sort(bound.conjuncts.items, bound.conjuncts.size);
    ticks->spent += 1 + 30 * conjuncts.size;
    rc_release(conjuncts);
    return bound;
}

static uint32_t find(const rc_windows *windows) {
    rc_probe probe = rc_hash_probe(&windows->index, rc_hash_words(windows->key.items, windows->key.size));
    for (uint32_t window; (window = rc_probe_next(&probe)) != RC_NONE;) {
        rc_lits key = rc_cnf_clause(&windows->keys, window);
        if (rc_u32s_equal(&(rc_u32s){(uint32_t *)key.items, key.size, key.size}, &windows->key))
            return window;
    }
    return RC_NONE;
}

static void close_window(rc_windows *windows) {
    rc_pool_free(windows->open_pool);
    windows->open_pool = NULL;
}

/* The signals from before the cut are given: they stay in the support, and are never tried. */
static void open_window(rc_windows *windows, rc_ticks *ticks) {
    close_window(windows);
    rc_pool *pool = windows->open_pool = rc_pool_new(windows->pool);
    int32_t cut = (int32_t)windows->key.items[0];
    rc_lits conjuncts = {windows->key.items + 1, windows->key.size - 1};
    rc_u32s cone = {0};
    rc_u32s support = {0};
    rc_bitset given = {0};
    windows->open_key = windows->open_inputs = (rc_u32s){0};
    rc_assign(pool, windows->open_key, windows->key.items, windows->key.size);
    rc_cnf cnf = rc_netlist_encode(windows->netlist, conjuncts, cut, pool, &cone);
    for (uint32_t i = 0; i < cone.size; i++) {
        rc_netlist_node node = windows->netlist->nodes.items[cone.items[i]];
        if (node.latest <= cut) {
            rc_bitset_add(pool, &given, i);
        } else if (node.left == RC_NONE) {
            rc_push(pool, support, i);
            rc_push(pool, windows->open_inputs, (uint32_t)node.latest);
        }
    }
    windows->padoa = rc_padoa_new(pool, &cnf, (uint32_t)cone.size, &support, &given, ticks);
}

/* Returns the window's number, or RC_NONE if the ticks are over first. */
static uint32_t solve(rc_windows *windows, rc_ticks *ticks) {
    if (!windows->open_pool || !rc_u32s_equal(&windows->open_key, &windows->key)) {
        open_window(windows, ticks);
        rc_ticks_sync(ticks);
        if (ticks->stopped) { /* it may be half loaded */
            close_window(windows);
            return RC_NONE;
        }
    }
    bool finished = rc_padoa_run(windows->padoa, &(uint64_t){UINT64_MAX}, ticks);
    windows->calls += rc_padoa_take_calls(windows->padoa);
    if (!finished)
        return RC_NONE;
    for (size_t i = 0; i < windows->open_inputs.size; i++)
        if (rc_padoa_dropped(windows->padoa, i))
            rc_push(windows->pool, windows->determined.literals, windows->open_inputs.items[i]);
    rc_cnf_end_clause(windows->pool, &windows->determined);
    uint32_t window = (uint32_t)rc_cnf_size(&windows->keys);
    rc_cnf_add(windows->pool, &windows->keys, windows->key.items, windows->key.size);
    rc_hash_insert(windows->pool, &windows->index, rc_hash_words(windows->key.items, windows->key.size),
                   window);
    close_window(windows);
    return window;
}

/* The logarithm of the chance of an input's likelier value. One outside the projection counts as fair. */
static double likelier(const rc_working *working, int32_t variable, rc_pool *pool) {
    if (!rc_working_is_biased(working, variable))
        return -1;
    mpq_ptr chance = rc_rational_new(pool);
    rc_working_chance(working, variable, pool, chance);
    double value = mpq_get_d(chance);
    rc_free(chance);
    return fmin(log2(fmax(value, 1 - value)) + ROUNDING_BITS, 0);
}

bool rc_windows_tighten(rc_windows *windows, rc_chance_bound *bound, const rc_i32s *cuts, rc_ticks *ticks) {
    const uint64_t *conjuncts = bound->conjuncts.items;
    size_t after = 0;
    while (after < cuts->size && (uint64_t)cuts->items[after] < conjuncts[bound->next] >> 32)
        after++;
    uint64_t last = after < cuts->size ? (uint64_t)cuts->items[after] : UINT32_MAX;
    rc_assign(windows->pool, windows->key, (uint32_t[]){after > 0 ? (uint32_t)cuts->items[after - 1] : 0}, 1);
    size_t end = bound->next;
    for (; end < bound->conjuncts.size && conjuncts[end] >> 32 <= last; end++)
        rc_push(windows->pool, windows->key, (rc_signal)conjuncts[end]);
    ticks->spent += after + 2 * windows->key.size;
    uint32_t window = find(windows);
    if (window == RC_NONE && (window = solve(windows, ticks)) == RC_NONE)
        return false;
    rc_lits determined = rc_cnf_clause(&windows->determined, window);
    for (size_t i = 0; i < determined.size; i++)
        bound->log2 += likelier(windows->working, (int32_t)determined.items[i], windows->pool);
    bound->next = end;
    return true;
}

uint64_t rc_windows_take_calls(rc_windows *windows) {
    uint64_t calls = windows->calls;
    windows->calls = 0;
    return calls;
}
