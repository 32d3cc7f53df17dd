/* One YAML document as a tree whose nodes know their place, for settings and experiment files. It is part of
 * the program, not of the library. All functions report with rc_fail, as "FILE:LINE:COLUMN: cause". */
#ifndef RC_BASE_YAML_H
#define RC_BASE_YAML_H

#include "base/vector.h"

#include <stdbool.h>

typedef enum rc_yaml_kind { RC_YAML_NULL, RC_YAML_SCALAR, RC_YAML_LIST, RC_YAML_MAP } rc_yaml_kind;

/* An alias is the node that it names, and `<<` is merged. */
typedef struct rc_yaml {
    rc_yaml_kind kind;
    const char *label;
    size_t line, column;                     /* from 1 */
    const char *text;                        /* of a scalar, whatever its type */
    bool literal, folded;                    /* its line ends were kept by `|`, or turned into blanks */
    RC_VECTOR(const struct rc_yaml *) items; /* a list's items, or a map's values */
    RC_VECTOR(const struct rc_yaml *) keys;  /* scalars, in the order written, none twice */
} rc_yaml;

/* In any encoding that base/text.h knows. An empty text is RC_YAML_NULL. The tree lives in `pool`. */
const rc_yaml *rc_yaml_read(rc_pool *pool, const char *label, const void *bytes, size_t size);
const rc_yaml *rc_yaml_read_file(rc_pool *pool, const char *path);

/* Fails with `format` at the node's place. */
__attribute__((noreturn, format(printf, 2, 3))) void rc_yaml_fail(const rc_yaml *node, const char *format,
                                                                  ...);

/* Requires a map, or nothing, whose keys are all in `known`, which ends with NULL. The error for another key
 * suggests the nearest. `what` names the node in messages, here and below. */
void rc_yaml_check_keys(const rc_yaml *map, const char *what, const char *const *known);

/* The value of a key, or NULL. */
const rc_yaml *rc_yaml_field(const rc_yaml *map, const char *key);

/* A list as it is, and any other node as a list of one. Fails if there is nothing. */
const rc_yaml *rc_yaml_list(rc_pool *pool, const rc_yaml *node, const char *what);

/* Requires a scalar. */
const char *rc_yaml_text(const rc_yaml *node, const char *what);

#endif
