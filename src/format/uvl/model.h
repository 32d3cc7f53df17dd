/* A feature model as the parser leaves it and the encoder takes it. Features are the variables 1, 2, ... in
 * the order in which they are declared. */
#ifndef RC_FORMAT_UVL_MODEL_H
#define RC_FORMAT_UVL_MODEL_H

#include "format/symbols.h"

#define RC_UVL_EVERY UINT32_MAX

/* If the parent is selected, so are between `least` and `most` of the children. */
typedef struct rc_uvl_group {
    rc_slice place;
    int32_t parent;
    uint32_t least, most; /* RC_UVL_EVERY stands for the number of children */
    bool mandatory;
    int32_t first_child, last_child;
} rc_uvl_group;

typedef struct rc_uvl_feature {
    rc_slice place;
    uint32_t symbol;
    int32_t next_sibling; /* or 0 */
} rc_uvl_feature;

/* An expression is the index of a node plus 1, and is negative for its negation. So "or" and "implies" are
 * negated conjunctions. */
typedef int32_t rc_uvl_expression;

typedef enum rc_uvl_operator { RC_UVL_FEATURE, RC_UVL_ALL, RC_UVL_SAME } rc_uvl_operator;

typedef struct rc_uvl_node {
    rc_uvl_operator kind;
    uint32_t first, size; /* in `operands`; for a feature, `first` is its symbol */
    uint32_t depth;
} rc_uvl_node;

typedef struct rc_uvl_constraint {
    rc_slice place;
    uint32_t first_node, end_node; /* its nodes, each after its operands */
    rc_uvl_expression expression;
} rc_uvl_constraint;

typedef struct rc_uvl_model {
    rc_symbols symbols;
    rc_i32s variables; /* by symbol; 0 for a name that is not declared */
    RC_VECTOR(rc_uvl_feature) features;
    RC_VECTOR(rc_uvl_group) groups;
    RC_VECTOR(rc_uvl_node) nodes;
    rc_i32s operands;
    RC_VECTOR(rc_uvl_constraint) constraints;
} rc_uvl_model;

/* Adds the clauses and helpers to the source, whose variables so far are the features. */
void rc_uvl_encode(rc_reading *reading, const rc_uvl_model *model);

#endif
