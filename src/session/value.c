#include "session/value.h"

#include "base/error.h"
#include "base/vector.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_BLOCK = 1536, LARGEST_BLOCK = 1 << 20, FIRST_CAPACITY = 16 };

typedef struct arena arena;

struct recount_value {
    arena *arena;
    const char *key;
    recount_type type;
    size_t size;
    union {
        bool boolean;
        int64_t integer;
        double real;
        const char *text;
        const int32_t *literals;
        recount_value **items; /* with room up to the next power of two */
    };
};

struct arena {
    recount_value root;
    rc_pool *pool; /* of the blocks after the first, if there are any */
    char *next;
    size_t left, block;
    _Alignas(recount_value) char first[FIRST_BLOCK];
};

recount_value *rc_result_new(void) {
    arena *memory = malloc(sizeof *memory);
    if (!memory)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    memory->root = (recount_value){.arena = memory, .type = RECOUNT_RECORD};
    memory->pool = NULL;
    memory->next = memory->first;
    memory->left = memory->block = FIRST_BLOCK;
    return &memory->root;
}

void recount_value_free(recount_value *result) {
    if (!result)
        return;
    rc_pool_free(result->arena->pool);
    free(result->arena);
}

static void *new_block(arena *memory, size_t bytes) {
    if (!memory->pool)
        memory->pool = rc_pool_root();
    if (!memory->pool)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    return rc_reallocate(memory->pool, NULL, bytes, 1);
}

static void *carve(arena *memory, size_t bytes) {
    bytes += -bytes % _Alignof(recount_value);
    if (bytes > memory->left) {
        if (bytes > memory->block / 4)
            return new_block(memory, bytes);
        size_t block = RC_MIN(2 * memory->block, LARGEST_BLOCK);
        memory->next = new_block(memory, block);
        memory->left = memory->block = block;
    }
    memory->left -= bytes;
    memory->next += bytes;
    return memory->next - bytes;
}

static void *keep(arena *memory, const void *content, size_t bytes) {
    void *copy = carve(memory, bytes);
    if (bytes > 0)
        memcpy(copy, content, bytes);
    return copy;
}

const char *rc_keep_text(recount_value *part, const char *text) {
    return keep(part->arena, text, strlen(text) + 1);
}

static recount_value *put(recount_value *parent, recount_value value) {
    size_t size = parent->size;
    if (size == 0 || (size >= FIRST_CAPACITY && (size & (size - 1)) == 0)) {
        recount_value **items = carve(parent->arena, RC_MAX(2 * size, FIRST_CAPACITY) * sizeof *items);
        if (size > 0)
            memcpy(items, parent->items, size * sizeof *items);
        parent->items = items;
    }
    value.arena = parent->arena;
    recount_value *item = keep(parent->arena, &value, sizeof value);
    parent->items[parent->size++] = item;
    return item;
}

void rc_put_null(recount_value *parent, const char *key) { put(parent, (recount_value){.key = key}); }

void rc_put_boolean(recount_value *parent, const char *key, bool boolean) {
    put(parent, (recount_value){.key = key, .type = RECOUNT_BOOLEAN, .boolean = boolean});
}

void rc_put_integer(recount_value *parent, const char *key, int64_t integer) {
    put(parent, (recount_value){.key = key, .type = RECOUNT_INTEGER, .integer = integer});
}

void rc_put_size(recount_value *parent, const char *key, uint64_t size) {
    rc_put_integer(parent, key, (int64_t)RC_MIN(size, (uint64_t)INT64_MAX));
}

void rc_put_real(recount_value *parent, const char *key, double real) {
    put(parent, (recount_value){.key = key, .type = RECOUNT_REAL, .real = real});
}

void rc_put_word(recount_value *parent, const char *key, const char *word) {
    put(parent, (recount_value){.key = key, .type = word ? RECOUNT_TEXT : RECOUNT_NULL, .text = word});
}

void rc_put_text(recount_value *parent, const char *key, const char *text) {
    rc_put_word(parent, key, text ? rc_keep_text(parent, text) : NULL);
}

void rc_put_literals(recount_value *parent, const char *key, const int32_t *literals, size_t size) {
    const int32_t *copy = keep(parent->arena, literals, size * sizeof *literals);
    put(parent, (recount_value){.key = key, .type = RECOUNT_LITERALS, .size = size, .literals = copy});
}

recount_value *rc_put_list(recount_value *parent, const char *key) {
    return put(parent, (recount_value){.key = key, .type = RECOUNT_LIST});
}

recount_value *rc_put_record(recount_value *parent, const char *key) {
    return put(parent, (recount_value){.key = key, .type = RECOUNT_RECORD});
}

void rc_value_truncate(recount_value *list, size_t size) { list->size = RC_MIN(list->size, size); }

void rc_lend_text(recount_callback callback, void *context, const char *text) {
    callback(context, &(recount_value){.type = RECOUNT_TEXT, .text = text});
}

void rc_lend_literals(recount_callback callback, void *context, const int32_t *literals, size_t size) {
    callback(context, &(recount_value){.type = RECOUNT_LITERALS, .size = size, .literals = literals});
}

/* ---- Reading */

static bool is(const recount_value *value, recount_type type) { return value && value->type == type; }

recount_type recount_value_type(const recount_value *value) { return value ? value->type : RECOUNT_NULL; }
bool recount_value_boolean(const recount_value *value) {
    return is(value, RECOUNT_BOOLEAN) && value->boolean;
}
size_t recount_value_size(const recount_value *value) { return value ? value->size : 0; }

int64_t recount_value_integer(const recount_value *value) {
    return is(value, RECOUNT_INTEGER) ? value->integer : 0;
}

double recount_value_real(const recount_value *value) {
    return is(value, RECOUNT_REAL) ? value->real : (double)recount_value_integer(value);
}

const char *recount_value_text(const recount_value *value) {
    return is(value, RECOUNT_TEXT) ? value->text : NULL;
}

const int32_t *recount_value_literals(const recount_value *value) {
    return is(value, RECOUNT_LITERALS) ? value->literals : NULL;
}

const recount_value *recount_value_item(const recount_value *value, size_t index) {
    bool has_items = is(value, RECOUNT_LIST) || is(value, RECOUNT_RECORD);
    return has_items && index < value->size ? value->items[index] : NULL;
}

const char *recount_value_key(const recount_value *record, size_t index) {
    return is(record, RECOUNT_RECORD) && index < record->size ? record->items[index]->key : NULL;
}

const recount_value *recount_value_field(const recount_value *record, const char *key) {
    if (!is(record, RECOUNT_RECORD) || !key)
        return NULL;
    for (size_t i = 0; i < record->size; i++)
        if (strcmp(record->items[i]->key, key) == 0)
            return record->items[i];
    return NULL;
}
