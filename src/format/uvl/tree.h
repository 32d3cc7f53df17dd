/* The `features` section, in which features and groups take turns as the indentation grows. */
#ifndef RC_FORMAT_UVL_TREE_H
#define RC_FORMAT_UVL_TREE_H

#include "format/uvl/parser.h"

/* A line that the coming ones may be nested in. */
typedef struct rc_uvl_level {
    size_t indentation;
    size_t inner_indentation; /* of the lines directly in it; 0 before the first */
    bool is_group;
    int32_t index; /* of the group, or the feature's variable; -1 if the line was wrong */
} rc_uvl_level;

typedef RC_VECTOR(rc_uvl_level) rc_uvl_levels;

bool rc_uvl_read_tree_line(rc_uvl_parser *parser, rc_uvl_levels *levels, size_t indentation);

/* Closes the levels that are indented at least so far. */
void rc_uvl_close_levels(rc_uvl_parser *parser, rc_uvl_levels *levels, size_t indentation);

#endif
