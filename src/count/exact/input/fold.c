#include "count/exact/input/fold.h"

enum { TRIES = 2, LEAST_PERCENT = 75 };

static void start_try(const rc_folder *folder, const rc_mirror *mirror, rc_gate_finder *finder,
                      rc_pace *pace) {
    const rc_catalog *catalog = &mirror->catalog;
    const rc_renumbering *numbering = &catalog->numbering;
    rc_gate_finder_reset(finder, catalog);
    for (size_t page = 0; page < numbering->page_starts.size; page++)
        for (size_t i = 0; i < RC_PAGE_SIZE && numbering->page_starts.items[page] != 0; i++) {
            uint32_t variable = rc_renumbering_find(numbering, (int32_t)(page * RC_PAGE_SIZE + i));
            if (variable == RC_UNNUMBERED || !catalog->projected.items[variable])
                continue;
            if (rc_bitset_has(&mirror->weighted, variable))
                finder->roles.items[variable] = RC_SEED;
            rc_push(mirror->pool, finder->seeds, variable);
        }
    uint32_t *seeds = finder->seeds.items;
    for (size_t low = 0, high = finder->seeds.size; folder->tries == 0 && low + 1 < high; low++) {
        uint32_t seed = seeds[--high];
        seeds[high] = seeds[low];
        seeds[low] = seed;
    }
    rc_gate_finder_start(finder, pace);
}

static void judge_try(rc_folder *folder, const rc_mirror *mirror, const rc_gate_finder *finder) {
    const rc_catalog *catalog = &mirror->catalog;
    size_t defining = 0;
    size_t all = 1;
    for (uint32_t i = 0; i < catalog->clauses.size; i++) {
        const rc_listing *listing = &catalog->clauses.items[i];
        defining += rc_gate_owning(finder, i) != RC_NONE ? listing->size : 0;
        all += rc_listing_works(listing) ? listing->size : 0;
    }
    if (100 * defining / all <= folder->best_percent)
        return;
    folder->best_percent = 100 * defining / all;
    folder->best.size = 0;
    for (uint32_t i = 0; i < rc_catalog_variables(catalog); i++)
        if (catalog->projected.items[i] && finder->roles.items[i] == RC_GATE)
            rc_push(mirror->pool, folder->best, i);
}

static void fold(const rc_folder *folder, rc_mirror *mirror) {
    if (folder->best_percent < LEAST_PERCENT)
        return;
    for (size_t i = 0; i < folder->best.size; i++)
        rc_catalog_project(&mirror->catalog, folder->best.items[i], false);
    rc_append(mirror->pool, mirror->folded, folder->best.items, folder->best.size);
    mirror->folded_in = mirror->epoch;
}

bool rc_folder_run(rc_folder *folder, rc_mirror *mirror, rc_gate_finder *finder, rc_pace *pace) {
    for (; folder->tries < TRIES; folder->tries++) {
        if (!folder->running)
            start_try(folder, mirror, finder, pace);
        folder->running = !rc_gate_finder_run(finder, pace);
        if (folder->running)
            return false;
        judge_try(folder, mirror, finder);
    }
    fold(folder, mirror);
    return true;
}
