#include "count/hash/cells/entry.h"

#include "count/hash/cells/carry.h"

#include <string.h>

rc_cache_entry *rc_entry_new(rc_pool *pool, const rc_working *working, const rc_u32s *hashed, bool dnf) {
    rc_pool *own = rc_pool_new(pool);
    rc_cache_entry *entry = rc_new(own, rc_cache_entry, 1);
    *entry = (rc_cache_entry){.pool = own, .dnf = dnf, .guess = RC_NO_LEVEL};
    rc_assign(own, entry->hashed, hashed->items, hashed->size);
    rc_working_sort(working, own, &entry->hashed);
    for (size_t i = 0; i < hashed->size; i++) {
        rc_push(own, entry->originals, rc_working_original(working, entry->hashed.items[i]));
        rc_bitset_add(own, &entry->is_hashed, entry->hashed.items[i]);
    }
    return entry;
}

rc_frame *rc_entry_append(rc_cache_entry *entry, const rc_frame *frame) {
    rc_frame copy = {.serial = frame->serial, .scopes = frame->scopes};
    rc_ranges_copy(entry->pool, &copy.ids, &frame->ids);
    rc_assign(entry->pool, copy.assumptions, frame->assumptions.items, frame->assumptions.size);
    rc_bitset_unite(entry->pool, &copy.mentioned, &frame->mentioned);
    rc_bitset_unite(entry->pool, &copy.determined, &frame->determined);
    rc_bitset_unite(entry->pool, &copy.determined, &entry->is_hashed);
    rc_push(entry->pool, entry->frames, copy);
    return &rc_last(entry->frames);
}

static void drop_frame(rc_cache_entry *entry, size_t index) {
    rc_frame *frame = &entry->frames.items[index];
    rc_release(frame->ids);
    rc_release(frame->assumptions);
    rc_release(frame->mentioned);
    rc_release(frame->determined);
    memmove(frame, frame + 1, (--entry->frames.size - index) * sizeof *frame);
}

static bool is_subset(const rc_u32s *subset, const rc_u32s *set) {
    size_t found = 0;
    for (size_t i = 0; i < set->size && found < subset->size; i++)
        found += set->items[i] == subset->items[found];
    return found == subset->size;
}

/* One more term gives a DNF formula more solutions, so only assumptions add to one. */
static bool is_ancestor(const rc_cache_entry *entry, const rc_frame *frame, const rc_ranges *ids,
                        const rc_u32s *assumptions) {
    return is_subset(&frame->assumptions, assumptions) &&
           (entry->dnf ? rc_ranges_equal(ids, &frame->ids) : rc_ranges_include(ids, &frame->ids));
}

size_t rc_entry_ancestors(const rc_cache_entry *entry, const rc_working *working,
                          const rc_u32s *assumptions) {
    size_t count = entry->dnf == working->question.dnf ? entry->frames.size : 0;
    while (count > 0 &&
           !is_ancestor(entry, &entry->frames.items[count - 1], &working->question.constraints, assumptions))
        count--;
    return count;
}

void rc_entry_retreat(rc_cache_entry *entry, size_t count) {
    if (entry->frames.size == count)
        return;
    while (entry->frames.size > count)
        drop_frame(entry, entry->frames.size - 1);
    for (size_t i = 0; i < entry->rounds.size; i++)
        rc_round_retreat(entry->rounds.items[i], rc_last(entry->frames).serial);
}

/* A `pop` comes back to the last frame before a scope, and a `remove` usually to a recent one. What the
 * rounds know of a frame that goes stays true of the later ones. */
static void thin_out(rc_cache_entry *entry, size_t usual) {
    const rc_frame *frames = entry->frames.items;
    if (entry->frames.size <= usual)
        return;
    size_t index = 1;
    while (index + usual / 2 < entry->frames.size && frames[index].scopes < frames[index + 1].scopes)
        index++;
    if (index + usual / 2 < entry->frames.size)
        drop_frame(entry, index);
    else if (entry->frames.size > 10 * usual)
        drop_frame(entry, 1);
}

void rc_entry_advance(rc_cache_entry *entry, const rc_working *working, const rc_tuning *tuning,
                      const rc_ranges *ids, const rc_u32s *assumptions) {
    rc_frame last = rc_last(entry->frames);
    if (!is_ancestor(entry, &last, ids, assumptions) ||
        (last.assumptions.size == assumptions->size && rc_ranges_equal(ids, &last.ids)))
        return;
    rc_cnf_clear(&entry->added.clauses);
    rc_cnf_clear(&entry->added.xors);
    rc_ranges_subtract(entry->pool, &entry->difference, ids, &last.ids);
    rc_working_read(working, &entry->difference, entry->pool, &entry->added);
    rc_frame *frame = rc_entry_append(entry, &(rc_frame){last.serial + 1, working->scopes, *ids, *assumptions,
                                                         last.mentioned, last.determined});
    rc_constraints_mention(entry->pool, &entry->added, &frame->mentioned);
    for (size_t i = 0; i < assumptions->size; i++)
        rc_cnf_add(entry->pool, &entry->added.clauses, &assumptions->items[i], 1);
    for (size_t i = 0; i < entry->rounds.size; i++)
        rc_round_advance(entry->rounds.items[i], frame->serial, &entry->added, &last.determined);
    thin_out(entry, tuning->usual_frames);
}

rc_round *rc_entry_add_round(rc_cache_entry *entry, uint64_t seed) {
    rc_push(entry->pool, entry->rounds, rc_round_new(entry->pool, seed, &entry->originals));
    rc_last(entry->rounds)->frame = rc_last(entry->frames).serial;
    return rc_last(entry->rounds);
}

void rc_entry_drop_rounds(rc_cache_entry *entry) {
    while (entry->rounds.size > 0)
        rc_round_free(rc_pop(entry->rounds));
}
