#include "count/exact/search/split.h"

#include "base/random.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* Labels of variables; the clusters follow. */
enum { OUTSIDE, UNREACHED, FIRST_CLUSTER };

/* An open clause's anchor is one of its open variables, shifted, with these flags. A closed one has 0. */
enum { OPEN = 1, IN_KEY = 2, BROKEN = 4, ANCHOR_SHIFT = 3 };

enum { TICKS_PER_COMPONENT = 30 };

static bool is_gate(const rc_splitter *splitter, uint32_t variable) {
    return splitter->gates->roles.items[variable] == RC_GATE;
}

static void lay_out(rc_splitter *splitter) {
    const rc_input *input = splitter->input;
    splitter->clauses.size = 0;
    for (uint32_t i = 0; i < rc_cnf_size(&input->clauses); i++) {
        rc_lits clause = rc_cnf_clause(&input->clauses, i);
        uint32_t a = rc_lit_variable(clause.items[0]);
        uint32_t b = rc_lit_variable(clause.items[1]);
        splitter->foreign.items[i] = !rc_input_is_native(input, i);
        if (clause.size == 2 && !splitter->foreign.items[i] && !is_gate(splitter, a) &&
            !is_gate(splitter, b)) {
            if (rc_is_satellite(splitter->satellites, a) || rc_is_satellite(splitter->satellites, b))
                continue;
            rc_lists_put(&splitter->neighbours, a, b);
            rc_lists_put(&splitter->neighbours, b, a);
            continue;
        }
        rc_push(splitter->pool, splitter->clauses, i);
        uint32_t owner = rc_gate_owning(splitter->gates, i);
        if (owner != RC_NONE)
            rc_lists_put(&splitter->definitions, owner, i);
    }
}

rc_component rc_splitter_load(rc_splitter *splitter) {
    rc_pool *pool = splitter->pool;
    uint32_t variables = rc_input_variables(splitter->input);
    size_t clauses = rc_cnf_size(&splitter->input->clauses);
    rc_resize(pool, splitter->foreign, clauses);
    rc_lists_start(pool, &splitter->neighbours, variables);
    rc_lists_start(pool, &splitter->definitions, variables);
    rc_reserve(pool, splitter->clauses, 1);
    lay_out(splitter);
    rc_lists_arrange(pool, &splitter->neighbours);
    rc_lists_arrange(pool, &splitter->definitions);
    lay_out(splitter);
    const rc_satellites *satellites = splitter->satellites;
    rc_component whole = {.variables = {0, variables - satellites->count},
                          .clauses = {0, (uint32_t)splitter->clauses.size}};
    rc_assign(pool, splitter->variables, satellites->variables.items, satellites->variables.size);
    for (uint32_t i = 0; i < variables; i++)
        whole.projected += splitter->input->counted.items[i];
    while (splitter->model.size < variables)
        rc_push(pool, splitter->model, true);
    rc_resize(pool, splitter->degrees, variables);
    rc_resize(pool, splitter->labels, variables);
    rc_resize(pool, splitter->is_needed, variables);
    rc_resize(pool, splitter->anchors, clauses);
    rc_resize(pool, splitter->bits,
              2 * (RC_MAX(variables, splitter->input->native.size) / RC_CHUNK_BITS + 1));
    rc_reserve(pool, splitter->open, variables);
    rc_reserve(pool, splitter->needed, variables);
    rc_reserve(pool, splitter->literals, variables);
    rc_reserve(pool, splitter->free, variables);
    rc_reserve(pool, splitter->clusters, (size_t)variables + FIRST_CLUSTER);
    rc_reserve(pool, splitter->places, RC_MAX(variables, splitter->clauses.size) + 1);
    rc_reserve(pool, splitter->sorted, RC_MAX(variables, splitter->clauses.size) + 1);
    rc_reserve(pool, splitter->keys, 1);
    splitter->components.size = splitter->keys.size = 0;
    splitter->ticks->spent += 4 * (variables + clauses);
    return whole;
}

static void open_variables(rc_splitter *splitter, rc_component whole) {
    const uint32_t *variables = rc_component_variables(splitter, &whole);
    const uint8_t *roles = splitter->gates->roles.items;
    splitter->open.size = splitter->literals.size = splitter->free.size = 0;
    for (uint32_t i = 0; i < whole.variables.size; i++) {
        uint32_t variable = variables[i];
        int8_t value = splitter->values[rc_lit_of(variable, false)];
        if (value == 0) {
            splitter->labels.items[variable] = UNREACHED;
            splitter->is_needed.items[variable] = roles[variable] != RC_GATE;
            splitter->open.items[splitter->open.size++] = variable;
        } else if (roles[variable] == RC_PROJECTED)
            splitter->literals.items[splitter->literals.size++] = rc_lit_of(variable, value < 0);
    }
}

/* A binary clause with both variables open is open, so this search reads no values. Once all variables are
 * reached, a long neighbour list is not scanned and its length stands for the degree: scanning would make a
 * large clique cubic. */
static void form_clusters(rc_splitter *splitter) {
    uint32_t *labels = splitter->labels.items;
    uint32_t *stack = splitter->sorted.items;
    uint32_t cluster = FIRST_CLUSTER;
    uint64_t edges = 0;
    size_t visited = 0;
    for (size_t i = 0; i < splitter->open.size; i++) {
        uint32_t seed = splitter->open.items[i];
        if (labels[seed] != UNREACHED)
            continue;
        labels[seed] = cluster;
        stack[0] = seed;
        for (size_t size = 1; size > 0;) {
            uint32_t variable = stack[--size];
            rc_list span = rc_lists_get(&splitter->neighbours, variable);
            uint32_t degree = 0;
            bool all_reached = ++visited + size == splitter->open.size;
            if (all_reached && variable != seed &&
                rc_list_size(span) > splitter->ticks->tuning->many_neighbours) {
                splitter->degrees.items[variable] =
                    (uint32_t)RC_MIN(rc_list_size(span), splitter->open.size - 1);
                continue;
            }
            for (const uint32_t *other = span.begin; other < span.end; other++) {
                degree += labels[*other] != OUTSIDE;
                if (labels[*other] == UNREACHED) {
                    labels[*other] = cluster;
                    stack[size++] = *other;
                }
            }
            splitter->degrees.items[variable] = degree;
            edges += rc_list_size(span);
        }
        splitter->clusters.items[cluster] = (rc_cluster){cluster, RC_NONE};
        cluster++;
    }
    splitter->ticks->spent += edges / 2;
}

static uint32_t leader_of(rc_cluster *clusters, uint32_t cluster) {
    while (clusters[cluster].leader != cluster)
        cluster = clusters[cluster].leader = clusters[clusters[cluster].leader].leader;
    return cluster;
}

/* If the clause is open, joins its variables and notes the gates that it needs. */
static inline void visit(rc_splitter *splitter, uint32_t clause) {
    rc_lits literals = rc_cnf_clause(&splitter->input->clauses, clause);
    const rc_lit *begin = literals.items;
    const rc_lit *end = begin + literals.size;
    const int8_t *values = splitter->values;
    for (const rc_lit *literal = begin; literal < end; literal++)
        if (values[*literal] > 0)
            return;
    rc_cluster *clusters = splitter->clusters.items;
    uint32_t flags = OPEN | BROKEN | (splitter->foreign.items[clause] ? IN_KEY : 0);
    uint32_t leader = OUTSIDE;
    uint32_t anchor = 0;
    for (const rc_lit *literal = begin; literal < end; literal++) {
        uint32_t variable = rc_lit_variable(*literal);
        uint32_t label = splitter->labels.items[variable];
        if (label == OUTSIDE) {
            flags |= IN_KEY;
            continue;
        }
        anchor = variable;
        assert(values[*literal] == 0);
        splitter->degrees.items[variable]++;
        flags &= splitter->model.items[variable] == rc_lit_negated(*literal) ? ~(uint32_t)BROKEN : ~0U;
        if (label != leader) {
            label = leader_of(clusters, label);
            leader = leader == OUTSIDE ? label : leader;
            splitter->labels.items[variable] = clusters[label].leader = leader;
        }
        if (!splitter->is_needed.items[variable]) {
            splitter->is_needed.items[variable] = true;
            splitter->needed.items[splitter->needed.size++] = variable;
        }
    }
    splitter->anchors.items[clause] = anchor << ANCHOR_SHIFT | flags;
    splitter->ticks->spent += literals.size;
}

/* The clauses of an open gate count only if some other clause that counts has the gate. */
static void join_clusters(rc_splitter *splitter, rc_component whole) {
    const uint32_t *clauses = splitter->clauses.items + whole.clauses.start;
    for (uint32_t i = 0; i < whole.clauses.size; i++) {
        uint32_t owner = rc_gate_owning(splitter->gates, clauses[i]);
        splitter->anchors.items[clauses[i]] = 0;
        if (owner == RC_NONE || splitter->labels.items[owner] == OUTSIDE)
            visit(splitter, clauses[i]);
    }
    while (splitter->needed.size > 0) {
        rc_list definition = rc_lists_get(&splitter->definitions, rc_pop(splitter->needed));
        for (const uint32_t *clause = definition.begin; clause < definition.end; clause++)
            visit(splitter, *clause);
    }
}

static inline void add_variable(const rc_splitter *splitter, rc_component *child, uint32_t variable) {
    const rc_host *host = &splitter->satellites->hosts.items[variable];
    child->variables.size++;
    child->projected += host->projected;
    child->version = RC_MAX(child->version, host->version);
}

/* Makes the children, and labels each variable of one with its index among them plus 1. */
static void form_children(rc_splitter *splitter, size_t first) {
    const uint8_t *roles = splitter->gates->roles.items;
    for (size_t i = 0; i < splitter->open.size; i++) {
        uint32_t variable = splitter->open.items[i];
        uint32_t *label = &splitter->labels.items[variable];
        const rc_host *host = &splitter->satellites->hosts.items[variable];
        splitter->degrees.items[variable] += host->degree;
        if (splitter->degrees.items[variable] == 0) {
            if (roles[variable] == RC_PROJECTED)
                splitter->free.items[splitter->free.size++] = variable;
            *label = OUTSIDE;
            continue;
        }
        rc_cluster *cluster = &splitter->clusters.items[leader_of(splitter->clusters.items, *label)];
        if (cluster->component == RC_NONE) {
            cluster->component = (uint32_t)(splitter->components.size - first);
            rc_push(splitter->pool, splitter->components, (rc_component){.node = RC_NONE});
        }
        rc_component *child = &splitter->components.items[first + cluster->component];
        add_variable(splitter, child, variable);
        *label = cluster->component + 1;
    }
}

static void count_clauses(rc_splitter *splitter, rc_component whole, rc_component *children) {
    const uint32_t *clauses = splitter->clauses.items + whole.clauses.start;
    for (uint32_t i = 0; i < whole.clauses.size; i++) {
        uint32_t anchor = splitter->anchors.items[clauses[i]];
        uint32_t place = anchor != 0 ? splitter->labels.items[anchor >> ANCHOR_SHIFT] : 0;
        splitter->places.items[i] = place;
        if (place == 0)
            continue;
        children[place - 1].clauses.size++;
        children[place - 1].unsolved |= (anchor & BROKEN) != 0;
    }
}

/* Reorders a stretch of `items` by `places`, keeping the order within a child, and gives each child its
 * start. `offset` is where a component has the stretch. */
static void distribute(rc_splitter *splitter, uint32_t *items, rc_stretch whole, size_t first,
                       size_t offset) {
    char *children = (char *)(splitter->components.items + first) + offset;
    size_t count = splitter->components.size - first;
    uint32_t *next = splitter->needed.items;
    uint32_t rest = 0;
    for (size_t i = 0; i < count; i++) {
        rc_stretch *stretch = (rc_stretch *)(children + i * sizeof(rc_component));
        next[i] = rest;
        stretch->start = whole.start + rest;
        rest += stretch->size;
    }
    items += whole.start;
    for (uint32_t i = 0; i < whole.size; i++) {
        uint32_t place = splitter->places.items[i];
        splitter->sorted.items[place > 0 ? next[place - 1]++ : rest++] = items[i];
    }
    memcpy(items, splitter->sorted.items, whole.size * sizeof *items);
}

/* Chunks of variables have even indices, and chunks of clauses odd ones. */
static inline void add_chunk(rc_splitter *splitter, rc_chunk chunk, uint32_t kind) {
    uint32_t index = chunk.quotient * 2 + kind;
    if (splitter->bits.items[index] == 0)
        splitter->keys.items[splitter->keys.size++] = index;
    splitter->bits.items[index] |= chunk.members;
}

static inline void add_clause(rc_splitter *splitter, uint32_t number) {
    add_chunk(splitter, (rc_chunk){number / RC_CHUNK_BITS, 1U << number % RC_CHUNK_BITS}, 1);
}

static bool lies_in_key(const rc_splitter *splitter, uint32_t number) {
    rc_lits clause = rc_cnf_clause(&splitter->input->database->clauses, number);
    for (size_t i = 0; i < clause.size; i++) {
        uint32_t variable = rc_lit_variable(clause.items[i]);
        if (!(splitter->bits.items[variable / RC_CHUNK_BITS * 2] >> variable % RC_CHUNK_BITS & 1))
            return false;
    }
    return true;
}

static void look_up(rc_splitter *splitter, rc_component *child) {
    rc_u64s *keys = &splitter->keys;
    child->key_start = keys->size;
    rc_reserve(splitter->pool, *keys, keys->size + splitter->bits.size);
    const uint32_t *variables = rc_component_variables(splitter, child);
    for (uint32_t i = 0; i < child->variables.size; i++) {
        const rc_host *host = &splitter->satellites->hosts.items[variables[i]];
        add_chunk(splitter, (rc_chunk){variables[i] / RC_CHUNK_BITS, host->members}, 0);
        for (uint32_t j = 0; j < host->chunks.size; j++)
            add_chunk(splitter, splitter->satellites->chunks.items[host->chunks.start + j], 0);
    }
    const uint32_t *clauses = splitter->clauses.items + child->clauses.start;
    for (uint32_t i = 0; i < child->clauses.size; i++)
        if (splitter->anchors.items[clauses[i]] & IN_KEY)
            add_clause(splitter, splitter->input->numbers.items[clauses[i]]);
    for (size_t i = 0; i < splitter->input->absent.size; i++)
        if (lies_in_key(splitter, splitter->input->absent.items[i]))
            add_clause(splitter, splitter->input->absent.items[i]);
    uint64_t hash = child->version;
    for (size_t i = child->key_start; i < keys->size; i++) {
        keys->items[i] = keys->items[i] << 32 | splitter->bits.items[keys->items[i]];
        hash += rc_mix(keys->items[i]);
    }
    child->key_size = (uint32_t)(keys->size - child->key_start);
    child->hash = (uint32_t)(rc_mix(hash) >> 32);
    child->node = rc_circuit_find(splitter->circuit, rc_component_key(splitter, child), splitter->bits.items);
    for (size_t i = child->key_start; i < keys->size; i++)
        splitter->bits.items[keys->items[i] >> 32] = 0;
    if (child->node != RC_NONE)
        keys->size = child->key_start;
}

static int compare_sizes(const void *left, const void *right) {
    rc_stretch a = ((const rc_component *)left)->variables;
    rc_stretch b = ((const rc_component *)right)->variables;
    if (a.size != b.size)
        return a.size < b.size ? -1 : 1;
    return a.start < b.start ? -1 : 1;
}

/* Hands each child its stretches. */
static void distribute_all(rc_splitter *splitter, rc_component whole, size_t first) {
    count_clauses(splitter, whole, splitter->components.items + first);
    distribute(splitter, splitter->clauses.items, whole.clauses, first, offsetof(rc_component, clauses));
    const uint32_t *variables = rc_component_variables(splitter, &whole);
    for (uint32_t i = 0; i < whole.variables.size; i++) {
        splitter->places.items[i] = splitter->labels.items[variables[i]];
        splitter->labels.items[variables[i]] = OUTSIDE;
    }
    distribute(splitter, splitter->variables.items, whole.variables, first,
               offsetof(rc_component, variables));
}

/* A satellite whose host has a value has one too, or is free, or makes a child with its own satellites. */
static void release_satellites(rc_splitter *splitter) {
    const rc_host *hosts = splitter->satellites->hosts.items;
    for (size_t i = 0; i < splitter->literals.size; i++) {
        rc_stretch direct = hosts[rc_lit_variable(splitter->literals.items[i])].direct;
        for (uint32_t place = direct.start; place < direct.start + direct.size; place++) {
            uint32_t variable = splitter->variables.items[place];
            int8_t value = splitter->values[rc_lit_of(variable, false)];
            if (value != 0) {
                splitter->literals.items[splitter->literals.size++] = rc_lit_of(variable, value < 0);
            } else if (hosts[variable].degree == 0) {
                splitter->free.items[splitter->free.size++] = variable;
            } else {
                rc_push(splitter->pool, splitter->components, (rc_component){{place, 0}, .node = RC_NONE});
                add_variable(splitter, &rc_last(splitter->components), variable);
            }
        }
        splitter->ticks->spent += 2 * (uint64_t)direct.size;
    }
}

void rc_splitter_split(rc_splitter *splitter, rc_component whole) {
    size_t first = splitter->components.size;
    splitter->ticks->spent +=
        TICKS_PER_COMPONENT + 6 * (uint64_t)whole.variables.size + 4 * whole.clauses.size;
    open_variables(splitter, whole);
    form_clusters(splitter);
    join_clusters(splitter, whole);
    form_children(splitter, first);
    if (splitter->components.size > first)
        distribute_all(splitter, whole, first);
    release_satellites(splitter);
    size_t count = splitter->components.size - first;
    rc_component *children = splitter->components.items + first;
    for (size_t i = 0; i < count; i++)
        if (children[i].projected > 0)
            look_up(splitter, &children[i]);
    splitter->ticks->spent += TICKS_PER_COMPONENT * count;
    if (count > 1)
        qsort(children, count, sizeof *children, compare_sizes);
}
