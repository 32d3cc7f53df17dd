#include "count/exact/layers.h"

void rc_layers_cut(rc_layers *layers, size_t count) {
    rc_pool_free(layers->pool);
    layers->pool = NULL;
    layers->conjunction = NULL;
    layers->clauses.size = layers->roots.size = RC_MIN(layers->roots.size, count);
}

static size_t count_current(const rc_layers *layers) {
    const rc_u32s *late = &layers->mirror->late;
    size_t count = 0;
    while (count < RC_MIN(layers->clauses.size, late->size) &&
           layers->clauses.items[count] == late->items[count])
        count++;
    return count;
}

bool rc_layers_are_current(const rc_layers *layers) { return count_current(layers) == layers->clauses.size; }

void rc_layers_follow(rc_layers *layers) {
    if (!rc_layers_are_current(layers))
        rc_layers_cut(layers, count_current(layers));
}

static void start_layer(rc_layers *layers, uint32_t base, rc_pace *pace) {
    const rc_mirror *mirror = layers->mirror;
    uint32_t clause = mirror->late.items[layers->roots.size];
    uint32_t below = layers->roots.size > 0 ? rc_last(layers->roots) : base;
    uint32_t variables = rc_catalog_variables(&mirror->catalog);
    rc_push(mirror->pool, layers->clauses, clause);
    layers->pool = rc_pool_new(mirror->pool);
    layers->conjunction = rc_conjunction_new(layers->pool, layers->circuit, below,
                                             rc_catalog_clause(&mirror->catalog, clause), variables);
    pace->ticks += variables / 4;
}

void rc_layers_step(rc_layers *layers, uint32_t base, rc_pace *pace) {
    if (!layers->conjunction)
        start_layer(layers, base, pace);
    uint32_t root = rc_conjunction_step(layers->conjunction, pace);
    if (root == RC_NONE)
        return;
    rc_push(layers->mirror->pool, layers->roots, root);
    rc_layers_cut(layers, layers->roots.size);
}
