/* Roots the tree of an elimination at its middle, so that the first decisions cut the formula evenly.
 *
 * Bag v is vertex v with the neighbours that it had last, and hangs below the first of them to be eliminated.
 * The vertices that were never eliminated share one bag.
 *
 * Working along a long tree takes quadratic time, as every decision splits all that is left. So if it is thin
 * enough to have several bags decided at once, its pieces are cut at their middles too. */
#include "count/exact/order/elimination.h"

#include <math.h>

typedef struct bag {
    uint32_t parent, size; /* of its subtree */
    uint32_t heaviest;     /* child */
    uint32_t depth;
    bool rooted; /* it has a depth */
    bool cut;    /* out of the tree */
} bag;

static void weigh_subtrees(const rc_elimination *elimination, bag *bags) {
    for (uint32_t i = 0; i <= elimination->count; i++)
        bags[i] = (bag){.parent = RC_NONE, .size = 1, .heaviest = RC_NONE, .cut = bags[i].cut};
    for (size_t i = 0; i < elimination->order.size; i++) {
        uint32_t number = elimination->order.items[i];
        uint32_t parent = rc_elimination_parent(elimination, number);
        if (parent == RC_NONE || bags[number].cut || bags[parent].cut)
            continue;
        bags[number].parent = parent;
        bags[parent].size += bags[number].size;
        if (bags[parent].heaviest == RC_NONE || bags[bags[parent].heaviest].size < bags[number].size)
            bags[parent].heaviest = number;
    }
}

static uint32_t middle_of(const bag *bags, uint32_t top) {
    uint32_t middle = top;
    while (bags[middle].heaviest != RC_NONE && 2 * bags[bags[middle].heaviest].size > bags[top].size)
        middle = bags[middle].heaviest;
    return middle;
}

/* Gives a depth to the vertices of a bag that have none. Returns whether there were any. */
static bool sink_bag(const rc_elimination *elimination, uint32_t number, uint32_t depth, uint32_t *depths) {
    const rc_vertex *vertex = &elimination->vertices[number];
    bool brings = false;
    for (uint32_t i = 0; i <= vertex->degree; i++) {
        uint32_t member = i < vertex->degree ? vertex->neighbours[i] : number;
        brings |= depths[member] == RC_NONE;
        depths[member] = RC_MIN(depths[member], depth);
    }
    return brings;
}

/* Walks from the middle up to the old root. A bag on the way is one deeper if it brings a new vertex. */
static void turn_upwards(const rc_elimination *elimination, bag *bags, uint32_t top, uint32_t *depths) {
    uint32_t depth = 0;
    for (uint32_t at = middle_of(bags, top); at != RC_NONE; at = bags[at].parent) {
        depth += sink_bag(elimination, at, depth, depths);
        bags[at].depth = depth - 1;
        bags[at].rooted = true;
    }
}

/* Every vertex was eliminated. Returns the largest depth. */
static uint32_t halve_repeatedly(const rc_elimination *elimination, bag *bags, uint32_t *depths) {
    for (uint32_t i = 0; i < elimination->count; i++)
        depths[i] = RC_NONE;
    uint32_t depth = 0;
    for (uint32_t left = elimination->count; left > 0; depth++) {
        weigh_subtrees(elimination, bags);
        for (uint32_t top = 0; top < elimination->count; top++) {
            if (bags[top].cut || bags[top].parent != RC_NONE)
                continue;
            uint32_t middle = middle_of(bags, top);
            sink_bag(elimination, middle, depth, depths);
            bags[middle].cut = true;
            left--;
        }
    }
    return depth - 1;
}

uint32_t rc_elimination_depths(const rc_elimination *elimination, const rc_tuning *tuning, uint32_t *depths) {
    uint32_t core = elimination->count;
    bag *bags = rc_new(elimination->pool, bag, (size_t)core + 1);
    weigh_subtrees(elimination, bags);
    for (uint32_t i = 0; i < core; i++)
        depths[i] = elimination->vertices[i].position == RC_NONE ? 0 : RC_NONE;
    uint32_t deepest = 0;
    for (size_t i = elimination->order.size; i-- > 0;) {
        uint32_t number = elimination->order.items[i];
        uint32_t parent = bags[number].parent;
        if (parent == RC_NONE)
            turn_upwards(elimination, bags, number, depths);
        if (!bags[number].rooted)
            depths[number] = bags[number].depth = bags[parent].depth + 1;
        deepest = RC_MAX(deepest, depths[number]);
    }
    if (elimination->order.size == core &&
        deepest > (double)tuning->thin_tree_depth * exp2(elimination->width))
        deepest = halve_repeatedly(elimination, bags, depths);
    rc_free(bags);
    return deepest;
}
