/* Strongly connected components by Tarjan's algorithm (SIAM J. Computing, 1972), with a stack of its own. */
#include "prepare/reduce/implications.h"

#define FINISHED UINT32_MAX

typedef struct graph {
    rc_lists implied; /* by literal */
    uint32_t *next_edge, *number, *lowest;
    uint32_t *path, *open;
    uint32_t path_size, open_size, visited;
    rc_lit *roots;
} graph;

static void list_implications(rc_lists *implied, const rc_cnf *cnf) {
    for (size_t i = 0; i < rc_cnf_size(cnf); i++) {
        rc_lits clause = rc_cnf_clause(cnf, i);
        for (size_t j = 0; clause.size == 2 && j < 2; j++)
            rc_lists_put(implied, rc_lit_not(clause.items[j]), clause.items[1 - j]);
    }
}

static void enter(graph *edges, rc_lit literal) {
    edges->number[literal] = edges->lowest[literal] = ++edges->visited;
    edges->path[edges->path_size++] = edges->open[edges->open_size++] = literal;
}

static void leave(graph *edges, rc_lit literal) {
    if (--edges->path_size > 0) {
        uint32_t *parent = &edges->lowest[edges->path[edges->path_size - 1]];
        *parent = RC_MIN(*parent, edges->lowest[literal]);
    }
    if (edges->lowest[literal] != edges->number[literal])
        return;
    rc_lit member;
    do {
        member = edges->open[--edges->open_size];
        edges->roots[member] = literal;
        edges->number[member] = FINISHED;
    } while (member != literal);
}

static void explore(graph *edges, rc_lit start) {
    enter(edges, start);
    while (edges->path_size > 0) {
        rc_lit literal = edges->path[edges->path_size - 1];
        if (edges->next_edge[literal] == edges->implied.starts.items[literal + 1]) {
            leave(edges, literal);
            continue;
        }
        rc_lit target = edges->implied.items.items[edges->next_edge[literal]++];
        if (edges->number[target] == 0)
            enter(edges, target);
        else
            edges->lowest[literal] = RC_MIN(edges->lowest[literal], edges->number[target]);
    }
}

rc_lit *rc_implication_components(rc_pool *pool, const rc_cnf *cnf, uint32_t variables) {
    size_t literals = 2 * (size_t)variables;
    rc_pool *scratch = rc_pool_new(pool);
    graph edges = {.number = rc_new(scratch, uint32_t, literals),
                   .lowest = rc_new(scratch, uint32_t, literals),
                   .path = rc_reallocate(scratch, NULL, literals, sizeof(uint32_t)),
                   .open = rc_reallocate(scratch, NULL, literals, sizeof(uint32_t)),
                   .roots = rc_new(pool, rc_lit, literals)};
    rc_lists_start(scratch, &edges.implied, literals);
    list_implications(&edges.implied, cnf);
    rc_lists_arrange(scratch, &edges.implied);
    list_implications(&edges.implied, cnf);
    edges.next_edge = rc_duplicate(scratch, edges.implied.starts.items, literals, sizeof(uint32_t));
    for (rc_lit literal = 0; literal < literals; literal++)
        if (edges.number[literal] == 0)
            explore(&edges, literal);
    rc_pool_free(scratch);
    return edges.roots;
}
