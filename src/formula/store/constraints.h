/* The constraints of a formula: a stack of records by rising id. A removed one stays in place, marked dead,
 * for as long as an open level can bring it back. Only the functions that say so can fail. */
#ifndef RC_FORMULA_STORE_CONSTRAINTS_H
#define RC_FORMULA_STORE_CONSTRAINTS_H

#include "base/hash_table.h"
#include "formula/source.h"

typedef struct rc_record {
    uint64_t id;
    uint32_t start; /* of its literals, which end where the next record's start */
    uint8_t kind;
    bool live;
} rc_record;

/* Finds live records by content. It is built when first needed, so a formula that only grows has none. */
typedef struct rc_content_index {
    rc_hash_table newest; /* the newest record with each content */
    rc_u32s older; /* for each of the leading records that the index covers: the next with its content, or
                      RC_NONE */
} rc_content_index;

typedef struct rc_census {
    uint64_t kinds[RC_TERM + 1];
    uint64_t literals;
} rc_census;

typedef struct rc_constraints {
    rc_pool *pool;
    RC_VECTOR(rc_record) records;
    rc_i32s literals;
    uint64_t next_id;
    rc_census census;
    rc_u32s removed; /* dead records that a level can bring back, in the order of their removal */
    size_t garbage;  /* bytes in the innermost level's own records that none can */
    rc_content_index index;
    rc_ranges ids; /* of the live records, unless `stale` */
    bool stale;
} rc_constraints;

/* The state at the start of a level, which is a scope or a transaction. */
typedef struct rc_constraints_mark {
    size_t records, removed, garbage;
    rc_census census;
} rc_constraints_mark;

static inline rc_constraint rc_constraints_get(const rc_constraints *store, size_t position) {
    const rc_record *record = &store->records.items[position];
    size_t end = position + 1 < store->records.size ? record[1].start : store->literals.size;
    return (rc_constraint){record->id, (rc_constraint_kind)record->kind, (uint32_t)(end - record->start),
                           store->literals.items + record->start};
}

/* Can fail. */
rc_constraints *rc_constraints_new(rc_pool *pool);

/* These can fail, and then leave a state that rc_constraints_restore undoes. A `list` is of constraints
 * separated by 0, with the last 0 optional. */
void rc_constraints_add(rc_constraints *store, rc_constraint_kind kind, const int32_t *literals, size_t size);
void rc_constraints_add_list(rc_constraints *store, rc_constraint_kind kind, const int32_t *list,
                             size_t size);
void rc_constraints_add_source(rc_constraints *store, const rc_source *source);
void rc_constraints_replace(rc_constraints *store, const rc_source *source);
bool rc_constraints_remove(rc_constraints *store, const int32_t *clause, size_t size);

rc_constraints_mark rc_constraints_open(rc_constraints *store);
void rc_constraints_restore(rc_constraints *store, const rc_constraints_mark *mark);

/* Makes the changes since `mark` part of the level around it, whose records start at `floor`. */
void rc_constraints_merge(rc_constraints *store, const rc_constraints_mark *mark, size_t floor);

/* Closes the gaps from `floor` on, the start of the innermost level, if they make up half of it. */
void rc_constraints_tidy(rc_constraints *store, size_t floor);

/* Both can fail. */
const rc_ranges *rc_constraints_ids(rc_constraints *store);
void rc_constraints_ids_at(rc_constraints *store, const rc_constraints_mark *mark, rc_ranges *ids);

/* The first position whose id is at least `id`. */
size_t rc_constraints_locate(const rc_constraints *store, uint64_t id);

#endif
