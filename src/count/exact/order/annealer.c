#include "count/exact/order/annealer.h"

#include <math.h>

/* A move that makes two bags cost so many times as much is made with one over that, to this power. */
#define HOTTEST 2.0
#define COLDEST 12.0

typedef struct tree_node {
    uint32_t parent, first_child, next, previous;
} tree_node;

struct rc_annealer {
    rc_elimination *elimination;
    rc_pool *pool;
    rc_lists edges; /* of the graph */
    tree_node *tree;
    rc_random random;
    rc_u32s movable; /* the vertices whose bags are large enough to matter */
    rc_u32s bag;
    uint64_t sweep, sweeps;
    size_t next; /* of `movable` */
    double coldness;
};

static void attach(tree_node *tree, uint32_t child, uint32_t parent) {
    tree[child].parent = parent;
    if (parent == RC_NONE)
        return;
    tree[child].previous = RC_NONE;
    tree[child].next = tree[parent].first_child;
    if (tree[child].next != RC_NONE)
        tree[tree[child].next].previous = child;
    tree[parent].first_child = child;
}

static void detach(tree_node *tree, uint32_t child) {
    tree_node node = tree[child];
    if (node.parent == RC_NONE)
        return;
    *(node.previous != RC_NONE ? &tree[node.previous].next : &tree[node.parent].first_child) = node.next;
    if (node.next != RC_NONE)
        tree[node.next].previous = node.previous;
}

static void list_edges(rc_annealer *annealer, rc_ticks *ticks) {
    rc_elimination *elimination = annealer->elimination;
    for (uint32_t number = 0; number < elimination->count; number++) {
        uint64_t mark = elimination->vertices[number].mark = ++elimination->mark;
        rc_list cliques = rc_lists_get(&elimination->occurrences, rc_lit_of(number, false));
        for (const uint32_t *at = cliques.begin; at < cliques.end; at++) {
            rc_lits clique = rc_cnf_clause(elimination->cliques, *at);
            ticks->spent += 2 + clique.size;
            for (size_t i = 0; i < clique.size; i++) {
                rc_vertex *other = &elimination->vertices[rc_lit_variable(clique.items[i])];
                if (other->mark != mark)
                    rc_lists_put(&annealer->edges, number, rc_lit_variable(clique.items[i]));
                other->mark = mark;
            }
        }
    }
}

rc_annealer *rc_annealer_new(rc_elimination *elimination, rc_ticks *ticks) {
    rc_pool *pool = elimination->pool;
    rc_annealer *annealer = rc_new(pool, rc_annealer, 1);
    *annealer = (rc_annealer){elimination, pool, .tree = rc_new(pool, tree_node, elimination->count),
                              .random = rc_random_new(1)};
    rc_lists_start(pool, &annealer->edges, elimination->count);
    list_edges(annealer, ticks);
    rc_lists_arrange(pool, &annealer->edges);
    list_edges(annealer, ticks);
    for (uint32_t number = 0; number < elimination->count; number++)
        annealer->tree[number].first_child = RC_NONE;
    for (uint32_t number = 0; number < elimination->count; number++)
        attach(annealer->tree, number, rc_elimination_parent(elimination, number));
    return annealer;
}

static bool has_neighbour(const rc_vertex *vertex, uint32_t other) {
    bool found = false;
    for (uint32_t i = 0; i < vertex->degree; i++)
        found |= vertex->neighbours[i] == other;
    return found;
}

/* Moves those that have the mark into the bag. */
static void collect(rc_annealer *annealer, const uint32_t *others, size_t count) {
    rc_vertex *vertices = annealer->elimination->vertices;
    uint64_t mark = annealer->elimination->mark;
    for (size_t i = 0; i < count; i++)
        if (vertices[others[i]].mark == mark) {
            vertices[others[i]].mark = 0;
            annealer->bag.items[annealer->bag.size++] = others[i];
        }
}

/* The later neighbours that the parent has once it hangs below the child: the child, and those of its present
 * ones that it or the subtrees that stay with it touch. */
static void find_new_bag(rc_annealer *annealer, uint32_t child, uint32_t parent, rc_ticks *ticks) {
    rc_vertex *vertices = annealer->elimination->vertices;
    const tree_node *tree = annealer->tree;
    uint64_t mark = ++annealer->elimination->mark;
    uint32_t most = vertices[parent].degree + 1;
    for (uint32_t i = 0; i < vertices[parent].degree; i++)
        vertices[vertices[parent].neighbours[i]].mark = mark;
    rc_reserve(annealer->pool, annealer->bag, most);
    annealer->bag.size = 0;
    annealer->bag.items[annealer->bag.size++] = child;
    uint64_t work = 40 + most;
    for (int side = 0; side < 2; side++)
        for (uint32_t at = tree[side ? parent : child].first_child;
             at != RC_NONE && annealer->bag.size < most; at = tree[at].next) {
            if (side ? at != child : has_neighbour(&vertices[at], parent))
                collect(annealer, vertices[at].neighbours, vertices[at].degree);
            work += 4 + vertices[at].degree;
        }
    rc_list edges = rc_lists_get(&annealer->edges, parent);
    if (annealer->bag.size < most)
        collect(annealer, edges.begin, rc_list_size(edges));
    ticks->spent += (work + rc_list_size(edges)) / 2;
}

static void rotate(rc_annealer *annealer, uint32_t child, uint32_t parent) {
    rc_vertex *vertices = annealer->elimination->vertices;
    tree_node *tree = annealer->tree;
    uint32_t above = tree[parent].parent;
    detach(tree, child);
    detach(tree, parent);
    for (uint32_t at = tree[child].first_child, next; at != RC_NONE; at = next) {
        next = tree[at].next;
        if (!has_neighbour(&vertices[at], parent))
            continue;
        detach(tree, at);
        attach(tree, at, parent);
    }
    attach(tree, child, above);
    attach(tree, parent, child);
    rc_vertex lower = vertices[child];
    vertices[child] = vertices[parent];
    if (lower.capacity < annealer->bag.size)
        lower.neighbours = rc_slab_grow(&annealer->elimination->slab, lower.neighbours, &lower.capacity,
                                        (uint32_t)annealer->bag.size, sizeof child);
    for (lower.degree = 0; lower.degree < annealer->bag.size; lower.degree++)
        lower.neighbours[lower.degree] = annealer->bag.items[lower.degree];
    vertices[parent] = lower;
}

/* A move is judged by the work of the two bags that it touches, so small bags are narrowed as large ones are.
 */
static bool try_move(rc_annealer *annealer, uint32_t child, rc_ticks *ticks) {
    uint32_t parent = annealer->tree[child].parent;
    ticks->spent += 4;
    if (parent == RC_NONE)
        return false;
    find_new_bag(annealer, child, parent, ticks);
    int upper = (int)annealer->elimination->vertices[parent].degree;
    int before = (int)annealer->elimination->vertices[child].degree;
    int after = (int)annealer->bag.size;
    if (after > before &&
        rc_random_real(&annealer->random) >
            pow((1 + ldexp(1, before - upper)) / (1 + ldexp(1, after - upper)), annealer->coldness))
        return false;
    rotate(annealer, child, parent);
    ticks->spent += 30 + annealer->bag.size;
    return true;
}

static uint32_t widest_child(rc_annealer *annealer, uint32_t parent) {
    uint32_t best = RC_NONE;
    uint64_t most = 0;
    for (uint32_t at = annealer->tree[parent].first_child; at != RC_NONE; at = annealer->tree[at].next) {
        uint64_t score =
            annealer->elimination->vertices[at].degree * (8 + rc_random_word(&annealer->random) % 8);
        best = score >= most ? at : best;
        most = RC_MAX(most, score);
    }
    return best;
}

/* Moves within one bag change nothing, so single ones would take the square of its size to cross it. */
static void travel(rc_annealer *annealer, uint32_t vertex, rc_ticks *ticks) {
    uint64_t dice = rc_random_word(&annealer->random);
    bool upwards = dice % 2;
    for (uint64_t steps = 1 + dice / 2 % (2 * annealer->elimination->width); steps > 0; steps--) {
        uint32_t child = upwards ? vertex : widest_child(annealer, vertex);
        if (child == RC_NONE || !try_move(annealer, child, ticks))
            return;
    }
}

static void start_sweep(rc_annealer *annealer, rc_ticks *ticks) {
    const rc_elimination *elimination = annealer->elimination;
    annealer->coldness = HOTTEST + (COLDEST - HOTTEST) * (double)annealer->sweep / (double)annealer->sweeps;
    annealer->next = 0;
    annealer->sweep++;
    annealer->movable.size = 0;
    for (uint32_t number = 0; number < elimination->count; number++) {
        uint32_t child = annealer->tree[number].first_child;
        if (child != RC_NONE && (4 * elimination->vertices[number].degree >= elimination->width ||
                                 elimination->vertices[child].degree > elimination->vertices[number].degree))
            rc_push(annealer->pool, annealer->movable, number);
    }
    ticks->spent += 1 + 2 * (uint64_t)elimination->count;
}

/* Parents are listed before their children, and then the list is turned round. */
static void write_order(rc_annealer *annealer) {
    rc_elimination *elimination = annealer->elimination;
    uint32_t *order = elimination->order.items;
    uint32_t first = elimination->count;
    for (uint32_t number = 0; number < elimination->count; number++)
        if (annealer->tree[number].parent == RC_NONE)
            order[--first] = number;
    elimination->cost = elimination->width = 0;
    for (uint32_t position = elimination->count; position-- > 0;) {
        elimination->vertices[order[position]].position = position;
        rc_elimination_add_bag(elimination, elimination->vertices[order[position]].degree + 1);
        for (uint32_t at = annealer->tree[order[position]].first_child; at != RC_NONE;
             at = annealer->tree[at].next)
            order[--first] = at;
    }
}

bool rc_annealer_run(rc_annealer *annealer, rc_ticks *ticks) {
    if (annealer->sweep == annealer->sweeps && annealer->next == annealer->movable.size) {
        annealer->sweeps = RC_MAX(annealer->sweeps + annealer->sweeps / 2, ticks->tuning->first_sweeps);
        annealer->sweep = 0;
    }
    while (annealer->sweep < annealer->sweeps || annealer->next < annealer->movable.size) {
        if (rc_ticks_over(ticks))
            return false;
        if (annealer->next < annealer->movable.size)
            travel(annealer, annealer->movable.items[annealer->next++], ticks);
        else
            start_sweep(annealer, ticks);
    }
    write_order(annealer);
    ticks->spent += 20 * (uint64_t)annealer->elimination->count;
    return true;
}
