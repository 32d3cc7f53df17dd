/* The sections of a UVL file, and its names. */
#include "base/suggest.h"
#include "base/text.h"
#include "format/uvl/tree.h"

#include <string.h>

enum { MOST_SUGGESTIONS = 10, FIRST_COMBINING_ACCENT = 0x300, LAST_COMBINING_ACCENT = 0x36F };

typedef enum section { NAMESPACE, INCLUDE, IMPORTS, FEATURES, CONSTRAINTS, NO_SECTION } section;

typedef struct document {
    rc_uvl_parser parser;
    section section;
    size_t section_indentation;
    rc_uvl_levels levels;
} document;

/* The section that the line starts. Letter case is free, unless the line may as well be about a feature. */
static section find_section(const document *file, size_t indentation) {
    static const char *const words[] = {"namespace", "include", "imports", "features", "constraints"};
    bool outermost = file->section == NO_SECTION || indentation <= file->section_indentation;
    for (section found = NAMESPACE; outermost && found < NO_SECTION; found++)
        if (file->section == CONSTRAINTS ? rc_slice_equals(file->parser.token, words[found])
                                         : rc_slice_is_word(file->parser.token, words[found]))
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

static bool read_line(document *file, size_t indentation) {
    rc_uvl_parser *parser = &file->parser;
    if (parser->kind == RC_UVL_UNCLOSED && *parser->token.start == '/')
        return rc_uvl_expected(parser, "a line");
    section started = find_section(file, indentation);
    if (started != NO_SECTION) {
        rc_uvl_close_levels(parser, &file->levels, 0);
        file->section = started;
        file->section_indentation = indentation;
        rc_uvl_advance(parser);
        return started == NAMESPACE
                   ? skip_line(parser)
                   : parser->kind == RC_UVL_LINE_END || rc_uvl_expected(parser, "a new line");
    }
    if (file->section == FEATURES)
        return rc_uvl_read_tree_line(parser, &file->levels, indentation);
    if (file->section == CONSTRAINTS)
        return rc_uvl_read_constraint(parser);
    if (file->section == INCLUDE && indentation > file->section_indentation)
        return skip_line(parser);
    if (file->section != IMPORTS)
        return rc_uvl_expected(parser, "\"features\" or another section");
    rc_reading_error(parser->reading, RECOUNT_ERROR_UNSUPPORTED, parser->token,
                     "imports, as of \"%s\", are not supported; put the models into one file",
                     rc_reading_excerpt(parser->reading, parser->token));
    return false;
}

static void give_names(rc_reading *reading, const rc_uvl_model *model) {
    size_t bytes = 0;
    for (size_t i = 0; i < model->features.size; i++)
        bytes += model->features.items[i].place.size + 1;
    char *room = rc_new(reading->pool, char, bytes);
    rc_source *source = reading->source;
    rc_reserve(reading->pool, source->names, model->features.size);
    for (size_t i = 0; i < model->features.size; i++) {
        rc_slice name = model->symbols.texts.items[model->features.items[i].symbol];
        memcpy(room, name.start, name.size);
        rc_push(reading->pool, source->names, (rc_source_name){++source->variables, room});
        rc_reading_note_variable(
            reading, model->features.items[i].place,
            (rc_outline_variable){
                .variable = source->variables, .width = 1, .name = room, .declaration = true});
        room += name.size + 1;
    }
}

static bool has_combining_accent(rc_slice name) {
    for (size_t at = 0; at < name.size; at++) {
        uint32_t code = 0;
        rc_utf8_read(name.start + at, name.size - at, &code);
        if (code >= FIRST_COMBINING_ACCENT && code <= LAST_COMBINING_ACCENT)
            return true;
    }
    return false;
}

static void report_unknown(rc_reading *reading, rc_slice place, rc_slice name) {
    rc_suggestion nearest = rc_suggestion_for(name.start, name.size);
    for (size_t i = 0; reading->errors < MOST_SUGGESTIONS && i < reading->source->names.size; i++)
        rc_suggestion_offer(&nearest, reading->source->names.items[i].name);
    rc_slice best = {nearest.best, nearest.best ? strlen(nearest.best) : 0};
    const char *hint = "";
    if (has_combining_accent(name) || has_combining_accent(best))
        hint = "; an accent may be stored apart from its letter in one spelling only, so normalise the file "
               "to NFC";
    else if (nearest.best)
        hint = rc_format(reading->scratch, "; did you mean \"%s\"?", rc_reading_excerpt(reading, best));
    rc_reading_error(reading, RECOUNT_ERROR_FORMAT, place, "there is no feature \"%s\"%s",
                     rc_reading_excerpt(reading, name), hint);
}

static void check_mentions(const rc_uvl_parser *parser) {
    rc_reading *reading = parser->reading;
    for (size_t i = 0; i < parser->mentions.size; i++) {
        rc_uvl_mention mention = parser->mentions.items[i];
        int32_t variable = parser->model.variables.items[mention.symbol];
        if (variable == 0)
            report_unknown(reading, mention.place, parser->model.symbols.texts.items[mention.symbol]);
        else
            rc_reading_note_variable(
                reading, mention.place,
                (rc_outline_variable){.variable = variable,
                                      .width = 1,
                                      .name = reading->source->names.items[variable - 1].name});
    }
}

void rc_read_uvl(rc_reading *reading) {
    document file = {.parser = {.reading = reading, .kind = RC_UVL_LINE_END, .token = {reading->text, 0}},
                     .section = NO_SECTION};
    const rc_uvl_model *model = &file.parser.model;
    for (size_t indentation = 0; rc_uvl_start_line(&file.parser, &indentation);)
        if (!read_line(&file, indentation))
            rc_uvl_abandon_line(&file.parser);
    rc_uvl_close_levels(&file.parser, &file.levels, 0);
    if (model->features.size == 0) {
        if (reading->errors == 0)
            rc_reading_error(reading, RECOUNT_ERROR_FORMAT, (rc_slice){reading->text, 0},
                             "the model has no \"features\" section with a root feature");
        return;
    }
    if (reading->outline)
        reading->outline->header = rc_reading_span(reading, model->features.items[0].place);
    give_names(reading, model);
    check_mentions(&file.parser);
    rc_uvl_encode(reading, model);
}
