/* A feature model as the readers of UVL, FeatureIDE's XML and SXFM leave it, and the encoder takes it.
 * Features are numbered 1, 2, ... with each before those below it, so a subtree is a run of numbers. */
#ifndef RC_FORMAT_MODEL_MODEL_H
#define RC_FORMAT_MODEL_MODEL_H

#include "format/symbols.h"

#define RC_EVERY UINT32_MAX

/* If the parent is selected, so are between `least` and `most` of the children. */
typedef struct rc_group {
    rc_slice place;
    int32_t parent;
    uint32_t least, most; /* RC_EVERY stands for the number of children */
    bool mandatory;
    int32_t first_child, last_child;
} rc_group;

#define RC_OPTIONAL_GROUP \
    { .least = 0, .most = RC_EVERY }
#define RC_MANDATORY_GROUP \
    { .most = RC_EVERY, .mandatory = true }
#define RC_OR_GROUP \
    { .least = 1, .most = RC_EVERY }
#define RC_ALTERNATIVE_GROUP \
    { .least = 1, .most = 1 }

typedef enum rc_value_type { RC_NO_VALUE, RC_INTEGER_VALUE, RC_REAL_VALUE, RC_STRING_VALUE } rc_value_type;

typedef struct rc_feature {
    rc_slice place;
    uint32_t symbol;
    int32_t parent, next_sibling; /* or 0 */
    rc_value_type type;
    uint32_t last_attribute; /* an index plus 1, or 0 */
    bool cloned;
    uint32_t fewest_clones, most_clones;
    const char *spelling; /* of an imported feature, in the outermost file */

    /* See clones.h. */
    int32_t variable; /* of its first instance; 0 if it has none */
    int32_t scope;    /* the nearest cloned feature above it, or 0 */
    int32_t stride;   /* the variables of one clone */
    int32_t last;     /* feature of its subtree */
    uint32_t clone;   /* the one that is being encoded, from 0 */
} rc_feature;

/* Only those whose value is a number or a string are kept. */
typedef struct rc_attribute {
    int32_t feature;
    uint32_t key; /* a symbol of `keys` */
    rc_slice value;
    bool is_string;
    uint32_t previous; /* of the same feature: an index plus 1, or 0 */
} rc_attribute;

/* The index of a node plus 1. A negative one is the negation of a condition, so "or" and "implies" are
 * negated conjunctions. In a sum it is subtracted, and in a product it divides. 0 stands for an error. */
typedef int32_t rc_expression;

typedef enum rc_node_kind {
    /* Conditions */
    RC_NODE_FEATURE,
    RC_NODE_ALL,
    RC_NODE_SAME,
    RC_NODE_AT_MOST, /* `symbol` is the bound */
    RC_NODE_LESS,
    RC_NODE_AT_MOST_EQUAL,
    RC_NODE_EQUAL,
    RC_NODE_UNEQUAL, /* not the negation of RC_NODE_EQUAL, as both are false after a division by zero */
    /* Terms */
    RC_NODE_NUMBER,
    RC_NODE_STRING,
    RC_NODE_VALUE, /* of a typed feature, or of an attribute */
    RC_NODE_SUM,
    RC_NODE_PRODUCT,
    RC_NODE_LENGTH,
    RC_NODE_FLOOR,
    RC_NODE_CEILING,
    RC_NODE_TOTAL, /* of the attribute `symbol`; an operand is the feature whose subtree is meant */
    RC_NODE_AVERAGE
} rc_node_kind;

typedef struct rc_node {
    rc_node_kind kind;
    uint32_t first, size; /* in `operands` */
    uint32_t depth;
    rc_slice place;
    uint32_t symbol;    /* of a name */
    int32_t feature;    /* that the name stands for, or 0 */
    uint32_t attribute; /* likewise: an index plus 1, or 0 */
} rc_node;

typedef struct rc_rule {
    rc_slice place;
    uint32_t first_node, end_node; /* its nodes, each after its operands */
    rc_expression expression;
    bool embedded; /* it is written among attributes */
    bool in_uvl;   /* its place has it in UVL's syntax */
} rc_rule;

typedef struct rc_model {
    rc_reading *reading;
    rc_symbols symbols, keys;
    rc_i32s named; /* by symbol: the feature, or 0 */
    RC_VECTOR(rc_feature) features;
    RC_VECTOR(rc_group) groups;
    RC_VECTOR(rc_attribute) attributes;
    RC_VECTOR(rc_node) nodes;
    rc_i32s operands;
    RC_VECTOR(rc_rule) rules;
} rc_model;

static inline rc_feature *rc_model_feature(const rc_model *model, int32_t feature) {
    return &model->features.items[feature - 1];
}

static inline rc_slice rc_model_name(const rc_model *model, int32_t feature) {
    return model->symbols.texts.items[rc_model_feature(model, feature)->symbol];
}

static inline rc_node *rc_model_node(const rc_model *model, rc_expression expression) {
    return &model->nodes.items[(expression < 0 ? -expression : expression) - 1];
}

static inline const rc_expression *rc_model_operands(const rc_model *model, const rc_node *node) {
    return model->operands.items + node->first;
}

static inline bool rc_node_is_term(const rc_node *node) { return node->kind >= RC_NODE_NUMBER; }

static inline bool rc_node_is_comparison(const rc_node *node) {
    return node->kind >= RC_NODE_LESS && node->kind <= RC_NODE_UNEQUAL;
}

/* ---- model.c. All text must last as long as the reading. */

uint32_t rc_model_symbol(rc_model *model, rc_slice name);

/* The feature that has a name, or 0. */
int32_t rc_model_find(const rc_model *model, rc_slice name);

/* Adds a feature to a group, or to none if that is negative. Returns -1 after reporting a name as taken. */
int32_t rc_model_declare(rc_model *model, rc_slice place, uint32_t symbol, int32_t group);
int32_t rc_model_add_group(rc_model *model, rc_group group, rc_slice place, int32_t parent);

/* A later value replaces an earlier one. */
void rc_model_add_attribute(rc_model *model, int32_t feature, rc_slice key, rc_slice value, bool is_string);

/* The attribute of a feature, as an index plus 1, or 0. */
uint32_t rc_model_find_attribute(const rc_model *model, int32_t feature, rc_slice key);

/* Returns 0 after reporting that the node is nested too deeply. */
rc_expression rc_model_add_node(rc_model *model, rc_node node, const rc_expression *operands, size_t count);

/* Reports an error at `place`, and returns false. */
bool rc_model_too_deep(rc_model *model, rc_slice place);

/* ---- names.c */

/* Finds what the names in constraints stand for, and reports those that stand for nothing. */
void rc_model_link(rc_model *model);

/* ---- encoder.c */

/* Fills the source and the outline from a model that has a root. */
void rc_model_finish(rc_model *model);

/* Adds the clauses and helpers of the constraints to the source. Features have their variables. */
void rc_model_encode_rules(rc_model *model);

#endif
