/* All of a formula but its constraints: variables, projection, names, weights, constants and statements.
 *
 * They make up a sheet, which `load` replaces whole. A value that is overwritten goes on a trail, from
 * which the end of a level puts it back. Each value knows when it was written, and one that was written
 * inside a level is dropped from that level's trail: so the trail holds one value per slot and scope. */
#ifndef RC_FORMULA_STORE_ATTRIBUTES_H
#define RC_FORMULA_STORE_ATTRIBUTES_H

#include "base/hash_table.h"
#include "base/renumber.h"
#include "formula/source.h"

typedef struct rc_slot {
    void *value; /* one block, or NULL */
    uint64_t written;
} rc_slot;

/* The first three are the slots of a variable. */
typedef enum rc_slot_kind {
    RC_SLOT_NAME,
    RC_SLOT_POSITIVE_WEIGHT,
    RC_SLOT_NEGATIVE_WEIGHT,
    RC_SLOT_PROJECTION,
    RC_SLOT_SHEET
} rc_slot_kind;

typedef struct rc_variable_slots {
    rc_slot of[RC_SLOT_PROJECTION];
} rc_variable_slots;

typedef struct rc_sheet {
    rc_pool *pool;
    uint64_t written;
    bool dnf; /* this and the next two never change */
    rc_task task;
    mpq_ptr factor;
    int32_t variables;
    rc_ranges visible;  /* the variables that are no helpers */
    rc_slot projection; /* rc_ranges, or NULL for all that are visible */
    rc_renumbering annotated;
    RC_VECTOR(rc_variable_slots) slots; /* by index in `annotated` */
    rc_hash_table names;                /* of variables */
    rc_ranges weighted;
    uint64_t weights;
    RC_VECTOR(rc_constant) constants;
    rc_hash_table constant_names;
    rc_statements statements;
} rc_sheet;

typedef struct rc_overwritten {
    rc_slot_kind kind;
    int32_t variable;
    rc_slot old;
} rc_overwritten;

typedef struct rc_attributes {
    rc_pool *pool;
    rc_sheet *sheet;
    rc_pool *unfinished; /* of a sheet that could not be made */
    RC_VECTOR(rc_overwritten) trail;
    uint64_t now;
    uint64_t weights_version;
    bool ever_negative; /* some weight was, which is rare enough to search only then */
} rc_attributes;

typedef struct rc_attributes_mark {
    uint64_t time;
    size_t trail, constants, statements;
    int32_t variables;
} rc_attributes_mark;

void rc_attributes_init(rc_pool *pool, rc_attributes *attributes);

/* These can fail, and then leave a state that rc_attributes_restore undoes. */
void rc_attributes_clear(rc_attributes *attributes, const rc_source *source);
void rc_attributes_declare(rc_attributes *attributes, int32_t variables, const rc_ranges *helpers);
void rc_attributes_project(rc_attributes *attributes, const rc_ranges *variables);
void rc_attributes_name(rc_attributes *attributes, int32_t variable, const char *name);
void rc_attributes_weigh(rc_attributes *attributes, int32_t literal, mpq_srcptr weight);
void rc_attributes_add_constant(rc_attributes *attributes, rc_constant constant);

/* The value in a slot of a variable, or NULL. */
const void *rc_attributes_get(const rc_attributes *attributes, rc_slot_kind kind, int32_t variable);

/* The variable that has a name, or 0; the constant that has one, or NULL. */
int32_t rc_attributes_find(const rc_attributes *attributes, const char *name);
const rc_constant *rc_attributes_find_constant(const rc_attributes *attributes, const char *name);

rc_attributes_mark rc_attributes_open(rc_attributes *attributes);
void rc_attributes_restore(rc_attributes *attributes, const rc_attributes_mark *mark);

/* Makes the changes since `mark` part of the level around it, which was opened at time `since`. */
void rc_attributes_merge(rc_attributes *attributes, const rc_attributes_mark *mark, uint64_t since);

#endif
