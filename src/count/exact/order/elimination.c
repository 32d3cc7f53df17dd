#include "count/exact/order/elimination.h"

#include <math.h>

rc_elimination *rc_elimination_new(rc_pool *parent, const rc_cnf *cliques, uint32_t count, uint64_t seed) {
    rc_pool *pool = rc_pool_new(parent);
    rc_elimination *elimination = rc_new(pool, rc_elimination, 1);
    *elimination = (rc_elimination){.pool = pool,
                                    .cliques = cliques,
                                    .occurrences = rc_cnf_occurrences(pool, cliques, count),
                                    .count = count,
                                    .vertices = rc_new(pool, rc_vertex, count),

                                    .slab = {.pool = pool},
                                    .victim = RC_NONE};
    rc_heap_reserve(pool, &elimination->queue, count);
    rc_random random = rc_random_new(seed);
    for (uint32_t i = 0; i < count; i++) {
        elimination->vertices[i].position = RC_NONE;
        elimination->vertices[i].noise = seed != 0 ? rc_random_real(&random) : 0;
    }
    return elimination;
}

static void add_neighbour(rc_elimination *elimination, rc_vertex *vertex, uint32_t other) {
    if (vertex->degree == vertex->capacity)
        vertex->neighbours = rc_slab_grow(&elimination->slab, vertex->neighbours, &vertex->capacity,
                                          vertex->degree + 1, sizeof other);
    vertex->neighbours[vertex->degree++] = other;
}

static void link_vertex(rc_elimination *elimination, uint32_t number, rc_ticks *ticks) {
    rc_vertex *vertices = elimination->vertices;
    uint64_t mark = vertices[number].mark = ++elimination->mark;
    const uint32_t *end = rc_lists_get(&elimination->occurrences, rc_lit_of(number, true)).end;
    for (const uint32_t *at = rc_lists_get(&elimination->occurrences, rc_lit_of(number, false)).begin;
         at < end; at++) {
        rc_lits clique = rc_cnf_clause(elimination->cliques, *at);
        ticks->spent += 2 + clique.size;
        for (size_t i = 0; i < clique.size; i++) {
            uint32_t other = rc_lit_variable(clique.items[i]);
            if (vertices[other].mark != mark)
                add_neighbour(elimination, &vertices[number], other);
            vertices[other].mark = mark;
        }
    }
}

static uint64_t mark_neighbours(rc_elimination *elimination, const rc_vertex *vertex, rc_ticks *ticks) {
    uint64_t mark = ++elimination->mark;
    for (uint32_t i = 0; i < vertex->degree; i++)
        elimination->vertices[vertex->neighbours[i]].mark = mark;
    ticks->spent += 1 + vertex->degree / 2;
    return mark;
}

/* Each edge is seen from its end of higher degree, and each triangle at a vertex from two of its edges. */
static void count_triangles(rc_elimination *elimination, uint32_t number, rc_ticks *ticks) {
    rc_vertex *vertices = elimination->vertices;
    rc_vertex *vertex = &vertices[number];
    uint64_t mark = mark_neighbours(elimination, vertex, ticks);
    for (uint32_t i = 0; i < vertex->degree; i++) {
        rc_vertex *other = &vertices[vertex->neighbours[i]];
        if (other->degree > vertex->degree || (other->degree == vertex->degree && other > vertex))
            continue;
        int64_t common = 0;
        for (uint32_t j = 0; j < other->degree; j++)
            common += vertices[other->neighbours[j]].mark == mark;
        vertex->triangles += common;
        other->triangles += common;
        ticks->spent += 1 + other->degree / 2;
    }
}

static int64_t fill_of(const rc_vertex *vertex) {
    return (int64_t)vertex->degree * ((int64_t)vertex->degree - 1) / 2 - vertex->triangles;
}

static void requeue(rc_elimination *elimination, uint32_t number) {
    const rc_vertex *vertex = &elimination->vertices[number];
    double key =
        -((double)fill_of(vertex) + vertex->degree / (vertex->degree + 8.0)) * (1 + vertex->noise / 2);
    if (key == elimination->queue.keys.items[number] && rc_heap_has(&elimination->queue, number))
        return;
    elimination->queue.keys.items[number] = key;
    rc_heap_update(&elimination->queue, number);
}

/* The neighbours of `a` have the current mark. */
static void add_edge(rc_elimination *elimination, uint32_t a, uint32_t b, rc_ticks *ticks) {
    rc_vertex *vertices = elimination->vertices;
    rc_vertex *other = &vertices[b];
    int64_t common = 0;
    for (uint32_t i = 0; i < other->degree; i++) {
        uint32_t third = other->neighbours[i];
        if (vertices[third].mark != elimination->mark)
            continue;
        common++;
        vertices[third].triangles++;
        if (!vertices[third].touched)
            rc_push(elimination->pool, elimination->touched, third);
        vertices[third].touched = true;
    }
    ticks->spent += 8 + other->degree;
    vertices[a].triangles += common;
    other->triangles += common;
    other->mark = elimination->mark;
    add_neighbour(elimination, &vertices[a], b);
    add_neighbour(elimination, other, a);
}

/* Joins one neighbour of the victim to the later ones. */
static void join_neighbour(rc_elimination *elimination, rc_ticks *ticks) {
    const rc_vertex *victim = &elimination->vertices[elimination->victim];
    uint32_t number = victim->neighbours[elimination->joined++];
    uint64_t mark = mark_neighbours(elimination, &elimination->vertices[number], ticks);
    for (uint32_t i = elimination->joined; i < victim->degree; i++)
        if (elimination->vertices[victim->neighbours[i]].mark != mark)
            add_edge(elimination, number, victim->neighbours[i], ticks);
}

void rc_elimination_add_bag(rc_elimination *elimination, uint32_t size) {
    double larger = fmax(elimination->cost, size);
    elimination->cost = larger + log2(exp2(elimination->cost - larger) + exp2(size - larger));
    elimination->width = RC_MAX(elimination->width, size);
}

/* Its neighbours are a clique by now. */
static void remove_victim(rc_elimination *elimination, rc_ticks *ticks) {
    rc_vertex *victim = &elimination->vertices[elimination->victim];
    victim->position = (uint32_t)elimination->order.size;
    rc_push(elimination->pool, elimination->order, elimination->victim);
    rc_elimination_add_bag(elimination, victim->degree + 1);
    for (uint32_t i = 0; i < victim->degree; i++) {
        rc_vertex *other = &elimination->vertices[victim->neighbours[i]];
        uint32_t place = --other->degree;
        while (other->neighbours[place] != elimination->victim)
            place--;
        other->neighbours[place] = other->neighbours[other->degree];
        other->triangles -= victim->degree - 1;
        requeue(elimination, victim->neighbours[i]);
        ticks->spent += 10 + (other->degree - place) / 4;
    }
    ticks->spent += 50 + 10 * elimination->touched.size;
    while (elimination->touched.size > 0) {
        uint32_t number = rc_pop(elimination->touched);
        elimination->vertices[number].touched = false;
        if (number != elimination->victim)
            requeue(elimination, number);
    }
    elimination->victim = RC_NONE;
}

static void choose_victim(rc_elimination *elimination, const rc_tuning *tuning) {
    uint32_t number = rc_heap_pop(&elimination->queue);
    if (fill_of(&elimination->vertices[number]) > (int64_t)tuning->hopeless_fill) {
        rc_elimination_add_bag(elimination, (uint32_t)elimination->queue.members.size + 1);
        rc_heap_clear(&elimination->queue);
        return;
    }
    elimination->victim = number;
    elimination->joined = 0;
}

static void score_vertex(rc_elimination *elimination, rc_ticks *ticks) {
    count_triangles(elimination, elimination->scored++, ticks);
    if (elimination->scored < elimination->count)
        return;
    for (uint32_t i = 0; i < elimination->count; i++) {
        elimination->vertices[i].triangles /= 2;
        requeue(elimination, i);
    }
    ticks->spent += 10 * (uint64_t)elimination->count;
}

bool rc_elimination_run(rc_elimination *elimination, rc_ticks *ticks) {
    while (!rc_ticks_over(ticks)) {
        if (elimination->linked < elimination->count)
            link_vertex(elimination, elimination->linked++, ticks);
        else if (elimination->scored < elimination->count)
            score_vertex(elimination, ticks);
        else if (elimination->victim == RC_NONE && elimination->queue.members.size == 0)
            return true;
        else if (elimination->victim == RC_NONE)
            choose_victim(elimination, ticks->tuning);
        else if (fill_of(&elimination->vertices[elimination->victim]) > 0)
            join_neighbour(elimination, ticks);
        else
            remove_victim(elimination, ticks);
    }
    return false;
}

uint32_t rc_elimination_parent(const rc_elimination *elimination, uint32_t number) {
    const rc_vertex *vertex = &elimination->vertices[number];
    uint32_t first = RC_NONE;
    for (uint32_t i = 0; i < vertex->degree; i++)
        first = RC_MIN(first, elimination->vertices[vertex->neighbours[i]].position);
    if (first != RC_NONE)
        return elimination->order.items[first];
    return vertex->degree > 0 ? elimination->count : RC_NONE;
}
