/* What the engines report of their work. One table drives `stats` and the log of `verbosity=2`. */
#ifndef RC_COUNT_STATISTICS_H
#define RC_COUNT_STATISTICS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum rc_phase {
    RC_PHASE_NONE,
    RC_PHASE_REDUCE,
    RC_PHASE_SUPPORT,
    RC_PHASE_HASH,
    RC_PHASE_PREPROCESS,
    RC_PHASE_SIMPLIFY,
    RC_PHASE_GATES,
    RC_PHASE_DECOMPOSE,
    RC_PHASE_SEARCH,
    RC_PHASE_UNROLL,
    RC_PHASE_SIMULATE,
    RC_PHASE_IMPORTANCE,
    RC_PHASE_PORTFOLIO,
    RC_PHASES
} rc_phase;

/* Name, phase, and whether it adds up over queries. One that does not describes the formula or the search as
 * it was when that phase last ran, and is 0 before. */
#define RC_STATISTICS(X) \
    X(sat_calls, NONE, true) \
    X(reused, NONE, true) /* points found by earlier queries that an answer counts */ \
    X(trials, NONE, true) /* rounds or STAC trials */ \
    X(fixed_or_equivalent, REDUCE, false) \
    X(eliminated, REDUCE, false) \
    X(reduced_clauses, REDUCE, false) \
    X(support, SUPPORT, false) \
    X(definability_calls, SUPPORT, true) \
    X(round, HASH, false) \
    X(rounds, HASH, false) \
    X(level, HASH, false) \
    X(points, HASH, false) \
    X(variables_before, PREPROCESS, false) \
    X(variables_after, PREPROCESS, false) \
    X(uncounted, PREPROCESS, false) \
    X(branchable, PREPROCESS, false) \
    X(backbone, SIMPLIFY, false) \
    X(literals_before, SIMPLIFY, false) \
    X(literals_after, SIMPLIFY, false) \
    X(gates, GATES, false) \
    X(defined, GATES, false) \
    X(width, DECOMPOSE, false) \
    X(decompositions, DECOMPOSE, true) \
    X(decisions, SEARCH, true) \
    X(cache_hits, SEARCH, true) \
    X(lent_branches, SEARCH, true) \
    X(borrowed_branches, SEARCH, true) \
    X(circuit_nodes, SEARCH, false) \
    X(steps, UNROLL, false) \
    X(refuted_steps, UNROLL, false) \
    X(counted_parts, UNROLL, false) \
    X(inputs, SIMULATE, false) \
    X(instructions, SIMULATE, false) \
    X(simulated, SIMULATE, true) \
    X(hits, SIMULATE, false) \
    X(bucket_width, IMPORTANCE, false) \
    X(drawn, IMPORTANCE, true) \
    X(accepted, IMPORTANCE, false) \
    X(exact_ticks, PORTFOLIO, true) \
    X(hash_ticks, PORTFOLIO, true) \
    X(simulate_ticks, PORTFOLIO, true) \
    X(netlist_ticks, PORTFOLIO, true) \
    X(solve_ticks, PORTFOLIO, true)

typedef struct rc_statistics {
#define RC_STATISTIC_MEMBER(name, phase, sums) uint64_t name;
    RC_STATISTICS(RC_STATISTIC_MEMBER)
#undef RC_STATISTIC_MEMBER
} rc_statistics;

/* The ticks of all engines that count. */
static inline uint64_t rc_statistics_ticks(const rc_statistics *statistics) {
    return statistics->exact_ticks + statistics->hash_ticks + statistics->simulate_ticks +
           statistics->netlist_ticks;
}

static inline void rc_statistics_clear_sums(rc_statistics *statistics) {
#define RC_STATISTIC_CLEAR(name, phase, sums) statistics->name = (sums) ? 0 : statistics->name;
    RC_STATISTICS(RC_STATISTIC_CLEAR)
}

/* The latest figures of a phase are replaced together, if it has any that is not 0. */
static inline void rc_statistics_add(rc_statistics *total, const rc_statistics *more) {
    bool ran[RC_PHASES] = {false};
#define RC_STATISTIC_RAN(name, phase, sums) ran[RC_PHASE_##phase] |= !(sums) && more->name > 0;
    RC_STATISTICS(RC_STATISTIC_RAN)
#define RC_STATISTIC_ADD(name, phase, sums) \
    total->name = ((sums) || !ran[RC_PHASE_##phase] ? total->name : 0) + more->name;
    RC_STATISTICS(RC_STATISTIC_ADD)
}

#endif
