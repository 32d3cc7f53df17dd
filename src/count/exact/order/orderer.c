#include "count/exact/order/orderer.h"

#include "prepare/reduce/implications.h"

#include <math.h>

static void add_edge(rc_orderer *orderer, uint32_t a, uint32_t b) {
    rc_cnf_add(orderer->pool, &orderer->cliques, (rc_lit[]){rc_lit_of(a, false), rc_lit_of(b, false)}, 2);
}

/* A long clause gets a vertex of its own, joined to each of its variables. */
static void add_clause(rc_orderer *orderer, rc_lits clause, const rc_tuning *tuning) {
    uint32_t hub = clause.size > tuning->longest_clique ? orderer->vertex_count++ : RC_NONE;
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

static void add_component(rc_orderer *orderer, const rc_compiler *compiler, const rc_component *component,
                          const rc_lit *classes) {
    const rc_splitter *splitter = &compiler->splitter;
    const uint32_t *variables = rc_component_variables(splitter, component);
    uint32_t *vertices = orderer->vertices;
    /* Equivalent variables are assigned together, so they share a vertex. */
    for (uint32_t i = 0; i < component->variables.size; i++) {
        rc_lit positive = rc_lit_of(variables[i], false);
        uint32_t *shared =
            &vertices[rc_lit_variable(RC_MIN(classes[positive], classes[rc_lit_not(positive)]))];
        if (*shared == RC_NONE)
            *shared = orderer->vertex_count++;
        vertices[variables[i]] = *shared;
        orderer->has_hidden |= splitter->gates->roles.items[variables[i]] == RC_HIDDEN;
    }
    for (uint32_t i = 0; i < component->variables.size; i++) {
        rc_list span = rc_lists_get(&splitter->neighbours, variables[i]);
        for (const uint32_t *other = span.begin; other < span.end; other++)
            if (vertices[*other] < vertices[variables[i]])
                add_edge(orderer, vertices[*other], vertices[variables[i]]);
    }
    const uint32_t *clauses = splitter->clauses.items + component->clauses.start;
    for (uint32_t i = 0; i < component->clauses.size; i++)
        add_clause(orderer, rc_cnf_clause(&splitter->input->clauses, clauses[i]), compiler->ticks->tuning);
}

/* Most variables are gates, and nearly every clause stays within a short stretch of numbers. */
static bool is_banded(const rc_splitter *splitter) {
    const rc_tuning *tuning = splitter->ticks->tuning;
    uint32_t variables = rc_input_variables(splitter->input);
    uint32_t gates = 0;
    for (uint32_t i = 0; i < variables; i++)
        gates += splitter->gates->roles.items[i] == RC_GATE;
    size_t strays = 0;
    for (size_t i = 0; i < splitter->clauses.size; i++) {
        rc_lits clause = rc_cnf_clause(&splitter->input->clauses, splitter->clauses.items[i]);
        rc_lit lowest = RC_NONE;
        rc_lit highest = 0;
        for (size_t j = 0; j < clause.size; j++) {
            lowest = RC_MIN(lowest, clause.items[j]);
            highest = RC_MAX(highest, clause.items[j]);
        }
        strays += rc_lit_variable(highest - lowest) > variables / tuning->bands;
    }
    return 100 * (uint64_t)gates > tuning->banded_gate_percent * variables &&
           strays <= splitter->clauses.size / tuning->clauses_per_stray;
}

rc_orderer *rc_orderer_new(rc_pool *parent, const rc_compiler *compiler) {
    rc_pool *pool = rc_pool_new(parent);
    const rc_splitter *splitter = &compiler->splitter;
    uint32_t variables = rc_input_variables(splitter->input);
    rc_orderer *orderer = rc_new(pool, rc_orderer, 1);
    *orderer =
        (rc_orderer){.pool = pool, .variables = variables, .banded = is_banded(splitter), .cost = HUGE_VAL};
    orderer->vertices = rc_new(pool, uint32_t, variables);
    for (uint32_t i = 0; i < variables; i++)
        orderer->vertices[i] = RC_NONE;
    rc_lit *classes = rc_implication_components(pool, &splitter->input->clauses, variables);
    for (size_t i = compiler->frames.items[0].first_child; i < splitter->components.size; i++) {
        const rc_component *component = &splitter->components.items[i];
        if (component->node == RC_NONE && component->projected > 0)
            add_component(orderer, compiler, component, classes);
    }
    rc_free(classes);
    orderer->depths = rc_new(pool, uint32_t, orderer->vertex_count);
    compiler->ticks->spent += variables + 4 * orderer->cliques.literals.size;
    return orderer;
}

static bool keep_if_better(rc_orderer *orderer, const rc_elimination *elimination, const rc_tuning *tuning) {
    if (elimination->cost >= orderer->cost)
        return false;
    orderer->cost = elimination->cost;
    orderer->width = elimination->width;
    orderer->deepest = rc_elimination_depths(elimination, tuning, orderer->depths);
    return true;
}

static bool try_greedily(rc_orderer *orderer, rc_ticks *ticks) {
    if (!orderer->elimination) {
        orderer->elimination =
            rc_elimination_new(orderer->pool, &orderer->cliques, orderer->vertex_count, orderer->tries++);
        ticks->spent += 1 + 2 * orderer->cliques.literals.size + 8 * (uint64_t)orderer->vertex_count;
    }
    if (!rc_elimination_run(orderer->elimination, ticks))
        return false;
    rc_elimination *worse = orderer->elimination;
    if (keep_if_better(orderer, orderer->elimination, ticks->tuning)) {
        worse = orderer->best;
        orderer->best = orderer->elimination;
    }
    rc_pool_free(worse ? worse->pool : NULL);
    orderer->elimination = NULL;
    return true;
}

bool rc_orderer_is_hopeless(const rc_orderer *orderer, const rc_tuning *tuning) {
    return orderer->tries >= tuning->greedy_tries && !orderer->elimination &&
           (orderer->best->order.size < orderer->vertex_count || orderer->width > tuning->widest_annealed);
}

bool rc_orderer_try(rc_orderer *orderer, rc_ticks *ticks) {
    if (orderer->tries < ticks->tuning->greedy_tries || orderer->elimination)
        return try_greedily(orderer, ticks);
    if (rc_orderer_is_hopeless(orderer, ticks->tuning))
        return true;
    if (!orderer->annealer)
        orderer->annealer = rc_annealer_new(orderer->best, ticks);
    if (!rc_annealer_run(orderer->annealer, ticks))
        return false;
    keep_if_better(orderer, orderer->best, ticks->tuning);
    return true;
}

/* The narrower the decomposition is for its size, the more its depths outweigh degree and activity. */
void rc_orderer_apply(const rc_orderer *orderer, const rc_tuning *tuning, rc_ranks *ranks) {
    double usual_weight = (double)tuning->depth_weight;
    static const double largest_weight = 1e7;
    double count = orderer->vertex_count + 1.0;
    double weight = fmin(largest_weight, usual_weight * exp(count / (orderer->width + 1)) / count);
    for (size_t i = 0; i < orderer->variables; i++) {
        uint32_t vertex = orderer->vertices[i];
        if (vertex != RC_NONE)
            ranks->items[i] = -weight * orderer->depths[vertex] / (orderer->deepest + 1);
    }
}
