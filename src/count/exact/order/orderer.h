/* Chooses what the search prefers to branch on, from tree decompositions of the components that it has not
 * compiled yet. Each try may improve on the earlier ones. Deciding the variables of a bag cuts the formula
 * there, so those nearest the middle of the tree come first (Korhonen and Järvisalo, CP 2021). */
#ifndef RC_COUNT_EXACT_ORDER_ORDERER_H
#define RC_COUNT_EXACT_ORDER_ORDERER_H

#include "count/exact/order/annealer.h"
#include "count/exact/search/compiler.h"

typedef struct rc_orderer {
    rc_pool *pool;
    rc_cnf cliques;
    uint32_t variables, vertex_count;
    uint32_t *vertices;          /* by variable, or RC_NONE */
    rc_elimination *elimination; /* of the greedy try in hand, or NULL */
    rc_elimination *best;        /* of those tries; the annealer goes on with it */
    rc_annealer *annealer;
    uint64_t tries;
    bool banded;     /* the order of the variables' numbers is itself a narrow one */
    bool has_hidden; /* some vertex is a variable that the search may not decide */
    /* Of the best try. */
    uint32_t *depths;
    uint32_t deepest, width;
    double cost;
} rc_orderer;

/* The compiler is at its top. The orderer lives in a pool of its own, below `parent`. */
rc_orderer *rc_orderer_new(rc_pool *parent, const rc_compiler *compiler);

/* Works on a try; returns whether that is finished. */
bool rc_orderer_try(rc_orderer *orderer, rc_ticks *ticks);

/* Whether the decompositions are too wide for more tries to be of use. */
bool rc_orderer_is_hopeless(const rc_orderer *orderer, const rc_tuning *tuning);

/* Changes the ranks of the variables in its components only. */
void rc_orderer_apply(const rc_orderer *orderer, const rc_tuning *tuning, rc_ranks *ranks);

#endif
