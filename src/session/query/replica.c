#include "session/query/replica.h"

#include <stdlib.h>

enum { MOST_LAYERS = 256, TOLERATED_BULK = 4096, POLL_INTERVAL = 4096 };

int32_t rc_replica_new_variable(rc_replica *replica) { return ++replica->variables; }

int32_t rc_replica_find(const rc_replica *replica, int32_t variable) {
    uint32_t index = rc_renumbering_find(&replica->known, variable);
    return index == RC_UNNUMBERED ? 0 : replica->twins.items[index];
}

int32_t rc_replica_literal(rc_replica *replica, int32_t literal) {
    uint32_t index = rc_renumbering_add(replica->pool, &replica->known, abs(literal));
    if (index == replica->twins.size)
        rc_push(replica->pool, replica->twins, rc_replica_new_variable(replica));
    return literal > 0 ? replica->twins.items[index] : -replica->twins.items[index];
}

void rc_replica_retire(rc_replica *replica, int32_t guard, uint64_t bulk) {
    rc_cms_add_clause(replica->solver, (int32_t[]){-guard}, 1);
    replica->dead_bulk += bulk + 1;
}

/* ---- Adding */

static void add_constraint(rc_replica *replica, rc_constraint constraint, int32_t guard) {
    rc_i32s *literals = &replica->literals;
    literals->size = 0;
    for (uint32_t i = 0; i < constraint.size; i++)
        rc_push(replica->pool, *literals, rc_replica_literal(replica, constraint.literals[i]));
    if (constraint.kind == RC_CLAUSE) {
        if (guard)
            rc_push(replica->pool, *literals, -guard);
        rc_cms_add_clause(replica->solver, literals->items, literals->size);
        return;
    }
    if (guard) {
        /* A variable of its own takes up the parity, unless the guard holds it at false. */
        int32_t slack = rc_replica_new_variable(replica);
        rc_push(replica->pool, *literals, slack);
        rc_cms_add_clause(replica->solver, (int32_t[]){-guard, -slack}, 2);
    }
    rc_cms_add_xor(replica->solver, literals->items, literals->size);
}

/* Adds a layer's constraints, with no guard if that is 0. False if it stopped. */
static bool add_layer(rc_replica *replica, const rc_formula *formula, rc_layer *layer, rc_stop *stop) {
    rc_cursor cursor = rc_formula_walk(formula, &layer->ids);
    uint64_t added = 0;
    for (rc_constraint constraint; rc_cursor_next(&cursor, &constraint);) {
        if (++added % POLL_INTERVAL == 0 && rc_stop_poll(stop))
            return false;
        add_constraint(replica, constraint, layer->guard);
        layer->bulk += constraint.size + 1;
    }
    return true;
}

/* Some term is chosen, and a chosen term's literals hold. */
static void add_terms(rc_replica *replica, const rc_formula *formula) {
    rc_cursor cursor = rc_formula_walk(formula, rc_formula_constraints(formula));
    for (rc_constraint term; rc_cursor_next(&cursor, &term);) {
        int32_t chosen = rc_replica_new_variable(replica);
        rc_push(replica->pool, replica->literals, chosen);
        for (uint32_t i = 0; i < term.size; i++)
            rc_cms_add_clause(replica->solver,
                              (int32_t[]){-chosen, rc_replica_literal(replica, term.literals[i])}, 2);
    }
    rc_cms_add_clause(replica->solver, replica->literals.items, replica->literals.size);
    rc_ranges_copy(replica->pool, &replica->held, rc_formula_constraints(formula));
}

/* Adds the members of `ids` that are in force and not held yet. */
static bool add_missing(rc_replica *replica, const rc_formula *formula, const rc_ranges *ids, bool guarded,
                        rc_stop *stop) {
    rc_pool *pool = replica->pool;
    rc_ranges gone = {0};
    rc_ranges missing = {0};
    rc_layer layer = {0};
    rc_ranges_subtract(pool, &gone, ids, rc_formula_constraints(formula));
    rc_ranges_subtract(pool, &missing, ids, &replica->held);
    rc_ranges_subtract(pool, &layer.ids, &missing, &gone);
    rc_release(gone);
    rc_release(missing);
    if (layer.ids.size == 0)
        return true;
    layer.guard = guarded ? rc_replica_new_variable(replica) : 0;
    if (!add_layer(replica, formula, &layer, stop))
        return false;
    for (size_t i = 0; i < layer.ids.size; i++) {
        rc_ranges_add(pool, &replica->held, layer.ids.items[i].first, layer.ids.items[i].end);
        if (!guarded)
            rc_ranges_add(pool, &replica->unguarded, layer.ids.items[i].first, layer.ids.items[i].end);
    }
    if (guarded)
        rc_push(pool, replica->layers, layer);
    else
        rc_release(layer.ids);
    return true;
}

/* ---- Following */

static void retire_broken_layers(rc_replica *replica, const rc_ranges *in_force) {
    size_t kept = 0;
    for (size_t i = 0; i < replica->layers.size; i++) {
        rc_layer layer = replica->layers.items[i];
        if (rc_ranges_include(in_force, &layer.ids)) {
            replica->layers.items[kept++] = layer;
            continue;
        }
        for (size_t run = layer.ids.size; run-- > 0;)
            rc_ranges_remove(replica->pool, &replica->held, layer.ids.items[run].first,
                             layer.ids.items[run].end);
        rc_replica_retire(replica, layer.guard, layer.bulk);
        rc_release(layer.ids);
    }
    replica->layers.size = kept;
}

static bool is_worth_keeping(const rc_replica *replica, const rc_formula *formula) {
    const rc_ranges *in_force = rc_formula_constraints(formula);
    if (!replica->solver || replica->dnf != rc_formula_is_dnf(formula) ||
        replica->layers.size > MOST_LAYERS ||
        replica->dead_bulk > rc_formula_literals(formula) + TOLERATED_BULK)
        return false;
    return replica->dnf ? rc_ranges_equal(in_force, &replica->held)
                        : rc_ranges_include(in_force, &replica->unguarded);
}

static void discard(rc_replica *replica) {
    rc_pool_free(replica->pool);
    *replica = (rc_replica){0};
}

static void renew(rc_replica *replica, rc_pool *parent, const rc_formula *formula) {
    discard(replica);
    replica->pool = rc_pool_new(parent);
    replica->solver =
        rc_cms_new(replica->pool, &(rc_cms_setup){.gauss = rc_formula_count(formula, RC_XOR) > 0});
    replica->dnf = rc_formula_is_dnf(formula);
    if (replica->dnf)
        add_terms(replica, formula);
}

bool rc_replica_follow(rc_replica *replica, rc_pool *parent, const rc_formula *formula, rc_stop *stop) {
    const rc_ranges *in_force = rc_formula_constraints(formula);
    if (!is_worth_keeping(replica, formula))
        renew(replica, parent, formula);
    if (rc_ranges_equal(in_force, &replica->held))
        return true;
    retire_broken_layers(replica, in_force);
    const rc_ranges *lasting =
        rc_formula_scopes(formula) > 0 ? rc_formula_constraints_at(formula, 0) : in_force;
    if (add_missing(replica, formula, lasting, false, stop) &&
        add_missing(replica, formula, in_force, true, stop))
        return true;
    discard(replica);
    return false;
}
