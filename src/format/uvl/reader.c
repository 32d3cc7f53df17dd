/* The sections of a UVL file. */
#include "format/uvl/parser.h"

typedef enum section { NAMESPACE, INCLUDE, IMPORTS, FEATURES, CONSTRAINTS, NO_SECTION } section;

typedef struct document {
    rc_uvl_parser *parser;
    section section;
    size_t section_indentation;
} document;

/* The section that the line starts. Letter case is free, unless the line may as well be about a feature. */
static section find_section(const document *file, size_t indentation) {
    static const char *const words[] = {"namespace", "include", "imports", "features", "constraints"};
    bool outermost = file->section == NO_SECTION || indentation <= file->section_indentation;
    for (section found = NAMESPACE; outermost && found < NO_SECTION; found++)
        if (file->section == CONSTRAINTS ? rc_slice_equals(file->parser->token, words[found])
                                         : rc_slice_is_word(file->parser->token, words[found]))
            return found;
    return NO_SECTION;
}

/* A namespace and the language levels say nothing about the solutions. */
static bool skip_line(rc_uvl_parser *parser) {
    while (rc_uvl_at_name(parser) || parser->kind == '.' || parser->kind == '-' || parser->kind == '*' ||
           parser->kind == RC_UVL_NUMBER)
        rc_uvl_advance(parser);
    return parser->kind == RC_UVL_LINE_END || rc_uvl_expected(parser, "a name");
}

static bool read_line(document *file, rc_indentation indentation) {
    rc_uvl_parser *parser = file->parser;
    if (parser->kind == RC_UVL_UNCLOSED && *parser->token.start == '/')
        return rc_uvl_expected(parser, "a line");
    section started = find_section(file, indentation.columns);
    if (started != NO_SECTION) {
        rc_uvl_close_levels(parser, 0);
        file->section = started;
        file->section_indentation = indentation.columns;
        rc_uvl_advance(parser);
        return started == NAMESPACE
                   ? skip_line(parser)
                   : parser->kind == RC_UVL_LINE_END || rc_uvl_expected(parser, "a new line");
    }
    if (file->section == FEATURES)
        return rc_uvl_read_tree_line(parser, indentation);
    if (file->section == CONSTRAINTS)
        return rc_uvl_read_constraint(parser);
    if (file->section == INCLUDE && indentation.columns > file->section_indentation)
        return skip_line(parser);
    if (file->section == IMPORTS && indentation.columns > file->section_indentation)
        return rc_uvl_read_import(parser);
    return rc_uvl_expected(parser, "\"features\" or another section");
}

void rc_uvl_read_sections(rc_uvl_parser *parser, const char *text) {
    document file = {.parser = parser, .section = NO_SECTION};
    size_t errors = parser->reading->errors;
    rc_uvl_start(parser, text);
    for (rc_indentation indentation; rc_uvl_start_line(parser, &indentation);)
        if (!read_line(&file, indentation))
            rc_uvl_abandon_line(parser);
    rc_uvl_close_levels(parser, 0);
    if (parser->root == 0 && parser->reading->errors == errors)
        rc_reading_error(parser->reading, RECOUNT_ERROR_FORMAT, (rc_slice){text, 0},
                         "the model has no \"features\" section with a root feature");
    rc_uvl_check_unused_imports(parser);
}

void rc_read_uvl(rc_reading *reading) {
    rc_model model = {.reading = reading};
    rc_uvl_parser parser = {.reading = reading, .model = &model, .path = reading->label, .root_group = -1};
    rc_uvl_read_sections(&parser, reading->text);
    if (model.features.size > 0)
        rc_model_finish(&model);
}
