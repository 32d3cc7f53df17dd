/* SXFM, the format of the S.P.L.O.T. repository: an indented tree and clauses, as text in two elements.
 *
 *     :r Desk (desk)             the root, with its name and id
 *         :m Top (top)           a mandatory feature; :o is an optional one
 *             :g (g1) [1,*]      a group with its cardinality
 *                 : Oak (oak)    a feature in it
 *     c1: ~oak or top            a clause over ids
 *
 * A feature without an id goes by its name. Names need not be unique: a second of a name is "Name (id)". */
#include "base/text.h"
#include "format/model/indentation.h"
#include "format/xml/document.h"

#include <stdlib.h>
#include <string.h>

/* A line that the coming ones may be nested in. */
typedef struct level {
    rc_indentation indentation;
    bool is_group;
    int32_t index;     /* of the group or the feature; -1 if the line was wrong */
    int32_t groups[2]; /* of a feature's optional and mandatory children, or -1 */
} level;

typedef struct reader {
    const rc_xml_document *document;
    rc_model *model;
    rc_reading *reading;
    RC_VECTOR(level) levels;
    bool warned_of_tabs;
    rc_symbols ids; /* numbered as the features are, from 0 */
    rc_i32s literals;
} reader;

static rc_slice place_of(const reader *job, rc_slice text) { return rc_xml_place(job->document, text); }

static int32_t complain(const reader *job, rc_slice text, const char *message) {
    rc_reading_error(job->reading, RECOUNT_ERROR_FORMAT, place_of(job, text), "%s, but found \"%s\"", message,
                     rc_reading_excerpt(job->reading, text));
    return -1;
}

/* ---- The tree */

static int32_t read_feature(reader *job, rc_slice line, rc_slice text, int32_t group) {
    const char *open =
        text.size > 0 && rc_slice_end(text)[-1] == ')' ? memrchr(text.start, '(', text.size) : NULL;
    rc_slice name = open ? rc_xml_trim(rc_slice_between(text.start, open)) : text;
    rc_slice id = open ? rc_xml_trim(rc_slice_between(open + 1, rc_slice_end(text) - 1)) : name;
    id = id.size > 0 ? id : name;
    name = name.size > 0 ? name : id;
    if (id.size == 0)
        return complain(job, line, "expected a feature's name");
    uint32_t earlier = rc_symbols_find(&job->ids, id);
    if (earlier != RC_NO_SYMBOL) {
        rc_reading_error(
            job->reading, RECOUNT_ERROR_FORMAT, place_of(job, id),
            "the id \"%s\" is already that of the feature on line %u", rc_reading_excerpt(job->reading, id),
            rc_reading_line(job->reading, rc_model_feature(job->model, (int32_t)earlier + 1)->place));
        return -1;
    }
    if (rc_model_find(job->model, name) != 0)
        name = rc_slice_of(rc_format(job->reading->scratch, "%.*s (%.*s)", (int)name.size, name.start,
                                     (int)id.size, id.start));
    int32_t feature =
        rc_model_declare(job->model, place_of(job, id), rc_model_symbol(job->model, name), group);
    if (feature > 0)
        (void)rc_symbols_add(job->reading->scratch, &job->ids, id);
    return feature;
}

static bool read_bound(rc_slice text, uint32_t *bound) {
    text = rc_xml_trim(text);
    uint64_t value = 0;
    for (size_t i = 0; i < text.size; i++) {
        if (text.start[i] < '0' || text.start[i] > '9')
            return false;
        value = RC_MIN(10 * value + (uint64_t)(text.start[i] - '0'), RC_EVERY - 1);
    }
    *bound = (uint32_t)value;
    return text.size > 0;
}

static int32_t read_group(const reader *job, rc_slice line, int32_t parent) {
    const char *end = rc_slice_end(line) - 1,
               *open = *end == ']' ? memrchr(line.start, '[', line.size) : NULL;
    const char *comma = open ? memchr(open, ',', (size_t)(end - open)) : NULL;
    rc_group group = {.most = RC_EVERY};
    if (!comma || !read_bound(rc_slice_between(open + 1, comma), &group.least) ||
        (!rc_slice_equals(rc_xml_trim(rc_slice_between(comma + 1, end)), "*") &&
         !read_bound(rc_slice_between(comma + 1, end), &group.most)))
        return complain(job, line, "expected a group with a cardinality such as [1,1] or [1,*]");
    return rc_model_add_group(job->model, group, place_of(job, line), parent);
}

static int32_t group_for(const reader *job, level *parent, bool mandatory) {
    if (parent->groups[mandatory] < 0)
        parent->groups[mandatory] = rc_model_add_group(
            job->model, mandatory ? (rc_group)RC_MANDATORY_GROUP : (rc_group)RC_OPTIONAL_GROUP,
            rc_model_feature(job->model, parent->index)->place, parent->index);
    return parent->groups[mandatory];
}

/* The letter after the colon, ' ' for a feature of a group, or 0 if the line starts otherwise. */
static int kind_of(rc_slice line) {
    if (*line.start != ':' || line.size == 1)
        return 0;
    if (rc_text_blank(line.start + 1) > 0)
        return ' ';
    bool apart =
        line.size == 2 || rc_text_blank(line.start + 2) > 0 || line.start[2] == '(' || line.start[2] == '[';
    return apart && strchr("rmog", line.start[1]) ? line.start[1] : 0;
}

static int32_t read_node(reader *job, rc_slice line, level *outer) {
    int kind = kind_of(line);
    if (kind == 0)
        return complain(job, line,
                        "expected a line that starts with \":r\", \":m\", \":o\", \":g\" or \": \"");
    rc_slice rest = rc_xml_trim(rc_slice_between(line.start + 1 + (kind != ' '), rc_slice_end(line)));
    if (!outer)
        return kind == 'r' && job->model->features.size == 0
                   ? read_feature(job, line, rest, -1)
                   : complain(job, line, "expected one root \":r\", and all else indented below it");
    if (outer->index < 0)
        return -1;
    if (outer->is_group)
        return kind == ' ' ? read_feature(job, line, rest, outer->index)
                           : complain(job, line, "expected \": \" and a name below a group");
    if (kind == 'r' || kind == ' ')
        return complain(job, line, "expected \":m\", \":o\" or \":g\" below a feature");
    return kind == 'g' ? read_group(job, line, outer->index)
                       : read_feature(job, line, rest, group_for(job, outer, kind == 'm'));
}

static void close_level(reader *job) {
    level closed = rc_pop(job->levels);
    const rc_group *group =
        closed.is_group && closed.index >= 0 ? &job->model->groups.items[closed.index] : NULL;
    if (group && group->first_child == 0 && job->reading->errors == 0)
        rc_reading_error(job->reading, RECOUNT_ERROR_FORMAT, group->place,
                         "this group has no features indented below it");
}

static void read_tree_line(reader *job, const char *start, rc_slice line) {
    level own = {rc_indentation_of(start), .is_group = kind_of(line) == 'g', .groups = {-1, -1}};
    for (; job->levels.size > 0; close_level(job)) {
        rc_indentation above = rc_last(job->levels).indentation;
        rc_indentation_check(job->reading, place_of(job, line), own.indentation, above, &job->warned_of_tabs);
        if (above.columns < own.indentation.columns)
            break;
    }
    own.index = read_node(job, line, job->levels.size > 0 ? &rc_last(job->levels) : NULL);
    rc_push(job->reading->scratch, job->levels, own);
}

/* ---- Clauses */

/* The next "or" between blanks, or the end. */
static const char *literal_end(const char *at, const char *end) {
    for (const char *start = at; at + 3 < end; at++)
        if (rc_text_is_word(at, 2, "or") && rc_text_blank(at + 2) > 0 && at > start &&
            rc_text_trim(start, (size_t)(at - start)) < (size_t)(at - start))
            return at;
    return end;
}

static bool read_literal(reader *job, rc_slice line, rc_slice text) {
    bool negative = text.size > 0 && *text.start == '~';
    rc_slice id = rc_xml_trim(rc_slice_between(text.start + negative, rc_slice_end(text)));
    uint32_t found = rc_symbols_find(&job->ids, id);
    if (id.size == 0)
        return complain(job, line, "expected ids with \"or\" between them") > 0;
    if (found == RC_NO_SYMBOL) {
        rc_reading_error(job->reading, RECOUNT_ERROR_FORMAT, place_of(job, id),
                         "no feature has the id \"%s\"", rc_reading_excerpt(job->reading, id));
        return false;
    }
    rc_node node = {RC_NODE_FEATURE, .place = place_of(job, id), .feature = (int32_t)found + 1};
    rc_push(job->reading->scratch, job->literals,
            (negative ? 1 : -1) * rc_model_add_node(job->model, node, NULL, 0));
    return true;
}

static void read_clause(reader *job, const char *start, rc_slice line) {
    (void)start;
    rc_model *model = job->model;
    const char *colon = memchr(line.start, ':', line.size), *end = rc_slice_end(line);
    uint32_t first_node = (uint32_t)model->nodes.size;
    job->literals.size = 0;
    for (const char *at = colon ? colon + 1 : line.start, *stop = NULL; stop != end;
         at = stop + strlen("or")) {
        stop = literal_end(at, end);
        if (!read_literal(job, line, rc_xml_trim(rc_slice_between(at, stop))))
            return;
    }
    rc_slice place = place_of(job, line);
    rc_expression none = job->literals.size == 1
                             ? job->literals.items[0]
                             : rc_model_add_node(model, (rc_node){RC_NODE_ALL, .place = place},
                                                 job->literals.items, job->literals.size);
    rc_push(job->reading->scratch, model->rules,
            (rc_rule){place, first_node, (uint32_t)model->nodes.size, .expression = -none});
}

static void read_sections(reader *job, const char *name,
                          void (*read_line)(reader *job, const char *start, rc_slice line)) {
    const rc_xml_document *document = job->document;
    for (const rc_xml_element *section = rc_xml_first_child(document, document->elements.items); section;
         section = rc_xml_next(document, section)) {
        if (!rc_slice_equals(section->name, name))
            continue;
        if (section->first_child != 0)
            rc_xml_refuse(document, rc_xml_first_child(document, section), section);
        rc_slice text = rc_xml_text(document, section);
        for (const char *at = text.start, *end; at < rc_slice_end(text); at = end + 1) {
            end = memchr(at, '\n', (size_t)(rc_slice_end(text) - at));
            end = end ? end : rc_slice_end(text);
            rc_slice line = rc_xml_trim(rc_slice_between(at, end));
            if (line.size > 0)
                read_line(job, at, line);
        }
    }
}

void rc_read_sxfm(const rc_xml_document *document, rc_model *model) {
    reader job = {.document = document, .model = model, .reading = document->reading};
    const rc_xml_element *root = document->elements.items;
    for (const rc_xml_element *section = rc_xml_first_child(document, root); section;
         section = rc_xml_next(document, section))
        if (!rc_xml_is_one_of(section, (const char *[]){"meta", "feature_tree", "constraints", NULL}))
            rc_xml_refuse(document, section, root);
    read_sections(&job, "feature_tree", read_tree_line);
    while (job.levels.size > 0)
        close_level(&job);
    read_sections(&job, "constraints", read_clause);
}
