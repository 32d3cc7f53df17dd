#include "session/journal/codec.h"

#include <string.h>

enum { LONGEST_NUMBER = 10 };

typedef struct encoder {
    rc_pool *pool;
    rc_chars *bytes;
} encoder;

/* Seven bits a byte, the lowest first; the top bit says that more follow. */
static void put_number(encoder out, uint64_t number) {
    rc_reserve(out.pool, *out.bytes, out.bytes->size + LONGEST_NUMBER);
    for (; number >= 0x80; number >>= 7)
        out.bytes->items[out.bytes->size++] = (char)(number | 0x80);
    out.bytes->items[out.bytes->size++] = (char)number;
}

static void put_literal(encoder out, int32_t literal) {
    put_number(out, literal < 0 ? 2 * (uint64_t)(-(int64_t)literal) + 1 : 2 * (uint64_t)literal);
}

static void put_literals(encoder out, const int32_t *literals, size_t size) {
    put_number(out, size);
    for (size_t i = 0; i < size; i++)
        put_literal(out, literals[i]);
}

static void put_text(encoder out, const char *text) {
    rc_append(out.pool, *out.bytes, text, strlen(text) + 1);
}

static void put_ranges(encoder out, const rc_ranges *set) {
    put_number(out, set->size);
    for (size_t i = 0; i < set->size; i++) {
        put_number(out, set->items[i].first);
        put_number(out, set->items[i].end - set->items[i].first);
    }
}

static void put_fraction(encoder out, mpq_srcptr weight) {
    size_t digits = mpz_sizeinbase(mpq_numref(weight), 16) + mpz_sizeinbase(mpq_denref(weight), 16);
    rc_reserve(out.pool, *out.bytes, out.bytes->size + digits + 3);
    out.bytes->size += strlen(mpq_get_str(out.bytes->items + out.bytes->size, 16, weight)) + 1;
}

static void put_weight(encoder out, int32_t literal, mpq_srcptr weight) {
    put_literal(out, literal);
    put_fraction(out, weight);
}

static void put_statements(encoder out, const rc_statements *statements) {
    put_number(out, RC_STATEMENTS_ENTRY);
    put_number(out, statements->entries.size);
    const char *origin = "";
    for (size_t i = 0; i < statements->entries.size; i++) {
        rc_statement statement = rc_statements_get(statements, i);
        bool moved = strcmp(origin, statement.origin) != 0;
        put_number(out, statement.kind);
        put_text(out, statement.text);
        put_number(out, moved);
        if (moved)
            put_text(out, origin = statement.origin);
        put_number(out, statement.line);
        put_literals(out, statement.literals, statement.size);
    }
}

static void put_source(encoder out, const rc_source *source) {
    put_literal(out, source->variables);
    put_number(out, source->dnf);
    put_literals(out, source->clauses.items, source->clauses.size);
    put_literals(out, source->xors.items, source->xors.size);
    put_number(out, source->has_projection);
    put_ranges(out, &source->projection);
    put_ranges(out, &source->helpers);
    put_number(out, source->names.size);
    for (size_t i = 0; i < source->names.size; i++) {
        put_literal(out, source->names.items[i].variable);
        put_text(out, source->names.items[i].name);
    }
    put_number(out, source->weights.size);
    for (size_t i = 0; i < source->weights.size; i++)
        put_weight(out, source->weights.items[i].literal, source->weights.items[i].weight);
    put_number(out, source->constants.size);
    for (size_t i = 0; i < source->constants.size; i++) {
        const rc_constant *constant = &source->constants.items[i];
        put_text(out, constant->name);
        put_literal(out, constant->first);
        put_number(out, constant->width);
        put_number(out, constant->boolean);
    }
    if (source->statements.entries.size > 0)
        put_statements(out, &source->statements);
    if (source->task != RC_NO_TASK) {
        put_number(out, RC_TASK_ENTRY);
        put_number(out, source->task);
    }
    if (source->factor) {
        put_number(out, RC_FACTOR_ENTRY);
        put_fraction(out, source->factor);
    }
}

void rc_encode_change(rc_pool *pool, rc_chars *bytes, const rc_change *change) {
    encoder out = {pool, bytes};
    put_number(out, change->kind);
    switch (change->kind) {
    case RC_CHANGE_VARS:
        put_literal(out, change->number);
        break;
    case RC_CHANGE_NAME:
        put_literal(out, change->number);
        put_text(out, change->name);
        break;
    case RC_CHANGE_ADD:
    case RC_CHANGE_XOR:
    case RC_CHANGE_REMOVE:
        put_literals(out, change->literals, change->size);
        break;
    case RC_CHANGE_PROJECT:
        put_ranges(out, &change->variables);
        break;
    case RC_CHANGE_WEIGHT:
        put_weight(out, change->number, change->weight);
        break;
    case RC_CHANGE_LOAD:
    case RC_CHANGE_EXTEND:
        put_source(out, change->source);
        break;
    case RC_CHANGE_POP:
        put_number(out, change->scopes);
        break;
    case RC_CHANGE_PROJECT_ALL:
    case RC_CHANGE_PUSH:
    case RC_CHANGE_RESET:
        break;
    }
}

void rc_encode_options(rc_pool *pool, rc_chars *bytes, const rc_preferences *preferences) {
    encoder out = {pool, bytes};
    for (size_t i = 0; i < RC_OPTION_COUNT; i++) {
        if (preferences->texts[i][0] == '\0')
            continue;
        put_number(out, RC_OPTION_ENTRY);
        put_text(out, rc_option_name(i));
        put_text(out, preferences->texts[i]);
    }
}
