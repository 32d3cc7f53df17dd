/* Jansson's trees, owned by pools. */
#ifndef RC_CLI_EXPERIMENT_TREES_H
#define RC_CLI_EXPERIMENT_TREES_H

#include "base/pool.h"

#include <jansson.h>

json_t *rc_tree_object(rc_pool *pool);

/* NULL if the text is not JSON. */
json_t *rc_tree_parse(rc_pool *pool, const char *text, size_t size);

/* Takes the value over, which may be the NULL of a failed allocation. */
void rc_tree_set(json_t *object, const char *key, json_t *value);

static inline const char *rc_tree_text(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

static inline double rc_tree_number(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}

#endif
