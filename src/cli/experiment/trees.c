#include "cli/experiment/trees.h"

#include "base/error.h"

static void release(void *slot) { json_decref(*(json_t **)slot); }

static json_t **slot_in(rc_pool *pool) { return rc_allocate_owner(pool, sizeof(json_t *), release); }

static void require_memory(bool enough) {
    if (!enough)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
}

json_t *rc_tree_object(rc_pool *pool) {
    json_t **slot = slot_in(pool);
    *slot = json_object();
    require_memory(*slot != NULL);
    return *slot;
}

json_t *rc_tree_parse(rc_pool *pool, const char *text, size_t size) {
    json_t **slot = slot_in(pool);
    json_error_t error;
    *slot = json_loadb(text, size, 0, &error);
    require_memory(*slot || json_error_code(&error) != json_error_out_of_memory);
    return *slot;
}

void rc_tree_set(json_t *object, const char *key, json_t *value) {
    require_memory(json_object_set_new(object, key, value) == 0);
}
