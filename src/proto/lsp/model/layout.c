#include "proto/lsp/model/layout.h"

#include "proto/line/interpreter.h"
#include "proto/line/options.h"
#include "proto/line/text/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static size_t number_field(const recount_value *record, const char *key) {
    return (size_t)recount_value_integer(recount_value_field(record, key));
}

static size_t offset_of(const rc_content *content, size_t line, size_t column) {
    rc_extent extent = rc_content_line(content, line > 0 ? line - 1 : 0);
    return RC_MIN(extent.start + column, extent.end);
}

static rc_extent extent_of(const rc_content *content, const recount_value *place) {
    size_t start = offset_of(content, number_field(place, "line"), number_field(place, "column"));
    size_t end = offset_of(content, number_field(place, "end_line"), number_field(place, "end_column"));
    return (rc_extent){start, RC_MAX(start, end)};
}

static rc_part part_of(const rc_content *content, const recount_value *record) {
    const char *kind = rc_text_field(record, "kind");
    const recount_value *literals = recount_value_field(record, "literals");
    return (rc_part){.extent = extent_of(content, record),
                     .kind = rc_boolean_field(record, "imported") ? RC_PART_IMPORTED
                             : strcmp(kind, "tree") == 0          ? RC_PART_TREE
                             : strcmp(kind, "xor") == 0           ? RC_PART_XOR
                             : strcmp(kind, "term") == 0          ? RC_PART_TERM
                                                                  : RC_PART_CLAUSES,
                     .literals = recount_value_literals(literals),
                     .size = recount_value_size(literals),
                     .embedded = rc_boolean_field(record, "embedded")};
}

static rc_mention mention_of(const rc_content *content, const recount_value *record) {
    return (rc_mention){.extent = extent_of(content, record),
                        .variable = (int32_t)number_field(record, "variable"),
                        .width = (uint32_t)number_field(record, "width"),
                        .name = rc_text_field(record, "name"),
                        .declaration = rc_boolean_field(record, "declaration"),
                        .imported = rc_text_field(record, "imported")};
}

static rc_note note_of(const rc_content *content, const recount_value *record) {
    return (rc_note){.extent = extent_of(content, record),
                     .severity = rc_boolean_field(record, "error") ? RC_SEVERITY_ERROR : RC_SEVERITY_WARNING,
                     .code = "format",
                     .message = rc_text_field(record, "message")};
}

const rc_layout *rc_layout_of_formula(rc_pool *pool, const rc_content *content,
                                      const recount_value *outline) {
    rc_layout *layout = rc_new(pool, rc_layout, 1);
    layout->header = rc_content_line(content, 0);
    if (!outline)
        return layout;
    const char *format = rc_text_field(outline, "format");
    layout->language = strcmp(format, "uvl") == 0          ? RC_UVL
                       : strcmp(format, "featureide") == 0 ? RC_FEATUREIDE
                       : strcmp(format, "sxfm") == 0       ? RC_SXFM
                       : strcmp(format, "smtlib") == 0     ? RC_SMTLIB
                                                           : RC_DIMACS;
    layout->header = extent_of(content, recount_value_field(outline, "header"));
    layout->parents = recount_value_field(outline, "parents");
    layout->has_values = rc_boolean_field(outline, "values");
    const recount_value *list = recount_value_field(outline, "constraints");
    for (size_t i = 0; i < recount_value_size(list); i++)
        rc_push(pool, layout->parts, part_of(content, recount_value_item(list, i)));
    list = recount_value_field(outline, "variables");
    for (size_t i = 0; i < recount_value_size(list); i++)
        rc_push(pool, layout->mentions, mention_of(content, recount_value_item(list, i)));
    list = recount_value_field(outline, "problems");
    for (size_t i = 0; i < recount_value_size(list); i++) {
        rc_push(pool, layout->notes, note_of(content, recount_value_item(list, i)));
        layout->broken |= rc_last(layout->notes).severity == RC_SEVERITY_ERROR;
    }
    return layout;
}

rc_extent rc_script_words(const rc_content *content, size_t line) {
    const char *bytes = content->bytes.items;
    rc_extent whole = rc_content_line(content, line);
    rc_words words = {bytes + whole.start, bytes + whole.end};
    rc_words_remain(&words);
    rc_extent extent = {(size_t)(words.at - bytes), (size_t)(words.at - bytes)};
    for (rc_word word; rc_words_next(&words, &word);)
        extent.end = (size_t)(word.text + word.size - bytes);
    /* In a term, `#` starts a number. */
    const rc_command *command = rc_line_command(bytes + whole.start, whole.end - whole.start);
    return command && strcmp(command->name, "assert") == 0 ? (rc_extent){extent.start, whole.end} : extent;
}

const rc_layout *rc_layout_of_script(rc_pool *pool, const rc_content *content) {
    rc_layout *layout = rc_new(pool, rc_layout, 1);
    layout->language = RC_SCRIPT;
    layout->header = rc_content_line(content, 0);
    for (size_t line = 0; line < content->starts.size; line++) {
        rc_extent words = rc_script_words(content, line);
        const rc_command *command =
            rc_line_command(content->bytes.items + words.start, words.end - words.start);
        if (command && command->kind == RC_COMMAND_QUERY)
            rc_push(pool, layout->parts, (rc_part){.extent = words, .kind = RC_PART_QUERY});
    }
    return layout;
}

static bool touches(rc_extent extent, size_t start, size_t end) {
    return extent.start <= end && start <= extent.end;
}

size_t rc_layout_part_at(const rc_layout *layout, const rc_content *content, size_t offset) {
    rc_extent line = rc_content_line(content, rc_content_line_at(content, offset));
    size_t found = layout->parts.size;
    for (size_t i = 0; i < layout->parts.size; i++) {
        if (layout->parts.items[i].kind == RC_PART_IMPORTED)
            continue;
        if (touches(layout->parts.items[i].extent, offset, offset))
            return i;
        if (touches(layout->parts.items[i].extent, line.start, line.end))
            found = i;
    }
    return found;
}

/* A clause may run over a comment line, so the number must be one of its literals. */
static bool literal_at(const rc_layout *layout, const rc_content *content, size_t offset,
                       rc_mention *mention) {
    const char *bytes = content->bytes.items;
    size_t index = rc_layout_part_at(layout, content, offset);
    if (index == layout->parts.size || !touches(layout->parts.items[index].extent, offset, offset))
        return false;
    rc_extent digits = {offset + (bytes[offset] == '-'), 0};
    while (digits.start > 0 && isdigit((unsigned char)bytes[digits.start - 1]))
        digits.start--;
    digits.end = digits.start + strspn(bytes + digits.start, "0123456789");
    long long variable = digits.end > digits.start ? strtoll(bytes + digits.start, NULL, 10) : 0;
    const rc_part *part = &layout->parts.items[index];
    for (size_t i = 0; i < part->size && variable > 0; i++)
        if (abs(part->literals[i]) == variable) {
            *mention = (rc_mention){.extent = digits, .variable = (int32_t)variable, .width = 1};
            return true;
        }
    return false;
}

bool rc_layout_mention_at(const rc_layout *layout, const rc_content *content, size_t offset,
                          rc_mention *mention) {
    bool numbered = layout->language == RC_DIMACS && literal_at(layout, content, offset, mention);
    for (size_t i = 0; i < layout->mentions.size; i++) {
        const rc_mention *other = &layout->mentions.items[i];
        if (numbered && other->variable == mention->variable)
            mention->name = other->name;
        if (!numbered && other->variable > 0 && !other->imported && touches(other->extent, offset, offset)) {
            *mention = *other;
            return true;
        }
    }
    return numbered;
}
