/* The chance that random inputs make some signals true. Their cone alone becomes a formula, with a portfolio
 * of its own. Results are kept: signals keep their meaning through all edits, so only weights can outdate
 * one. */
#ifndef RC_SESSION_PORTFOLIO_CONE_COUNT_H
#define RC_SESSION_PORTFOLIO_CONE_COUNT_H

#include "count/query.h"
#include "prepare/netlist/netlist.h"

typedef struct rc_cone_counter rc_cone_counter;

/* An input outside the projection counts as a fair coin. */
typedef struct rc_chance {
    mpq_ptr value, lower, upper;
    bool exact;
    double done; /* as in rc_answer */
} rc_chance;

rc_cone_counter *rc_cone_counter_new(rc_pool *pool, rc_netlist *netlist);

/* Turns to a count with these settings, or resumes an equal one that was stopped. Returns its ticks. */
uint64_t rc_cone_counter_begin(rc_cone_counter *counter, const rc_query *query, rc_lits signals,
                               const rc_settings *settings);

/* Takes one turn, and adds its ticks to `*spent`. Returns whether the count is complete. */
bool rc_cone_counter_turn(rc_cone_counter *counter, uint64_t *spent);

/* What is known of the count in hand. Valid until the next call. */
const rc_chance *rc_cone_counter_chance(rc_cone_counter *counter);

#endif
