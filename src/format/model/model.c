#include "format/model/model.h"

#include "base/limits.h"

#include <assert.h>

/* A pair of parentheses may hold one node of each binary operator; a chain of => or <=> nests without any. */
enum { MOST_DEPTH = 4 * (RC_MAX_NESTING + 1) };

uint32_t rc_model_symbol(rc_model *model, rc_slice name) {
    uint32_t symbol = rc_symbols_add(model->reading->scratch, &model->symbols, name);
    if (symbol == model->named.size)
        rc_push(model->reading->scratch, model->named, 0);
    return symbol;
}

int32_t rc_model_find(const rc_model *model, rc_slice name) {
    uint32_t symbol = rc_symbols_find(&model->symbols, name);
    return symbol == RC_NO_SYMBOL ? 0 : model->named.items[symbol];
}

static void join_group(rc_model *model, int32_t feature, rc_group *group) {
    if (group->last_child > 0)
        rc_model_feature(model, group->last_child)->next_sibling = feature;
    else
        group->first_child = feature;
    group->last_child = feature;
    rc_model_feature(model, feature)->parent = group->parent;
}

int32_t rc_model_declare(rc_model *model, rc_slice place, uint32_t symbol, int32_t group) {
    rc_reading *reading = model->reading;
    int32_t feature = model->named.items[symbol];
    if (feature != 0) {
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, place,
                         "the feature \"%s\" is already declared on line %u",
                         rc_reading_excerpt(reading, model->symbols.texts.items[symbol]),
                         rc_reading_line(reading, rc_model_feature(model, feature)->place));
        return -1;
    }
    if (model->features.size == RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "%s: past the limit of %d variables", reading->label, RC_MAX_VARIABLES);
    rc_push(reading->scratch, model->features, (rc_feature){.place = place, .symbol = symbol});
    feature = model->named.items[symbol] = (int32_t)model->features.size;
    if (group >= 0)
        join_group(model, feature, &model->groups.items[group]);
    return feature;
}

int32_t rc_model_add_group(rc_model *model, rc_group group, rc_slice place, int32_t parent) {
    assert(parent > 0 && group.first_child == 0);
    group.place = place;
    group.parent = parent;
    rc_push(model->reading->scratch, model->groups, group);
    return (int32_t)model->groups.size - 1;
}

uint32_t rc_model_find_attribute(const rc_model *model, int32_t feature, rc_slice key) {
    uint32_t symbol = rc_symbols_find(&model->keys, key);
    uint32_t found = symbol == RC_NO_SYMBOL ? 0 : rc_model_feature(model, feature)->last_attribute;
    while (found != 0 && model->attributes.items[found - 1].key != symbol)
        found = model->attributes.items[found - 1].previous;
    return found;
}

void rc_model_add_attribute(rc_model *model, int32_t feature, rc_slice key, rc_slice value, bool is_string) {
    rc_pool *scratch = model->reading->scratch;
    uint32_t index = rc_model_find_attribute(model, feature, key);
    if (index == 0) {
        uint32_t *last = &rc_model_feature(model, feature)->last_attribute;
        rc_push(scratch, model->attributes,
                (rc_attribute){feature, rc_symbols_add(scratch, &model->keys, key), .previous = *last});
        index = *last = (uint32_t)model->attributes.size;
    }
    model->attributes.items[index - 1].value = value;
    model->attributes.items[index - 1].is_string = is_string;
}

bool rc_model_too_deep(rc_model *model, rc_slice place) {
    rc_reading_error(model->reading, RECOUNT_ERROR_LIMIT, place, "nesting is past the limit of %d levels",
                     RC_MAX_NESTING);
    return false;
}

rc_expression rc_model_add_node(rc_model *model, rc_node node, const rc_expression *operands, size_t count) {
    node.first = (uint32_t)model->operands.size;
    node.size = (uint32_t)count;
    for (size_t i = 0; i < count; i++)
        node.depth = RC_MAX(node.depth, rc_model_node(model, operands[i])->depth + 1);
    if (node.depth > MOST_DEPTH)
        return rc_model_too_deep(model, node.place);
    if (count > 0)
        rc_append(model->reading->scratch, model->operands, operands, count);
    rc_push(model->reading->scratch, model->nodes, node);
    return (rc_expression)model->nodes.size;
}
