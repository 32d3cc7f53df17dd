#include "count/exact/order/orderer.h"

#include <math.h>

/* A longer clause gets a vertex of its own, joined to each of its variables. */
enum { LONGEST_CLIQUE = 100 };

static void add_edge(rc_orderer *orderer, uint32_t a, uint32_t b) {
    rc_cnf_add(orderer->pool, &orderer->cliques, (rc_lit[]){rc_lit_of(a, false), rc_lit_of(b, false)}, 2);
}

static void add_clause(rc_orderer *orderer, rc_lits clause) {
    uint32_t hub = clause.size > LONGEST_CLIQUE ? orderer->vertex_count++ : RC_NONE;
    for (size_t i = 0; i < clause.size; i++) {
        uint32_t vertex = orderer->vertices[rc_lit_variable(clause.items[i])];
        if (vertex != RC_NONE && hub != RC_NONE)
            add_edge(orderer, vertex, hub);
        else if (vertex != RC_NONE)
            rc_push(orderer->pool, orderer->cliques.literals, rc_lit_of(vertex, false));
    }
    if (hub == RC_NONE)
        rc_cnf_end_clause(orderer->pool, &orderer->cliques);
}

/* Gives a vertex to a variable and to all that binary clauses make equivalent to it, step by step. */
static void number_class(rc_orderer *orderer, const rc_prover *prover, uint32_t first, rc_u32s *stack,
                         uint32_t *implied) {
    uint32_t *vertices = orderer->vertices;
    uint32_t vertex = vertices[first] = orderer->vertex_count++;
    rc_push(orderer->pool, *stack, first);
    while (stack->size > 0) {
        uint32_t variable = rc_pop(*stack);
        rc_row row = rc_table_row(&prover->partners, rc_lit_of(variable, true));
        for (const rc_lit *other = row.begin; other < row.end; other++)
            implied[*other] = variable + 1;
        row = rc_table_row(&prover->partners, rc_lit_of(variable, false));
        for (const rc_lit *other = row.begin; other < row.end; other++) {
            if (implied[rc_lit_not(*other)] != variable + 1 || vertices[rc_lit_variable(*other)] != RC_NONE)
                continue;
            vertices[rc_lit_variable(*other)] = vertex;
            rc_push(orderer->pool, *stack, rc_lit_variable(*other));
        }
    }
}

static void add_component(rc_orderer *orderer, const rc_compiler *compiler, const rc_component *component,
                          uint32_t *implied) {
    const rc_splitter *splitter = &compiler->splitter;
    const uint32_t *variables = rc_component_variables(splitter, component);
    const uint32_t *vertices = orderer->vertices;
    rc_u32s stack = {0};
    for (uint32_t i = 0; i < component->variables.size; i++)
        if (vertices[variables[i]] == RC_NONE)
            number_class(orderer, &compiler->prover, variables[i], &stack, implied);
    rc_release(stack);
    for (uint32_t i = 0; i < component->variables.size; i++) {
        rc_row row = rc_table_row(&splitter->neighbours, variables[i]);
        for (const uint32_t *other = row.begin; other < row.end; other++)
            if (vertices[*other] < vertices[variables[i]])
                add_edge(orderer, vertices[*other], vertices[variables[i]]);
    }
    const uint32_t *clauses = splitter->clauses.items + component->clauses.start;
    for (uint32_t i = 0; i < component->clauses.size; i++)
        add_clause(orderer, rc_catalog_clause(splitter->catalog, clauses[i]));
}

/* Most variables are gates, and nearly every clause stays within a short stretch of numbers. */
static bool looks_unrolled(const rc_splitter *splitter) {
    enum { LEAST_STEPS = 6, CLAUSES_PER_STRAY = 50 };
    const rc_catalog *catalog = splitter->catalog;
    uint32_t variables = rc_catalog_variables(catalog);
    uint32_t gates = 0;
    for (uint32_t i = 0; i < variables; i++)
        gates += splitter->gates->roles.items[i] == RC_GATE;
    size_t strays = 0;
    for (size_t i = 0; i < splitter->clauses.size; i++) {
        rc_lits clause = rc_catalog_clause(catalog, splitter->clauses.items[i]);
        rc_lit lowest = RC_NONE;
        rc_lit highest = 0;
        for (size_t j = 0; j < clause.size; j++) {
            lowest = RC_MIN(lowest, clause.items[j]);
            highest = RC_MAX(highest, clause.items[j]);
        }
        strays += rc_lit_variable(highest - lowest) > variables / LEAST_STEPS;
    }
    return gates > variables / 2 && strays <= splitter->clauses.size / CLAUSES_PER_STRAY;
}

rc_orderer *rc_orderer_new(rc_pool *parent, const rc_compiler *compiler) {
    rc_pool *pool = rc_pool_new(parent);
    const rc_splitter *splitter = &compiler->splitter;
    uint32_t variables = rc_catalog_variables(splitter->catalog);
    rc_orderer *orderer = rc_new(pool, rc_orderer, 1);
    *orderer = (rc_orderer){
        .pool = pool, .variables = variables, .unrolled = looks_unrolled(splitter), .cost = HUGE_VAL};
    orderer->vertices = rc_new(pool, uint32_t, variables);
    for (uint32_t i = 0; i < variables; i++)
        orderer->vertices[i] = RC_NONE;
    uint32_t *implied = rc_new(pool, uint32_t, 2 * (size_t)variables);
    for (size_t i = compiler->frames.items[0].first_part; i < splitter->components.size; i++) {
        const rc_component *component = &splitter->components.items[i];
        if (component->node == RC_NONE && component->projected > 0)
            add_component(orderer, compiler, component, implied);
    }
    rc_free(implied);
    orderer->depths = rc_new(pool, uint32_t, orderer->vertex_count);
    compiler->pace->ticks += variables + 4 * orderer->cliques.literals.size;
    return orderer;
}

bool rc_orderer_try(rc_orderer *orderer, rc_pace *pace) {
    if (!orderer->elimination) {
        orderer->elimination =
            rc_elimination_new(orderer->pool, &orderer->cliques, orderer->vertex_count, orderer->tries++);
        pace->ticks += 1 + 2 * orderer->cliques.literals.size + 8 * (uint64_t)orderer->vertex_count;
    }
    rc_elimination *elimination = orderer->elimination;
    if (!rc_elimination_run(elimination, pace))
        return false;
    if (elimination->cost < orderer->cost) {
        orderer->cost = elimination->cost;
        orderer->width = elimination->width;
        orderer->deepest = rc_elimination_depths(elimination, orderer->depths);
    }
    rc_pool_free(elimination->pool);
    orderer->elimination = NULL;
    return true;
}

/* The narrower the decomposition is for its size, the more its depths outweigh degree and activity. */
void rc_orderer_apply(const rc_orderer *orderer, rc_ranks *ranks) {
    static const double usual_weight = 100;
    static const double largest_weight = 1e7;
    double count = orderer->vertex_count + 1.0;
    double weight = fmin(largest_weight, usual_weight * exp(count / (orderer->width + 1)) / count);
    for (size_t i = 0; i < orderer->variables; i++) {
        uint32_t vertex = orderer->vertices[i];
        if (vertex != RC_NONE)
            ranks->items[i] = -weight * orderer->depths[vertex] / (orderer->deepest + 1);
    }
}
