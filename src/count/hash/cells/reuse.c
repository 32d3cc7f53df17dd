#include "count/hash/cells/reuse.h"

#include "count/hash/cells/carry.h"
#include "prepare/gates/finder.h"

static const rc_frame *frame_of(rc_reusable candidate) {
    return &candidate.entry->frames.items[candidate.ancestors - 1];
}

static uint64_t size_of(rc_reusable candidate) {
    return rc_ranges_count(&frame_of(candidate)->ids) + frame_of(candidate)->assumptions.size;
}

static size_t list_reusable(const rc_difference *difference, const rc_cache_entries *entries,
                            rc_reusable *usable) {
    size_t count = 0;
    for (size_t i = 0; i < entries->size; i++) {
        rc_cache_entry *entry = entries->items[i];
        bool projected = true;
        for (size_t j = 0; j < entry->is_hashed.size; j++)
            projected = projected &&
                        !(entry->is_hashed.items[j] & ~rc_bitset_word(&difference->working->projected, j));
        usable[count] = (rc_reusable){
            entry, projected ? rc_entry_ancestors(entry, difference->working, &difference->assumptions) : 0};
        count += usable[count].ancestors > 0;
    }
    return count;
}

/* Best is one that lacks no variable, then the nearest formula, then the fewest hashed variables. */
static rc_reusable choose_reusable(rc_difference *difference, const rc_cache_entries *entries) {
    rc_reusable usable[RC_MOST_ENTRIES];
    size_t count = list_reusable(difference, entries, usable);
    if (count == 0)
        return (rc_reusable){NULL, 0};
    rc_reusable nearest = usable[0];
    for (size_t i = 1; i < count; i++)
        if (size_of(usable[i]) > size_of(nearest))
            nearest = usable[i];
    rc_difference_from(difference, frame_of(nearest));
    rc_reusable best = {NULL, 0};
    for (size_t i = 0; i < count; i++)
        if (rc_difference_missing(difference, frame_of(usable[i])) == 0 &&
            (!best.entry || size_of(usable[i]) > size_of(best) ||
             (size_of(usable[i]) == size_of(best) && usable[i].entry->hashed.size < best.entry->hashed.size)))
            best = usable[i];
    return best.entry ? best : nearest;
}

/* A copy of the entry that hashes the missing variables too. The entry stays as it is, for a `pop`. */
static rc_reusable widen(rc_difference *difference, rc_reusable narrow) {
    const rc_cache_entry *old = narrow.entry;
    size_t joined = old->joined + difference->missing.size;
    rc_append(difference->pool, difference->missing, old->hashed.items, old->hashed.size);
    if (old->counted)
        rc_difference_add_few_free(difference, &old->is_hashed, &difference->missing);
    rc_cache_entry *entry =
        rc_entry_new(difference->pool, difference->working, &difference->missing, old->dnf);
    entry->joined = joined;
    entry->point_ticks = old->point_ticks;
    entry->cheap_points = old->cheap_points;
    entry->counted = old->counted;
    if (old->guess != RC_NO_LEVEL)
        entry->guess = old->guess + (uint32_t)(entry->hashed.size - old->hashed.size);
    for (size_t i = 0; i < narrow.ancestors; i++)
        rc_entry_append(entry, &old->frames.items[i]);
    for (size_t i = 0; i < old->rounds.size; i++)
        rc_round_adopt(rc_entry_add_round(entry, old->rounds.items[i]->rows.seed), old->rounds.items[i],
                       &entry->hashed);
    return (rc_reusable){entry, narrow.ancestors};
}

/* Lets the entry cover the projection, unless too much is new. */
static rc_reusable inherit(rc_difference *difference, rc_reusable candidate, rc_ticks *ticks) {
    const rc_frame *frame = frame_of(candidate);
    uint64_t known = rc_ranges_count(&candidate.entry->frames.items[0].ids);
    if (rc_ranges_count(&difference->query->working->question.constraints) >
        2 * known + ticks->tuning->few_new_constraints)
        return (rc_reusable){NULL, 0};
    rc_assign(difference->pool, difference->determined, frame->determined.items, frame->determined.size);
    if (rc_difference_missing(difference, frame) == 0)
        return candidate;
    rc_working_sort(difference->working, difference->pool, &difference->missing);
    rc_support_by_gates(difference->pool, &difference->added.clauses, rc_working_width(difference->working),
                        &difference->missing, &difference->determined, ticks);
    if (ticks->stopped)
        return (rc_reusable){NULL, 0};
    if (difference->missing.size == 0)
        return candidate;
    if (candidate.entry->joined + difference->missing.size >
        ticks->tuning->few_joined + candidate.entry->hashed.size / 4)
        return (rc_reusable){NULL, 0};
    return widen(difference, candidate);
}

rc_reusable rc_reusable_find(rc_difference *difference, const rc_cache_entries *entries, rc_ticks *ticks) {
    rc_reusable chosen = choose_reusable(difference, entries);
    return chosen.entry ? inherit(difference, chosen, ticks) : chosen;
}
