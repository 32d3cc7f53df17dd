/* The `features` section, in which features and groups take turns as the indentation grows. */
#include "base/limits.h"
#include "format/uvl/parser.h"

static const struct {
    const char *word;
    rc_group group;
} group_kinds[] = {
    {"optional", RC_OPTIONAL_GROUP},
    {"mandatory", RC_MANDATORY_GROUP},
    {"or", RC_OR_GROUP},
    {"alternative", RC_ALTERNATIVE_GROUP},
};

static const rc_group *find_group_kind(rc_slice word, bool (*matches)(rc_slice word, const char *text)) {
    for (size_t i = 0; i < RC_COUNT_OF(group_kinds); i++)
        if (matches(word, group_kinds[i].word))
            return &group_kinds[i].group;
    return NULL;
}

static bool read_cardinality(rc_uvl_parser *parser, rc_group *group) {
    if (!rc_uvl_take_count(parser, &group->least))
        return false;
    group->most = group->least;
    if (rc_uvl_take(parser, RC_UVL_RANGE)) {
        group->most = RC_EVERY;
        if (!rc_uvl_take(parser, '*') && !rc_uvl_take_count(parser, &group->most))
            return false;
    }
    return rc_uvl_take(parser, ']') || rc_uvl_expected(parser, "\"..\" or \"]\"");
}

static bool read_group(rc_uvl_parser *parser, int32_t parent, rc_uvl_level *level) {
    const char *start = parser->token.start;
    const rc_group *kind = find_group_kind(parser->token, rc_slice_is_word);
    rc_group group = kind ? *kind : (rc_group){0};
    if (!kind && parser->kind != '[')
        return rc_uvl_expected(parser,
                               "a group (mandatory, optional, or, alternative or [n..m]) below a feature");
    rc_uvl_advance(parser);
    if (!kind && !read_cardinality(parser, &group))
        return false;
    if (parent > 0)
        level->index =
            rc_model_add_group(parser->model, group, rc_slice_between(start, parser->previous_end), parent);
    return parser->kind == RC_UVL_LINE_END ||
           rc_uvl_expected(parser, "the group's features on lines of their own");
}

/* A word is a type only if a name follows it, other than the keyword that may follow a feature's. */
static bool take_type(rc_uvl_parser *parser, rc_value_type *type) {
    static const char *const words[] = {[RC_NO_VALUE] = "boolean",
                                        [RC_INTEGER_VALUE] = "integer",
                                        [RC_REAL_VALUE] = "real",
                                        [RC_STRING_VALUE] = "string"};
    for (*type = RC_NO_VALUE; *type < RC_COUNT_OF(words); ++*type) {
        if (!rc_slice_is_word(parser->token, words[*type]))
            continue;
        rc_uvl_parser ahead = *parser;
        rc_uvl_advance(&ahead);
        if ((!rc_uvl_at_name(&ahead) && ahead.kind != RC_UVL_NUMBER) ||
            rc_slice_equals(ahead.token, "cardinality"))
            break;
        rc_uvl_advance(parser);
        return true;
    }
    return false;
}

static bool read_clones(rc_uvl_parser *parser, int32_t feature, rc_slice name) {
    rc_group range = {0};
    rc_uvl_advance(parser);
    if (!rc_uvl_take(parser, '['))
        return rc_uvl_expected(parser, "a cardinality such as [1..3]");
    if (!read_cardinality(parser, &range))
        return false;
    if (range.most == RC_EVERY || range.least > range.most) {
        rc_slice place = rc_slice_between(name.start, parser->previous_end);
        rc_reading_error(
            parser->reading, range.most == RC_EVERY ? RECOUNT_ERROR_UNSUPPORTED : RECOUNT_ERROR_FORMAT, place,
            range.most == RC_EVERY
                ? "a feature cardinality without an upper bound, as in \"%s\", allows infinitely many "
                  "selections; write a number for the *"
                : "in \"%s\" the lower bound is above the upper one",
            rc_reading_excerpt(parser->reading, place));
        return false;
    }
    if (feature > 0) {
        rc_feature *cloned = rc_model_feature(parser->model, feature);
        cloned->cloned = true;
        cloned->fewest_clones = range.least;
        cloned->most_clones = range.most;
    }
    return true;
}

static int32_t declare(rc_uvl_parser *parser, rc_uvl_reference name, int32_t group) {
    if (name.last.size < name.text.size)
        return rc_uvl_graft(parser, name, group);
    int32_t feature = rc_model_declare(parser->model, name.place, rc_uvl_symbol(parser, name.text), group);
    if (feature > 0 && parser->spelling)
        rc_model_feature(parser->model, feature)->spelling = rc_format(
            parser->reading->scratch, "%s%.*s", parser->spelling, (int)name.place.size, name.place.start);
    return feature;
}

static bool read_feature(rc_uvl_parser *parser, int32_t group, rc_uvl_level *level) {
    rc_value_type type;
    bool typed = take_type(parser, &type);
    if (parser->kind == RC_UVL_NUMBER)
        return rc_uvl_needs_quotes(parser, rc_uvl_run_at(parser->token.start));
    if (!rc_uvl_at_name(parser) || (!typed && find_group_kind(parser->token, rc_slice_equals)))
        return rc_uvl_expected(parser, "a feature's name at this indentation");
    rc_uvl_reference name;
    if (!rc_uvl_take_reference(parser, &name))
        return false;
    parser->owner = level->index = declare(parser, name, group);
    if (parser->root == 0)
        parser->root = level->index;
    if (level->index > 0 && typed)
        rc_model_feature(parser->model, level->index)->type = type;
    if (rc_slice_is_word(parser->token, "cardinality") && !read_clones(parser, level->index, name.place))
        return false;
    if (parser->kind == '{' && !rc_uvl_read_attributes(parser))
        return false;
    if (parser->kind == RC_UVL_LINE_END)
        return true;
    if (rc_uvl_run_at(name.place.start).size > name.place.size)
        return rc_uvl_needs_quotes(parser, rc_uvl_run_at(name.place.start));
    return rc_uvl_expected(parser,
                           "the end of the line (a name with blanks or punctuation needs double quotes)");
}

void rc_uvl_close_levels(rc_uvl_parser *parser, size_t columns) {
    while (parser->levels.size > 0 && rc_last(parser->levels).indentation.columns >= columns) {
        rc_uvl_level level = rc_pop(parser->levels);
        if (level.is_group && level.index >= 0 && level.inner_columns == 0)
            rc_reading_error(parser->reading, RECOUNT_ERROR_FORMAT,
                             parser->model->groups.items[level.index].place,
                             "this group has no features indented below it");
    }
}

/* The line's place in the tree follows from comparing it with the levels that it closes and the one it is in.
 */
static void check_tabs(rc_uvl_parser *parser, rc_indentation indentation) {
    for (size_t i = parser->levels.size; i-- > 0;) {
        rc_indentation above = parser->levels.items[i].indentation;
        rc_indentation_check(parser->reading, parser->token, indentation, above, &parser->warned_of_tabs);
        if (above.columns < indentation.columns)
            return;
    }
}

static void check_alignment(rc_uvl_parser *parser, rc_uvl_level *outer, size_t columns) {
    if (outer->inner_columns == 0)
        outer->inner_columns = columns;
    else if (outer->inner_columns != columns)
        rc_reading_error(parser->reading, RECOUNT_ERROR_FORMAT, parser->token,
                         "the indentation matches no line above; a tab counts up to the next multiple of 8");
}

bool rc_uvl_read_tree_line(rc_uvl_parser *parser, rc_indentation indentation) {
    check_tabs(parser, indentation);
    rc_uvl_close_levels(parser, indentation.columns);
    size_t depth = parser->levels.size;
    if (depth > 2 * (size_t)RC_MAX_NESTING)
        return rc_model_too_deep(parser->model, parser->token);
    rc_uvl_level outer = {.is_group = true, .index = parser->root == 0 ? parser->root_group : -1};
    if (depth > 0) {
        check_alignment(parser, &rc_last(parser->levels), indentation.columns);
        outer = rc_last(parser->levels);
    } else if (parser->root != 0 && !find_group_kind(parser->token, rc_slice_equals)) {
        rc_reading_error(parser->reading, RECOUNT_ERROR_FORMAT, parser->token,
                         "a model has one root feature; indent \"%s\" below a group",
                         rc_reading_excerpt(parser->reading, parser->token));
    }
    /* Below a wrong line, each line is taken for what it looks like, so that one slip is one error. */
    bool looks_like_group = parser->kind == '[' || find_group_kind(parser->token, rc_slice_equals);
    bool is_group = depth > 0 && outer.index < 0 ? looks_like_group : !outer.is_group;
    rc_uvl_level level = {.indentation = indentation, .is_group = is_group, .index = -1};
    bool read =
        is_group ? read_group(parser, outer.index, &level) : read_feature(parser, outer.index, &level);
    rc_push(parser->reading->scratch, parser->levels, level);
    return read;
}
