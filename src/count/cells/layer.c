#include "count/cells/layer.h"

#include "count/cells/carry.h"

#include <string.h>

enum { USUAL_FRAMES = 12, MOST_FRAMES = 128 };

rc_layer *rc_layer_new(rc_pool *pool, const rc_numbering *numbering, const rc_u32s *hashed, bool dnf) {
    rc_pool *own = rc_pool_new(pool);
    rc_layer *layer = rc_new(own, rc_layer, 1);
    *layer = (rc_layer){.pool = own, .dnf = dnf, .guess = RC_NO_LEVEL};
    rc_assign(own, layer->hashed, hashed->items, hashed->size);
    rc_numbering_sort(numbering, &layer->hashed);
    for (size_t i = 0; i < hashed->size; i++) {
        rc_push(own, layer->originals, rc_numbering_original(numbering, layer->hashed.items[i]));
        rc_bitset_add(own, &layer->is_hashed, layer->hashed.items[i]);
    }
    return layer;
}

rc_frame *rc_layer_append(rc_layer *layer, const rc_frame *frame) {
    rc_frame copy = {.serial = frame->serial, .scopes = frame->scopes};
    rc_ranges_copy(layer->pool, &copy.ids, &frame->ids);
    rc_assign(layer->pool, copy.assumptions, frame->assumptions.items, frame->assumptions.size);
    rc_bitset_unite(layer->pool, &copy.mentioned, &frame->mentioned);
    rc_bitset_unite(layer->pool, &copy.determined, &frame->determined);
    rc_bitset_unite(layer->pool, &copy.determined, &layer->is_hashed);
    rc_push(layer->pool, layer->frames, copy);
    return &rc_last(layer->frames);
}

static void drop_frame(rc_layer *layer, size_t index) {
    rc_frame *frame = &layer->frames.items[index];
    rc_release(frame->ids);
    rc_release(frame->assumptions);
    rc_release(frame->mentioned);
    rc_release(frame->determined);
    memmove(frame, frame + 1, (--layer->frames.size - index) * sizeof *frame);
}

static bool is_subset(const rc_u32s *subset, const rc_u32s *set) {
    size_t found = 0;
    for (size_t i = 0; i < set->size && found < subset->size; i++)
        found += set->items[i] == subset->items[found];
    return found == subset->size;
}

/* One more term gives a DNF formula more solutions, so only assumptions add to one. */
static bool is_ancestor(const rc_layer *layer, const rc_frame *frame, const rc_ranges *ids,
                        const rc_u32s *assumptions) {
    return is_subset(&frame->assumptions, assumptions) &&
           (layer->dnf ? rc_ranges_equal(ids, &frame->ids) : rc_ranges_include(ids, &frame->ids));
}

size_t rc_layer_ancestors(const rc_layer *layer, const rc_formula *formula, const rc_u32s *assumptions) {
    size_t count = layer->dnf == rc_formula_is_dnf(formula) ? layer->frames.size : 0;
    while (count > 0 &&
           !is_ancestor(layer, &layer->frames.items[count - 1], rc_formula_constraints(formula), assumptions))
        count--;
    return count;
}

void rc_layer_retreat(rc_layer *layer, size_t count) {
    if (layer->frames.size == count)
        return;
    while (layer->frames.size > count)
        drop_frame(layer, layer->frames.size - 1);
    for (size_t i = 0; i < layer->rounds.size; i++)
        rc_round_retreat(layer->rounds.items[i], rc_last(layer->frames).serial);
}

/* A `pop` comes back to the last frame before a scope, and a `remove` usually to a recent one. What the
 * rounds know of a frame that goes stays true of the later ones. */
static void thin_out(rc_layer *layer) {
    const rc_frame *frames = layer->frames.items;
    if (layer->frames.size <= USUAL_FRAMES)
        return;
    size_t index = 1;
    while (index + USUAL_FRAMES / 2 < layer->frames.size && frames[index].scopes < frames[index + 1].scopes)
        index++;
    if (index + USUAL_FRAMES / 2 < layer->frames.size)
        drop_frame(layer, index);
    else if (layer->frames.size > MOST_FRAMES)
        drop_frame(layer, 1);
}

void rc_layer_advance(rc_layer *layer, rc_numbering *numbering, const rc_formula *formula,
                      const rc_ranges *ids, const rc_u32s *assumptions) {
    rc_frame last = rc_last(layer->frames);
    if (!is_ancestor(layer, &last, ids, assumptions) ||
        (last.assumptions.size == assumptions->size && rc_ranges_equal(ids, &last.ids)))
        return;
    rc_cnf_clear(&layer->added.clauses);
    rc_cnf_clear(&layer->added.xors);
    rc_ranges_subtract(layer->pool, &layer->difference, ids, &last.ids);
    rc_constraints_read(layer->pool, &layer->added, numbering, formula, &layer->difference);
    rc_frame *frame = rc_layer_append(layer, &(rc_frame){last.serial + 1, rc_formula_scopes(formula), *ids,
                                                         *assumptions, last.mentioned, last.determined});
    rc_constraints_mention(layer->pool, &layer->added, &frame->mentioned);
    for (size_t i = 0; i < assumptions->size; i++)
        rc_cnf_add(layer->pool, &layer->added.clauses, &assumptions->items[i], 1);
    for (size_t i = 0; i < layer->rounds.size; i++)
        rc_round_advance(layer->rounds.items[i], frame->serial, &layer->added, &last.determined);
    thin_out(layer);
}

rc_round *rc_layer_add_round(rc_layer *layer, uint64_t seed) {
    rc_push(layer->pool, layer->rounds, rc_round_new(layer->pool, seed, &layer->originals));
    rc_last(layer->rounds)->frame = rc_last(layer->frames).serial;
    return rc_last(layer->rounds);
}

void rc_layer_drop_rounds(rc_layer *layer) {
    while (layer->rounds.size > 0)
        rc_round_free(rc_pop(layer->rounds));
}
