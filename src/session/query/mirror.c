#include "session/query/mirror.h"

#include <stdlib.h>

enum { MOST_LAYERS = 256, TOLERATED_BULK = 4096, POLL_INTERVAL = 4096 };

int32_t rc_mirror_new_variable(rc_mirror *mirror) { return ++mirror->variables; }

int32_t rc_mirror_find(const rc_mirror *mirror, int32_t variable) {
    uint32_t index = rc_renumbering_find(&mirror->known, variable);
    return index == RC_UNNUMBERED ? 0 : mirror->twins.items[index];
}

int32_t rc_mirror_literal(rc_mirror *mirror, int32_t literal) {
    uint32_t index = rc_renumbering_add(mirror->pool, &mirror->known, abs(literal));
    if (index == mirror->twins.size)
        rc_push(mirror->pool, mirror->twins, rc_mirror_new_variable(mirror));
    return literal > 0 ? mirror->twins.items[index] : -mirror->twins.items[index];
}

void rc_mirror_retire(rc_mirror *mirror, int32_t guard, uint64_t bulk) {
    rc_cms_add_clause(mirror->solver, (int32_t[]){-guard}, 1);
    mirror->dead_bulk += bulk + 1;
}

/* ---- Adding */

static void add_constraint(rc_mirror *mirror, rc_constraint constraint, int32_t guard) {
    rc_i32s *literals = &mirror->literals;
    literals->size = 0;
    for (uint32_t i = 0; i < constraint.size; i++)
        rc_push(mirror->pool, *literals, rc_mirror_literal(mirror, constraint.literals[i]));
    if (constraint.kind == RC_CLAUSE) {
        if (guard)
            rc_push(mirror->pool, *literals, -guard);
        rc_cms_add_clause(mirror->solver, literals->items, literals->size);
        return;
    }
    if (guard) {
        /* A variable of its own takes up the parity, unless the guard holds it at false. */
        int32_t slack = rc_mirror_new_variable(mirror);
        rc_push(mirror->pool, *literals, slack);
        rc_cms_add_clause(mirror->solver, (int32_t[]){-guard, -slack}, 2);
    }
    rc_cms_add_xor(mirror->solver, literals->items, literals->size);
}

/* Adds a layer's constraints, with no guard if that is 0. False if it stopped. */
static bool add_layer(rc_mirror *mirror, const rc_formula *formula, rc_layer *layer, rc_stop *stop) {
    rc_cursor cursor = rc_formula_walk(formula, &layer->ids);
    uint64_t added = 0;
    for (rc_constraint constraint; rc_cursor_next(&cursor, &constraint);) {
        if (++added % POLL_INTERVAL == 0 && rc_stop_poll(stop))
            return false;
        add_constraint(mirror, constraint, layer->guard);
        layer->bulk += constraint.size + 1;
    }
    return true;
}

/* Some term is chosen, and a chosen term's literals hold. */
static void add_terms(rc_mirror *mirror, const rc_formula *formula) {
    rc_cursor cursor = rc_formula_walk(formula, rc_formula_constraints(formula));
    for (rc_constraint term; rc_cursor_next(&cursor, &term);) {
        int32_t chosen = rc_mirror_new_variable(mirror);
        rc_push(mirror->pool, mirror->literals, chosen);
        for (uint32_t i = 0; i < term.size; i++)
            rc_cms_add_clause(mirror->solver,
                              (int32_t[]){-chosen, rc_mirror_literal(mirror, term.literals[i])}, 2);
    }
    rc_cms_add_clause(mirror->solver, mirror->literals.items, mirror->literals.size);
    rc_ranges_copy(mirror->pool, &mirror->held, rc_formula_constraints(formula));
}

/* Adds the members of `ids` that are in force and not held yet. */
static bool add_missing(rc_mirror *mirror, const rc_formula *formula, const rc_ranges *ids, bool guarded,
                        rc_stop *stop) {
    rc_pool *pool = mirror->pool;
    rc_ranges gone = {0};
    rc_ranges missing = {0};
    rc_layer layer = {0};
    rc_ranges_subtract(pool, &gone, ids, rc_formula_constraints(formula));
    rc_ranges_subtract(pool, &missing, ids, &mirror->held);
    rc_ranges_subtract(pool, &layer.ids, &missing, &gone);
    rc_release(gone);
    rc_release(missing);
    if (layer.ids.size == 0)
        return true;
    layer.guard = guarded ? rc_mirror_new_variable(mirror) : 0;
    if (!add_layer(mirror, formula, &layer, stop))
        return false;
    for (size_t i = 0; i < layer.ids.size; i++) {
        rc_ranges_add(pool, &mirror->held, layer.ids.items[i].first, layer.ids.items[i].end);
        if (!guarded)
            rc_ranges_add(pool, &mirror->unguarded, layer.ids.items[i].first, layer.ids.items[i].end);
    }
    if (guarded)
        rc_push(pool, mirror->layers, layer);
    else
        rc_release(layer.ids);
    return true;
}

/* ---- Following */

static void retire_broken_layers(rc_mirror *mirror, const rc_ranges *in_force) {
    size_t kept = 0;
    for (size_t i = 0; i < mirror->layers.size; i++) {
        rc_layer layer = mirror->layers.items[i];
        if (rc_ranges_include(in_force, &layer.ids)) {
            mirror->layers.items[kept++] = layer;
            continue;
        }
        for (size_t run = layer.ids.size; run-- > 0;)
            rc_ranges_remove(mirror->pool, &mirror->held, layer.ids.items[run].first,
                             layer.ids.items[run].end);
        rc_mirror_retire(mirror, layer.guard, layer.bulk);
        rc_release(layer.ids);
    }
    mirror->layers.size = kept;
}

static bool is_worth_keeping(const rc_mirror *mirror, const rc_formula *formula) {
    const rc_ranges *in_force = rc_formula_constraints(formula);
    if (!mirror->solver || mirror->dnf != rc_formula_is_dnf(formula) || mirror->layers.size > MOST_LAYERS ||
        mirror->dead_bulk > rc_formula_literals(formula) + TOLERATED_BULK)
        return false;
    return mirror->dnf ? rc_ranges_equal(in_force, &mirror->held)
                       : rc_ranges_include(in_force, &mirror->unguarded);
}

static void discard(rc_mirror *mirror) {
    rc_pool_free(mirror->pool);
    *mirror = (rc_mirror){0};
}

static void renew(rc_mirror *mirror, rc_pool *parent, const rc_formula *formula) {
    discard(mirror);
    mirror->pool = rc_pool_new(parent);
    mirror->solver =
        rc_cms_new(mirror->pool, &(rc_cms_setup){.gauss = rc_formula_count(formula, RC_XOR) > 0});
    mirror->dnf = rc_formula_is_dnf(formula);
    if (mirror->dnf)
        add_terms(mirror, formula);
}

bool rc_mirror_follow(rc_mirror *mirror, rc_pool *parent, const rc_formula *formula, rc_stop *stop) {
    const rc_ranges *in_force = rc_formula_constraints(formula);
    if (!is_worth_keeping(mirror, formula))
        renew(mirror, parent, formula);
    if (rc_ranges_equal(in_force, &mirror->held))
        return true;
    retire_broken_layers(mirror, in_force);
    const rc_ranges *lasting =
        rc_formula_scopes(formula) > 0 ? rc_formula_constraints_at(formula, 0) : in_force;
    if (add_missing(mirror, formula, lasting, false, stop) &&
        add_missing(mirror, formula, in_force, true, stop))
        return true;
    discard(mirror);
    return false;
}
