#include "format/uvl/tree.h"

#include "base/limits.h"

static const struct {
    const char *word;
    rc_uvl_group group;
} group_kinds[] = {
    {"optional", {.least = 0, .most = RC_UVL_EVERY}},
    {"mandatory", {.most = RC_UVL_EVERY, .mandatory = true}},
    {"or", {.least = 1, .most = RC_UVL_EVERY}},
    {"alternative", {.least = 1, .most = 1}},
};

static const rc_uvl_group *find_group_kind(rc_slice word, bool (*matches)(rc_slice word, const char *text)) {
    for (size_t i = 0; i < RC_COUNT_OF(group_kinds); i++)
        if (matches(word, group_kinds[i].word))
            return &group_kinds[i].group;
    return NULL;
}

static bool read_bound(rc_uvl_parser *parser, uint32_t *bound) {
    uint64_t value = 0;
    for (size_t i = 0; i < parser->token.size || i == 0; i++) {
        char digit = parser->token.start[i];
        if (digit < '0' || digit > '9')
            return rc_uvl_expected(parser, "a number of features");
        value = RC_MIN(10 * value + (uint64_t)(digit - '0'), RC_UVL_EVERY - 1);
    }
    *bound = (uint32_t)value;
    rc_uvl_advance(parser);
    return true;
}

static bool read_cardinality(rc_uvl_parser *parser, rc_uvl_group *group) {
    if (!read_bound(parser, &group->least))
        return false;
    group->most = group->least;
    if (rc_uvl_take(parser, RC_UVL_RANGE)) {
        group->most = RC_UVL_EVERY;
        if (!rc_uvl_take(parser, '*') && !read_bound(parser, &group->most))
            return false;
    }
    return rc_uvl_take(parser, ']') || rc_uvl_expected(parser, "\"..\" or \"]\"");
}

static bool read_group(rc_uvl_parser *parser, int32_t parent, rc_uvl_level *level) {
    const char *start = parser->token.start;
    const rc_uvl_group *kind = find_group_kind(parser->token, rc_slice_is_word);
    rc_uvl_group group = kind ? *kind : (rc_uvl_group){0};
    if (!kind && parser->kind != '[')
        return rc_uvl_expected(parser,
                               "a group (mandatory, optional, or, alternative or [n..m]) below a feature");
    rc_uvl_advance(parser);
    if (!kind && !read_cardinality(parser, &group))
        return false;
    group.place = rc_slice_between(start, parser->previous_end);
    group.parent = parent;
    if (parent > 0) {
        level->index = (int32_t)parser->model.groups.size;
        rc_push(parser->reading->scratch, parser->model.groups, group);
    }
    return parser->kind == RC_UVL_LINE_END ||
           rc_uvl_expected(parser, "the group's features on lines of their own");
}

static void join_group(rc_uvl_model *model, int32_t variable, rc_uvl_group *group) {
    if (group->last_child > 0)
        model->features.items[group->last_child - 1].next_sibling = variable;
    else
        group->first_child = variable;
    group->last_child = variable;
}

/* The feature's variable, or -1. */
static int32_t declare(rc_uvl_parser *parser, rc_slice name, uint32_t symbol) {
    rc_reading *reading = parser->reading;
    rc_uvl_model *model = &parser->model;
    int32_t *variable = &model->variables.items[symbol];
    if (*variable != 0) {
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, name,
                         "the feature \"%s\" is already declared on line %u",
                         rc_reading_excerpt(reading, model->symbols.texts.items[symbol]),
                         rc_reading_span(reading, model->features.items[*variable - 1].place).line);
        return -1;
    }
    if (model->features.size == RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "%s: past the limit of %d variables", reading->label, RC_MAX_VARIABLES);
    rc_push(reading->scratch, model->features, (rc_uvl_feature){.place = name, .symbol = symbol});
    *variable = (int32_t)model->features.size;
    return *variable;
}

static bool refuse(rc_uvl_parser *parser, const char *start, const char *what) {
    rc_slice place = rc_slice_between(start, rc_slice_end(parser->token));
    rc_reading_error(parser->reading, RECOUNT_ERROR_UNSUPPORTED, place, "%s, as in \"%s\", are not supported",
                     what, rc_reading_excerpt(parser->reading, place));
    return false;
}

static bool is_type(rc_slice word) {
    return rc_slice_is_word(word, "boolean") || rc_slice_is_word(word, "integer") ||
           rc_slice_is_word(word, "real") || rc_slice_is_word(word, "string");
}

static bool read_feature(rc_uvl_parser *parser, int32_t group, rc_uvl_level *level) {
    if (!rc_uvl_at_name(parser) || find_group_kind(parser->token, rc_slice_equals))
        return rc_uvl_expected(parser, "a feature's name at this indentation");
    rc_slice name = parser->token;
    uint32_t symbol = rc_uvl_take_name(parser);
    if (rc_uvl_at_name(parser) && is_type(name)) {
        if (!rc_slice_is_word(name, "boolean"))
            refuse(parser, name.start, "typed features");
        name = parser->token;
        symbol = rc_uvl_take_name(parser);
    }
    if (rc_uvl_take(parser, '.'))
        return refuse(parser, name.start, "imports of features");
    level->index = declare(parser, name, symbol);
    if (level->index > 0 && group >= 0)
        join_group(&parser->model, level->index, &parser->model.groups.items[group]);
    if (rc_slice_is_word(parser->token, "cardinality"))
        return refuse(parser, name.start, "feature cardinalities");
    if (parser->kind == '{' && !rc_uvl_read_attributes(parser))
        return false;
    return parser->kind == RC_UVL_LINE_END ||
           rc_uvl_expected(parser,
                           "the end of the line (a name with blanks or punctuation needs double quotes)");
}

void rc_uvl_close_levels(rc_uvl_parser *parser, rc_uvl_levels *levels, size_t indentation) {
    while (levels->size > 0 && rc_last(*levels).indentation >= indentation) {
        rc_uvl_level level = rc_pop(*levels);
        if (level.is_group && level.index >= 0 && level.inner_indentation == 0)
            rc_reading_error(parser->reading, RECOUNT_ERROR_FORMAT,
                             parser->model.groups.items[level.index].place,
                             "this group has no features indented below it");
    }
}

static void check_alignment(rc_uvl_parser *parser, rc_uvl_level *outer, size_t indentation) {
    if (outer->inner_indentation == 0)
        outer->inner_indentation = indentation;
    else if (outer->inner_indentation != indentation)
        rc_reading_error(parser->reading, RECOUNT_ERROR_FORMAT, parser->token,
                         "the indentation matches no line above; a tab counts up to the next multiple of 8");
}

bool rc_uvl_read_tree_line(rc_uvl_parser *parser, rc_uvl_levels *levels, size_t indentation) {
    rc_uvl_close_levels(parser, levels, indentation);
    if (levels->size > 2 * (size_t)RC_MAX_NESTING)
        return rc_uvl_too_deep(parser);
    rc_uvl_level outer = {.is_group = true, .index = -1};
    if (levels->size > 0) {
        check_alignment(parser, &rc_last(*levels), indentation);
        outer = rc_last(*levels);
    } else if (parser->model.features.size > 0 && !find_group_kind(parser->token, rc_slice_equals)) {
        rc_reading_error(parser->reading, RECOUNT_ERROR_FORMAT, parser->token,
                         "a model has one root feature; indent \"%s\" below a group",
                         rc_reading_excerpt(parser->reading, parser->token));
    }
    /* Below a wrong line, each line is taken for what it looks like, so that one slip is one error. */
    bool looks_like_group = parser->kind == '[' || find_group_kind(parser->token, rc_slice_equals);
    bool is_group = levels->size > 0 && outer.index < 0 ? looks_like_group : !outer.is_group;
    rc_uvl_level level = {.indentation = indentation, .is_group = is_group, .index = -1};
    bool read =
        is_group ? read_group(parser, outer.index, &level) : read_feature(parser, outer.index, &level);
    rc_push(parser->reading->scratch, *levels, level);
    return read;
}
