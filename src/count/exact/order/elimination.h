/* A tree decomposition by greedy elimination: take the vertex whose neighbours lack the fewest edges among
 * them, add those edges, and go on. The vertex and those neighbours are one bag. This is the min-fill rule
 * (Bodlaender and Koster, 2010); any order gives a right decomposition, and a narrow one a quick search. */
#ifndef RC_COUNT_EXACT_ORDER_ELIMINATION_H
#define RC_COUNT_EXACT_ORDER_ELIMINATION_H

#include "base/heap.h"
#include "base/random.h"
#include "base/slab.h"
#include "base/ticks.h"
#include "sat/cnf.h"

typedef struct rc_vertex {
    uint32_t *neighbours; /* they stay as they were when it was eliminated */
    uint32_t degree, capacity;
    uint32_t position; /* in the order, or RC_NONE */
    uint64_t mark;
    int64_t triangles; /* edges among its neighbours */
    double noise;
    bool touched; /* its key is out of date */
} rc_vertex;

typedef struct rc_elimination {
    rc_pool *pool;
    const rc_cnf *cliques;
    rc_lists occurrences;
    uint32_t count;
    rc_vertex *vertices;

    rc_heap queue;
    rc_slab slab;
    uint64_t mark;
    uint32_t linked, scored; /* vertices that are through each step of the set-up */
    uint32_t victim, joined; /* the vertex being eliminated, and how many of its neighbours are done */
    rc_u32s touched;
    rc_u32s order;
    uint32_t width;
    double cost; /* log2 of the sum over the bags of 2 to their size */
} rc_elimination;

/* Each clause of `cliques` joins its variables, which are below `count`. A seed of 0 breaks ties plainly. It
 * lives in a pool of its own, below `parent`. */
rc_elimination *rc_elimination_new(rc_pool *parent, const rc_cnf *cliques, uint32_t count, uint64_t seed);

/* Returns whether it has finished. Vertices that are left when the bags grow hopelessly large get no
 * position. */
bool rc_elimination_run(rc_elimination *elimination, rc_ticks *ticks);

/* Counts a bag of so many vertices into the width and the cost. */
void rc_elimination_add_bag(rc_elimination *elimination, uint32_t size);

/* The first to be eliminated of a vertex's last neighbours; `count` if none of them was; RC_NONE if it had
 * none. */
uint32_t rc_elimination_parent(const rc_elimination *elimination, uint32_t number);

/* Gives each vertex its depth: how many bags lie between it and the middle of its tree. Returns the largest.
 */
uint32_t rc_elimination_depths(const rc_elimination *elimination, const rc_tuning *tuning, uint32_t *depths);

#endif
