#include "session/query/request.h"

#include "base/error.h"

#include <string.h>

typedef struct addition {
    recount_query *query;
    rc_pool *pool;
    rc_i32s *list;
    const int32_t *items;
    size_t size;
    const char *key, *value;
} addition;

static recount_status attempt(void (*body)(void *context), addition *change) {
    rc_error error;
    return rc_protect(body, change, &error);
}

static void create(void *context) {
    addition *change = context;
    change->query = rc_new(change->pool, recount_query, 1);
    change->query->pool = change->pool;
}

recount_query *recount_query_new(void) {
    addition change = {.pool = rc_pool_root()};
    if (change.pool && attempt(create, &change) != RECOUNT_OK)
        rc_pool_free(change.pool);
    return change.query;
}

void recount_query_free(recount_query *query) {
    if (query)
        rc_pool_free(query->pool);
}

static void append_items(void *context) {
    addition *change = context;
    rc_append(change->pool, *change->list, change->items, change->size);
}

static recount_status append(rc_pool *pool, rc_i32s *list, const int32_t *items, size_t size) {
    if (size > 0 && !items)
        return RECOUNT_ERROR_SYNTAX;
    return attempt(append_items, &(addition){.pool = pool, .list = list, .items = items, .size = size});
}

recount_status recount_query_assume(recount_query *query, const int32_t *literals, size_t size) {
    return query ? append(query->pool, &query->assumptions, literals, size) : RECOUNT_ERROR_SYNTAX;
}

recount_status recount_query_select(recount_query *query, const int32_t *variables, size_t size) {
    recount_status status =
        query ? append(query->pool, &query->selected, variables, size) : RECOUNT_ERROR_SYNTAX;
    if (status == RECOUNT_OK)
        query->narrowed = true;
    return status;
}

static void append_option(void *context) {
    addition *change = context;
    rc_chars *options = &change->query->options;
    size_t key_size = strlen(change->key) + 1;
    size_t value_size = strlen(change->value) + 1;
    rc_reserve(change->pool, *options, options->size + key_size + value_size);
    rc_append(change->pool, *options, change->key, key_size);
    rc_append(change->pool, *options, change->value, value_size);
}

recount_status recount_query_set(recount_query *query, const char *key, const char *value) {
    if (!query || !key || !value)
        return RECOUNT_ERROR_SYNTAX;
    return attempt(append_option, &(addition){query, query->pool, .key = key, .value = value});
}

void recount_query_on_progress(recount_query *query, recount_callback callback, void *context) {
    if (query)
        query->progress = (rc_listener){callback, context};
}

void recount_query_on_model(recount_query *query, recount_callback callback, void *context) {
    if (query)
        query->model = (rc_listener){callback, context};
}

void recount_cancel(recount_query *query) {
    if (query)
        atomic_store(&query->cancelled, true);
}
