#include "formula/store/attributes.h"

#include <stdlib.h>
#include <string.h>

static rc_sheet *new_sheet(rc_attributes *attributes, bool dnf) {
    rc_pool_free(attributes->unfinished);
    attributes->unfinished = NULL;
    rc_pool *pool = attributes->unfinished = rc_pool_new(attributes->pool);
    rc_sheet *sheet = rc_new(pool, rc_sheet, 1);
    attributes->unfinished = NULL;
    *sheet = (rc_sheet){.pool = pool, .written = attributes->now, .dnf = dnf};
    return sheet;
}

void rc_attributes_init(rc_pool *pool, rc_attributes *attributes) {
    attributes->pool = pool;
    attributes->sheet = new_sheet(attributes, false);
}

const void *rc_attributes_get(const rc_attributes *attributes, rc_slot_kind kind, int32_t variable) {
    uint32_t index = rc_renumbering_find(&attributes->sheet->annotated, variable);
    return index == RC_UNNUMBERED ? NULL : attributes->sheet->slots.items[index].of[kind].value;
}

static uint32_t hash_of(const char *name) { return rc_hash_bytes(name, strlen(name)); }

int32_t rc_attributes_find(const rc_attributes *attributes, const char *name) {
    rc_probe probe = rc_hash_probe(&attributes->sheet->names, hash_of(name));
    for (uint32_t variable; (variable = rc_probe_next(&probe)) != RC_NONE;)
        if (strcmp(rc_attributes_get(attributes, RC_SLOT_NAME, (int32_t)variable), name) == 0)
            return (int32_t)variable;
    return 0;
}

const rc_constant *rc_attributes_find_constant(const rc_attributes *attributes, const char *name) {
    const rc_sheet *sheet = attributes->sheet;
    rc_probe probe = rc_hash_probe(&sheet->constant_names, hash_of(name));
    for (uint32_t index; (index = rc_probe_next(&probe)) != RC_NONE;)
        if (strcmp(sheet->constants.items[index].name, name) == 0)
            return &sheet->constants.items[index];
    return NULL;
}

/* ---- Writing a slot. Whatever needs memory is made ready first, so that going back needs none. */

static void rename_variable(rc_sheet *sheet, int32_t variable, const char *old, const char *name) {
    if (old)
        rc_hash_remove(&sheet->names, hash_of(old), (uint32_t)variable);
    if (name)
        rc_hash_insert(sheet->pool, &sheet->names, hash_of(name), (uint32_t)variable);
}

static void note_weights(rc_sheet *sheet, int32_t variable, const rc_variable_slots *slots) {
    uint64_t member = (uint64_t)variable;
    if (slots->of[RC_SLOT_POSITIVE_WEIGHT].value || slots->of[RC_SLOT_NEGATIVE_WEIGHT].value)
        rc_ranges_add(sheet->pool, &sheet->weighted, member, member + 1);
    else
        rc_ranges_remove(sheet->pool, &sheet->weighted, member, member + 1);
}

static rc_slot exchange_sheet(rc_attributes *attributes, rc_sheet *sheet) {
    rc_sheet *old = attributes->sheet;
    attributes->sheet = sheet;
    attributes->weights_version += old->weights > 0 || sheet->weights > 0;
    return (rc_slot){old, old->written};
}

/* Fills a slot, keeps what depends on it in step, and returns what it held. */
static rc_slot exchange(rc_attributes *attributes, rc_slot_kind kind, int32_t variable, rc_slot content) {
    if (kind == RC_SLOT_SHEET)
        return exchange_sheet(attributes, content.value);
    rc_sheet *sheet = attributes->sheet;
    rc_slot old = sheet->projection;
    if (kind == RC_SLOT_PROJECTION) {
        sheet->projection = content;
        return old;
    }
    rc_variable_slots *slots = &sheet->slots.items[rc_renumbering_find(&sheet->annotated, variable)];
    old = slots->of[kind];
    slots->of[kind] = content;
    if (kind == RC_SLOT_NAME) {
        rename_variable(sheet, variable, old.value, content.value);
        return old;
    }
    sheet->weights = sheet->weights + (content.value != NULL) - (old.value != NULL);
    attributes->weights_version++;
    note_weights(sheet, variable, slots);
    return old;
}

static void reserve_trail(rc_attributes *attributes) {
    rc_reserve(attributes->pool, attributes->trail, attributes->trail.size + 1);
}

static void reserve_slots(rc_attributes *attributes, int32_t variable) {
    rc_sheet *sheet = attributes->sheet;
    reserve_trail(attributes);
    rc_resize(sheet->pool, sheet->slots, sheet->annotated.variables.size + 1);
    rc_renumbering_add(sheet->pool, &sheet->annotated, variable);
}

static void overwrite(rc_attributes *attributes, rc_slot_kind kind, int32_t variable, void *value) {
    uint64_t sheet_written = attributes->sheet->written;
    rc_slot old = exchange(attributes, kind, variable, (rc_slot){value, attributes->now});
    old.written = RC_MAX(old.written, sheet_written);
    attributes->trail.items[attributes->trail.size++] = (rc_overwritten){kind, variable, old};
}

static void discard(rc_slot_kind kind, void *value) {
    if (kind == RC_SLOT_SHEET)
        rc_pool_free(((rc_sheet *)value)->pool);
    else
        rc_free(value);
}

/* ---- Edits */

void rc_attributes_clear(rc_attributes *attributes, const rc_source *source) {
    reserve_trail(attributes);
    rc_sheet *sheet = new_sheet(attributes, source->dnf);
    overwrite(attributes, RC_SLOT_SHEET, 0, sheet);
    sheet->task = source->task;
    if (source->factor && mpq_cmp_ui(source->factor, 1, 1) != 0) {
        sheet->factor = rc_rational_new(sheet->pool);
        mpq_set(sheet->factor, source->factor);
    }
}

void rc_attributes_declare(rc_attributes *attributes, int32_t variables, const rc_ranges *helpers) {
    rc_sheet *sheet = attributes->sheet;
    if (variables <= sheet->variables)
        return;
    uint64_t first = (uint64_t)sheet->variables + 1;
    sheet->variables = variables;
    rc_ranges_add(sheet->pool, &sheet->visible, first, (uint64_t)variables + 1);
    for (size_t i = 0; helpers && i < helpers->size; i++)
        rc_ranges_remove(sheet->pool, &sheet->visible, RC_MAX(first, helpers->items[i].first),
                         helpers->items[i].end);
}

/* A set and its runs in one block. */
static rc_ranges *pack_ranges(rc_pool *pool, const rc_ranges *set) {
    rc_ranges *copy = rc_allocate(pool, 1, sizeof *copy + set->size * sizeof *set->items);
    *copy = (rc_ranges){(rc_range *)(copy + 1), set->size, set->size};
    for (size_t i = 0; i < set->size; i++)
        copy->items[i] = set->items[i];
    return copy;
}

void rc_attributes_project(rc_attributes *attributes, const rc_ranges *variables) {
    reserve_trail(attributes);
    overwrite(attributes, RC_SLOT_PROJECTION, 0,
              variables ? pack_ranges(attributes->sheet->pool, variables) : NULL);
}

void rc_attributes_name(rc_attributes *attributes, int32_t variable, const char *name) {
    rc_sheet *sheet = attributes->sheet;
    reserve_slots(attributes, variable);
    rc_hash_reserve(sheet->pool, &sheet->names, sheet->names.size + 1);
    overwrite(attributes, RC_SLOT_NAME, variable, rc_duplicate_text(sheet->pool, name, strlen(name)));
}

void rc_attributes_weigh(rc_attributes *attributes, int32_t literal, mpq_srcptr weight) {
    rc_sheet *sheet = attributes->sheet;
    reserve_slots(attributes, abs(literal));
    rc_reserve(sheet->pool, sheet->weighted, sheet->weighted.size + 1);
    mpq_ptr copy = rc_rational_new(sheet->pool);
    mpq_set(copy, weight);
    attributes->ever_negative |= mpq_sgn(weight) < 0;
    overwrite(attributes, literal > 0 ? RC_SLOT_POSITIVE_WEIGHT : RC_SLOT_NEGATIVE_WEIGHT, abs(literal),
              copy);
}

void rc_attributes_add_constant(rc_attributes *attributes, rc_constant constant) {
    rc_sheet *sheet = attributes->sheet;
    rc_reserve(sheet->pool, sheet->constants, sheet->constants.size + 1);
    rc_hash_reserve(sheet->pool, &sheet->constant_names, sheet->constants.size + 1);
    constant.name = rc_duplicate_text(sheet->pool, constant.name, strlen(constant.name));
    sheet->constants.items[sheet->constants.size++] = constant;
    rc_hash_insert(sheet->pool, &sheet->constant_names, hash_of(constant.name),
                   (uint32_t)sheet->constants.size - 1);
}

/* ---- Levels */

rc_attributes_mark rc_attributes_open(rc_attributes *attributes) {
    const rc_sheet *sheet = attributes->sheet;
    return (rc_attributes_mark){++attributes->now, attributes->trail.size, sheet->constants.size,
                                sheet->statements.entries.size, sheet->variables};
}

/* A name may have moved between variables whose earlier names are no longer on the trail, so all that were
 * given inside the level leave the index before any old one returns. */
static void unname(rc_attributes *attributes, const rc_attributes_mark *mark) {
    for (size_t i = mark->trail; i < attributes->trail.size; i++)
        if (attributes->trail.items[i].kind == RC_SLOT_NAME)
            rc_free(
                exchange(attributes, RC_SLOT_NAME, attributes->trail.items[i].variable, (rc_slot){0}).value);
}

/* Goes back to the sheet that the level began with. Later ones go with all their values. */
static void restore_sheet(rc_attributes *attributes, const rc_attributes_mark *mark) {
    for (size_t i = attributes->trail.size; i-- > mark->trail;) {
        rc_overwritten entry = attributes->trail.items[i];
        if (entry.kind == RC_SLOT_SHEET) {
            discard(RC_SLOT_SHEET, exchange_sheet(attributes, entry.old.value).value);
            attributes->trail.size = i;
        }
    }
}

void rc_attributes_restore(rc_attributes *attributes, const rc_attributes_mark *mark) {
    restore_sheet(attributes, mark);
    rc_sheet *sheet = attributes->sheet;
    unname(attributes, mark);
    while (attributes->trail.size > mark->trail) {
        rc_overwritten entry = rc_pop(attributes->trail);
        rc_free(exchange(attributes, entry.kind, entry.variable, entry.old).value);
    }
    while (sheet->constants.size > mark->constants) {
        char *name = (char *)rc_pop(sheet->constants).name;
        rc_hash_remove(&sheet->constant_names, hash_of(name), (uint32_t)sheet->constants.size);
        rc_free(name);
    }
    rc_statements_truncate(&sheet->statements, mark->statements);
    sheet->variables = mark->variables;
    rc_ranges_remove(sheet->pool, &sheet->visible, (uint64_t)mark->variables + 1, UINT64_MAX);
}

void rc_attributes_merge(rc_attributes *attributes, const rc_attributes_mark *mark, uint64_t since) {
    size_t kept = mark->trail;
    for (size_t i = kept; i < attributes->trail.size; i++) {
        rc_overwritten entry = attributes->trail.items[i];
        if (entry.old.written < since)
            attributes->trail.items[kept++] = entry;
        else
            discard(entry.kind, entry.old.value);
    }
    attributes->trail.size = kept;
}
