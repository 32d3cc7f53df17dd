#include "count/exact/input/catalog.h"

#include "base/random.h"

#include <string.h>

enum { FIRST_SLOTS = 256, FEW_CLAUSES = 64 };

void rc_catalog_start(rc_catalog *catalog, rc_pool *pool) {
    *catalog = (rc_catalog){.pool = pool};
    rc_reserve(pool, catalog->literals, FIRST_SLOTS);
    rc_resize(pool, catalog->slots, FIRST_SLOTS);
}

void rc_catalog_admit(rc_catalog *catalog, bool projected) {
    rc_push(catalog->pool, catalog->projected, projected);
    rc_push(catalog->pool, catalog->versions, catalog->version);
}

bool rc_catalog_project(rc_catalog *catalog, uint32_t variable, bool projected) {
    if (projected == catalog->projected.items[variable])
        return false;
    bool seen = catalog->versions.items[variable] != catalog->version;
    catalog->projected.items[variable] = projected;
    catalog->versions.items[variable] = catalog->version;
    return seen;
}

void rc_catalog_expect(rc_catalog *catalog, size_t clauses) {
    size_t size = catalog->slots.size;
    while (3 * (catalog->clauses.size + clauses) > 2 * size)
        size *= 2;
    rc_reserve(catalog->pool, catalog->clauses, catalog->clauses.size + clauses);
    if (size == catalog->slots.size)
        return;
    rc_u64s larger = {0};
    rc_resize(catalog->pool, larger, size);
    for (size_t i = 0; i < catalog->slots.size; i++) {
        uint64_t entry = catalog->slots.items[i];
        size_t slot = entry >> 32;
        while (entry != 0 && larger.items[slot & (larger.size - 1)] != 0)
            slot++;
        larger.items[slot & (larger.size - 1)] |= entry;
    }
    rc_release(catalog->slots);
    catalog->slots = larger;
}

uint32_t rc_catalog_intern(rc_catalog *catalog, const rc_lit *literals, size_t size) {
    if (3 * catalog->clauses.size > 2 * catalog->slots.size)
        rc_catalog_expect(catalog, 1);
    uint64_t hash = size;
    for (size_t i = 0; i < size; i++)
        hash = hash * 0x9E3779B97F4A7C15U + literals[i];
    hash = rc_mix(hash) >> 32;
    size_t mask = catalog->slots.size - 1;
    size_t slot = hash & mask;
    for (uint64_t entry; (entry = catalog->slots.items[slot]) != 0; slot = (slot + 1) & mask) {
        if (entry >> 32 != hash)
            continue;
        rc_lits known = rc_catalog_clause(catalog, (uint32_t)entry - 1);
        if (known.size == size && (size == 0 || memcmp(known.items, literals, size * sizeof *literals) == 0))
            return (uint32_t)entry - 1;
    }
    rc_push(catalog->pool, catalog->clauses,
            (rc_listing){.start = (uint32_t)catalog->literals.size, .size = (uint32_t)size});
    for (size_t i = 0; i < size; i++)
        rc_push(catalog->pool, catalog->literals, literals[i]);
    catalog->slots.items[slot] = hash << 32 | catalog->clauses.size;
    return (uint32_t)catalog->clauses.size - 1;
}

static bool has_new_version(const rc_catalog *catalog, rc_lits clause) {
    for (size_t i = 0; i < clause.size; i++)
        if (catalog->versions.items[rc_lit_variable(clause.items[i])] == catalog->version)
            return true;
    return false;
}

/* Returns how many working clauses are not native. */
static size_t retire_natives(rc_catalog *catalog) {
    size_t foreign = 0;
    for (uint32_t i = 0; i < catalog->clauses.size; i++) {
        rc_listing *listing = &catalog->clauses.items[i];
        bool works = rc_listing_works(listing);
        if (listing->native == works)
            continue;
        rc_lits clause = rc_catalog_clause(catalog, i);
        if (has_new_version(catalog, clause))
            listing->native = works;
        else if (works)
            foreign++;
        else {
            listing->native = false;
            catalog->versions.items[rc_lit_variable(clause.items[0])] = catalog->version;
        }
    }
    return foreign;
}

void rc_catalog_commit(rc_catalog *catalog) {
    /* After so large an edit, short keys are worth more than the old entries. */
    if (retire_natives(catalog) > FEW_CLAUSES + catalog->clauses.size / 4) {
        for (size_t i = 0; i < catalog->versions.size; i++)
            catalog->versions.items[i] = catalog->version;
        retire_natives(catalog);
    }
    catalog->version++;
}
