/* FeatureIDE's XML, with the meaning that its XmlFeatureModelFormat gives it. What only concerns its editor
 * is passed over; any other element might change the count, and is refused. */
#include "format/xml/document.h"

#include <string.h>

typedef struct reader {
    const rc_xml_document *document;
    rc_model *model;
    rc_reading *reading;
    rc_i32s stack; /* operands that wait for their node */
} reader;

static const char *const remarks[] = {"description", "graphics", "property", "tags", NULL};
static const char *const feature_kinds[] = {"feature", "and", "or", "alt", NULL};

static const rc_xml_element *first_in(const reader *job, const rc_xml_element *element) {
    return rc_xml_first_child(job->document, element);
}

static const rc_xml_element *after(const reader *job, const rc_xml_element *element) {
    return rc_xml_next(job->document, element);
}

/* ---- The tree */

static bool is_mandatory(const reader *job, const rc_xml_element *element) {
    const char *value = rc_xml_attribute(job->document, element, "mandatory");
    if (value && strcmp(value, "true") != 0 && strcmp(value, "false") != 0)
        rc_reading_error(job->reading, RECOUNT_ERROR_FORMAT, rc_xml_attribute_place(element, "mandatory"),
                         "mandatory is \"true\" or \"false\", not \"%s\"",
                         rc_reading_excerpt(job->reading, rc_slice_of(value)));
    return value && strcmp(value, "true") == 0;
}

/* Of an extended model. No constraint in the file can use it, but one that is required later can. */
static void read_attribute(const reader *job, const rc_xml_element *element, int32_t feature) {
    const char *name = rc_xml_attribute(job->document, element, "name");
    const char *type = rc_xml_attribute(job->document, element, "type");
    const char *value = rc_xml_attribute(job->document, element, "value");
    if (name && type && value && *value && strcmp(type, "boolean") != 0)
        rc_model_add_attribute(job->model, feature, rc_slice_of(name), rc_slice_of(value),
                               strcmp(type, "long") != 0 && strcmp(type, "double") != 0);
}

/* `groups` are those of the parent: the optional children's and the mandatory ones', or -1 before the first.
 */
static int32_t group_for(const reader *job, const rc_xml_element *parent, int32_t feature,
                         const rc_xml_element *child, int32_t groups[2]) {
    bool any = rc_slice_equals(parent->name, "or"), one = rc_slice_equals(parent->name, "alt");
    bool mandatory = is_mandatory(job, child) && !any && !one;
    if (groups[mandatory] < 0)
        groups[mandatory] = rc_model_add_group(job->model,
                                               any         ? (rc_group)RC_OR_GROUP
                                               : one       ? (rc_group)RC_ALTERNATIVE_GROUP
                                               : mandatory ? (rc_group)RC_MANDATORY_GROUP
                                                           : (rc_group)RC_OPTIONAL_GROUP,
                                               parent->name, feature);
    return groups[mandatory];
}

static void read_feature(const reader *job, const rc_xml_element *element, int32_t group) {
    const char *name = rc_xml_attribute(job->document, element, "name");
    if (!name || !*name) {
        rc_reading_error(job->reading, RECOUNT_ERROR_FORMAT, element->name, "this feature has no name");
        return;
    }
    int32_t feature = rc_model_declare(job->model, rc_xml_attribute_place(element, "name"),
                                       rc_model_symbol(job->model, rc_slice_of(name)), group);
    int32_t groups[] = {-1, -1};
    for (const rc_xml_element *child = first_in(job, element); child && feature > 0;
         child = after(job, child)) {
        if (rc_xml_is_one_of(child, feature_kinds))
            read_feature(job, child, group_for(job, element, feature, child, groups));
        else if (rc_slice_equals(child->name, "attribute"))
            read_attribute(job, child, feature);
        else if (!rc_xml_is_one_of(child, remarks))
            rc_xml_refuse(job->document, child, element);
    }
}

static void read_tree(const reader *job, const rc_xml_element *section) {
    for (const rc_xml_element *root = first_in(job, section); root; root = after(job, root)) {
        if (!rc_xml_is_one_of(root, feature_kinds))
            rc_xml_refuse(job->document, root, section);
        else if (job->model->features.size > 0)
            rc_reading_error(job->reading, RECOUNT_ERROR_FORMAT, root->name, "a model has one root feature");
        else
            read_feature(job, root, -1);
    }
}

/* ---- Constraints */

/* A name may have blanks at its ends, so they go only if no feature has them. */
static rc_expression read_variable(const reader *job, const rc_xml_element *element) {
    rc_slice name = rc_xml_text(job->document, element);
    if (rc_model_find(job->model, name) == 0)
        name = rc_xml_trim(name);
    if (name.size == 0 || element->first_child != 0) {
        rc_reading_error(job->reading, RECOUNT_ERROR_FORMAT, element->name,
                         "a <var> holds the name of a feature, and nothing else");
        return 0;
    }
    rc_node node = {RC_NODE_FEATURE, .place = rc_xml_place(job->document, name),
                    .symbol = rc_model_symbol(job->model, name)};
    return rc_model_add_node(job->model, node, NULL, 0);
}

typedef struct connective {
    const char *name;
    rc_node_kind kind;
    uint32_t operands;                    /* 0 for any number but none */
    int32_t first_sign, other_sign, sign; /* of the operands and of the result */
} connective;

static const connective connectives[] = {
    {"imp", RC_NODE_ALL, 2, 1, -1, -1},   {"conj", RC_NODE_ALL, 0, 1, 1, 1},
    {"disj", RC_NODE_ALL, 0, -1, -1, -1}, {"not", RC_NODE_ALL, 1, 1, 1, -1},
    {"eq", RC_NODE_SAME, 2, 1, 1, 1},     {"atmost1", RC_NODE_AT_MOST, 0, 1, 1, 1}};

static const connective rule = {"rule", RC_NODE_ALL, 1, 1, 1, 1};

static rc_expression read_condition(reader *job, const rc_xml_element *element, const rc_xml_element *parent);

static rc_expression read_operands(reader *job, const rc_xml_element *element, const connective *how) {
    size_t first = job->stack.size;
    bool sound = true;
    for (const rc_xml_element *child = first_in(job, element); child; child = after(job, child)) {
        if (rc_xml_is_one_of(child, remarks))
            continue;
        rc_expression operand = read_condition(job, child, element);
        sound &= operand != 0;
        rc_push(job->reading->scratch, job->stack,
                (job->stack.size == first ? how->first_sign : how->other_sign) * operand);
    }
    size_t count = job->stack.size - first;
    job->stack.size = first;
    if (count == 0 || (how->operands != 0 && count != how->operands)) {
        rc_reading_error(
            job->reading, RECOUNT_ERROR_FORMAT, element->name, "<%s> takes %s, but has %zu", how->name,
            (const char *[]){"one operand or more", "one operand", "two operands"}[how->operands], count);
        return 0;
    }
    if (!sound || (count == 1 && how->kind == RC_NODE_ALL))
        return sound ? how->sign * job->stack.items[first] : 0;
    rc_node node = {how->kind, .place = element->name, .symbol = 1};
    return how->sign * rc_model_add_node(job->model, node, job->stack.items + first, count);
}

static rc_expression read_condition(reader *job, const rc_xml_element *element,
                                    const rc_xml_element *parent) {
    if (rc_slice_equals(element->name, "var"))
        return read_variable(job, element);
    for (size_t i = 0; i < RC_COUNT_OF(connectives); i++)
        if (rc_slice_equals(element->name, connectives[i].name))
            return read_operands(job, element, &connectives[i]);
    rc_xml_refuse(job->document, element, parent);
    return 0;
}

static void read_rules(reader *job, const rc_xml_element *section) {
    rc_model *model = job->model;
    for (const rc_xml_element *element = first_in(job, section); element; element = after(job, element)) {
        if (!rc_slice_equals(element->name, "rule")) {
            rc_xml_refuse(job->document, element, section);
            continue;
        }
        uint32_t first_node = (uint32_t)model->nodes.size;
        rc_expression expression = read_operands(job, element, &rule);
        if (expression != 0)
            rc_push(
                job->reading->scratch, model->rules,
                (rc_rule){element->whole, first_node, (uint32_t)model->nodes.size, .expression = expression});
    }
}

void rc_read_featureide(const rc_xml_document *document, rc_model *model) {
    static const char *const others[] = {"constraints", "properties",   "calculations",
                                         "comments",    "featureOrder", NULL};
    reader job = {.document = document, .model = model, .reading = document->reading};
    const rc_xml_element *root = document->elements.items;
    for (const rc_xml_element *section = first_in(&job, root); section; section = after(&job, section)) {
        if (rc_slice_equals(section->name, "struct"))
            read_tree(&job, section);
        else if (!rc_xml_is_one_of(section, others) && !rc_xml_is_one_of(section, remarks))
            rc_xml_refuse(document, section, root);
    }
    for (const rc_xml_element *section = first_in(&job, root); section; section = after(&job, section))
        if (rc_slice_equals(section->name, "constraints"))
            read_rules(&job, section);
}
