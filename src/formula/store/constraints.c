#include "formula/store/constraints.h"

#include "base/error.h"
#include "formula/store/content_index.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHORT_CONSTRAINT = 16,
    /* Changing the middle of a longer set of ids at every edit would make many removals quadratic. */
    FEW_RUNS = 1024
};

rc_constraints *rc_constraints_new(rc_pool *pool) {
    rc_constraints *store = rc_new(pool, rc_constraints, 1);
    store->pool = pool;
    rc_reserve(pool, store->literals, 1);
    rc_reserve(pool, store->ids, 1);
    return store;
}

/* ---- The ids in force: kept up to date while that is cheap, else listed anew when asked for */

static void note_ids(rc_constraints *store, uint64_t first, uint64_t end, bool live) {
    rc_ranges *ids = &store->ids;
    bool cheap = ids->size <= FEW_RUNS || first >= ids->items[ids->size - FEW_RUNS].first;
    if (store->stale || !cheap || ids->size == ids->capacity)
        store->stale = true;
    else if (live)
        rc_ranges_add(store->pool, ids, first, end);
    else
        rc_ranges_remove(store->pool, ids, first, end);
}

static void append_id(rc_pool *pool, rc_ranges *ids, uint64_t id) {
    if (ids->size > 0 && rc_last(*ids).end == id)
        rc_last(*ids).end++;
    else
        rc_push(pool, *ids, (rc_range){id, id + 1});
}

const rc_ranges *rc_constraints_ids(rc_constraints *store) {
    if (!store->stale)
        return &store->ids;
    store->ids.size = 0;
    for (size_t i = 0; i < store->records.size; i++)
        if (store->records.items[i].live)
            append_id(store->pool, &store->ids, store->records.items[i].id);
    rc_reserve(store->pool, store->ids, 2 * store->ids.size);
    store->stale = false;
    return &store->ids;
}

void rc_constraints_ids_at(rc_constraints *store, const rc_constraints_mark *mark, rc_ranges *ids) {
    rc_record *records = store->records.items;
    if (store->removed.size == mark->removed) {
        rc_ranges_copy(store->pool, ids, rc_constraints_ids(store));
        if (mark->records < store->records.size)
            rc_ranges_remove(store->pool, ids, records[mark->records].id, store->next_id);
        return;
    }
    bool *removed_since = rc_new(store->pool, bool, store->records.size);
    for (size_t i = mark->removed; i < store->removed.size; i++)
        removed_since[store->removed.items[i]] = true;
    ids->size = 0;
    for (size_t i = 0; i < mark->records; i++)
        if (records[i].live || removed_since[i])
            append_id(store->pool, ids, records[i].id);
    rc_free(removed_since);
}

size_t rc_constraints_locate(const rc_constraints *store, uint64_t id) {
    size_t low = 0;
    size_t high = store->records.size;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (store->records.items[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* ---- Adding */

static uint32_t rank_of(int32_t literal) { return 2 * (uint32_t)abs(literal) + (literal > 0); }

static int compare_literals(const void *a, const void *b) {
    uint32_t left = rank_of(*(const int32_t *)a);
    uint32_t right = rank_of(*(const int32_t *)b);
    return (left > right) - (left < right);
}

static void copy_sorted(int32_t *sorted, const int32_t *literals, size_t size) {
    if (size > SHORT_CONSTRAINT) {
        memcpy(sorted, literals, size * sizeof *sorted);
        qsort(sorted, size, sizeof *sorted, compare_literals);
        return;
    }
    for (size_t i = 0; i < size; i++) {
        size_t place = i;
        for (; place > 0 && rank_of(sorted[place - 1]) > rank_of(literals[i]); place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = literals[i];
    }
}

static void make_room(rc_constraints *store, size_t records, size_t literals) {
    if (store->records.size + records >= UINT32_MAX || store->literals.size + literals >= UINT32_MAX)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory: a formula holds fewer than 2^32 literals");
    /* A little to spare, so that the first edit after a load does not move the whole formula. */
    rc_reserve(store->pool, store->records, store->records.size + records + records / 32);
    rc_reserve(store->pool, store->literals, store->literals.size + literals + literals / 32);
}

/* Puts a constraint in its normal form just past the last literal, where room has been made. */
static rc_constraint stage(rc_constraints *store, rc_constraint_kind kind, const int32_t *literals,
                           size_t size) {
    int32_t *sorted = store->literals.items + store->literals.size;
    copy_sorted(sorted, literals, size);
    uint32_t kept = 0;
    for (size_t i = 0; i < size; i++)
        if (kind == RC_XOR || kept == 0 || sorted[kept - 1] != sorted[i])
            sorted[kept++] = sorted[i];
    return (rc_constraint){.kind = kind, .size = kept, .literals = sorted};
}

static void accept(rc_constraints *store, rc_constraint staged) {
    store->records.items[store->records.size++] =
        (rc_record){store->next_id++, (uint32_t)store->literals.size, (uint8_t)staged.kind, true};
    store->literals.size += staged.size;
    store->census.kinds[staged.kind]++;
    store->census.literals += staged.size;
}

static void make_room_for_list(rc_constraints *store, const int32_t *list, size_t size) {
    size_t zeros = 0;
    for (size_t i = 0; i < size; i++)
        zeros += list[i] == 0;
    make_room(store, zeros + 1, size - zeros);
}

/* With `shared`, a constraint that the index has is not added; its record is marked there. */
static void add_list(rc_constraints *store, rc_constraint_kind kind, const int32_t *list, size_t size,
                     bool *shared) {
    uint64_t first = store->next_id;
    for (size_t start = 0, end = 0; start < size; start = ++end) {
        while (end < size && list[end] != 0)
            end++;
        rc_constraint staged = stage(store, kind, list + start, end - start);
        size_t twin = shared ? rc_index_take(store, staged) : RC_NO_RECORD;
        if (twin == RC_NO_RECORD)
            accept(store, staged);
        else
            shared[twin] = true;
    }
    note_ids(store, first, store->next_id, true);
}

void rc_constraints_add(rc_constraints *store, rc_constraint_kind kind, const int32_t *literals,
                        size_t size) {
    make_room(store, 1, size);
    accept(store, stage(store, kind, literals, size));
    note_ids(store, store->next_id - 1, store->next_id, true);
}

void rc_constraints_add_list(rc_constraints *store, rc_constraint_kind kind, const int32_t *list,
                             size_t size) {
    make_room_for_list(store, list, size);
    add_list(store, kind, list, size, NULL);
}

void rc_constraints_add_source(rc_constraints *store, const rc_source *source) {
    rc_constraints_add_list(store, source->dnf ? RC_TERM : RC_CLAUSE, source->clauses.items,
                            source->clauses.size);
    rc_constraints_add_list(store, RC_XOR, source->xors.items, source->xors.size);
}

/* ---- Removing */

/* The record is out of the index already, and `removed` has room. */
static void retire(rc_constraints *store, size_t position) {
    rc_constraint constraint = rc_constraints_get(store, position);
    store->records.items[position].live = false;
    store->removed.items[store->removed.size++] = (uint32_t)position;
    store->census.kinds[constraint.kind]--;
    store->census.literals -= constraint.size;
    note_ids(store, constraint.id, constraint.id + 1, false);
}

bool rc_constraints_remove(rc_constraints *store, const int32_t *clause, size_t size) {
    rc_index_cover(store);
    make_room(store, 0, size);
    rc_reserve(store->pool, store->removed, store->removed.size + 1);
    size_t position = rc_index_take(store, stage(store, RC_CLAUSE, clause, size));
    if (position == RC_NO_RECORD)
        return false;
    retire(store, position);
    return true;
}

void rc_constraints_replace(rc_constraints *store, const rc_source *source) {
    size_t old = store->records.size;
    if (old == 0) {
        rc_constraints_add_source(store, source);
        return;
    }
    /* All that can fail comes first, as the index is out of step with the records while they are matched. */
    size_t words = source->clauses.size + source->xors.size;
    size_t records = 2;
    for (size_t i = 0; i < source->clauses.size; i++)
        records += source->clauses.items[i] == 0;
    make_room(store, records + source->xors.size, words);
    rc_reserve(store->pool, store->removed, store->removed.size + old);
    rc_index_cover(store);
    bool *shared = rc_new(store->pool, bool, old);

    add_list(store, source->dnf ? RC_TERM : RC_CLAUSE, source->clauses.items, source->clauses.size, shared);
    add_list(store, RC_XOR, source->xors.items, source->xors.size, shared);
    rc_index_truncate(store, 0);
    for (size_t i = old; i-- > 0;)
        if (store->records.items[i].live && !shared[i])
            retire(store, i);
    rc_free(shared);
}

/* ---- Levels */

rc_constraints_mark rc_constraints_open(rc_constraints *store) {
    rc_constraints_mark mark = {store->records.size, store->removed.size, store->garbage, store->census};
    store->garbage = 0;
    return mark;
}

void rc_constraints_restore(rc_constraints *store, const rc_constraints_mark *mark) {
    rc_record *records = store->records.items;
    if (store->records.size > mark->records) {
        rc_index_truncate(store, mark->records);
        note_ids(store, records[mark->records].id, store->next_id, false);
        store->literals.size = records[mark->records].start;
        store->records.size = mark->records;
    }
    while (store->removed.size > mark->removed) {
        size_t position = rc_pop(store->removed);
        if (position >= mark->records)
            continue;
        records[position].live = true;
        rc_index_insert(store, position);
        note_ids(store, records[position].id, records[position].id + 1, true);
    }
    store->garbage = mark->garbage;
    store->census = mark->census;
}

static size_t bytes_of(size_t records, size_t literals) {
    return records * sizeof(rc_record) + literals * sizeof(int32_t);
}

void rc_constraints_merge(rc_constraints *store, const rc_constraints_mark *mark, size_t floor) {
    size_t kept = mark->removed;
    for (size_t i = kept; i < store->removed.size; i++) {
        uint32_t position = store->removed.items[i];
        if (position < floor)
            store->removed.items[kept++] = position;
        else
            store->garbage += bytes_of(1, rc_constraints_get(store, position).size);
    }
    store->removed.size = kept;
    store->garbage += mark->garbage;
}

void rc_constraints_tidy(rc_constraints *store, size_t floor) {
    if (store->garbage == 0)
        return;
    rc_record *records = store->records.items;
    uint32_t end = records[floor].start;
    if (2 * store->garbage < bytes_of(store->records.size - floor, store->literals.size - end))
        return;
    rc_index_truncate(store, floor);
    size_t kept = floor;
    for (size_t i = floor; i < store->records.size; i++) {
        if (!records[i].live)
            continue;
        rc_constraint constraint = rc_constraints_get(store, i);
        memmove(store->literals.items + end, constraint.literals, constraint.size * sizeof(int32_t));
        records[kept] = records[i];
        records[kept++].start = end;
        end += constraint.size;
    }
    store->records.size = kept;
    store->literals.size = end;
    store->garbage = 0;
}
