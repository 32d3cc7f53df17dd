#include "format/reading.h"

#include "base/text.h"
#include "format/lines.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_WARNINGS = 10, MOST_PROBLEMS = 200, EXCERPT_BYTES = 60 };

bool rc_slice_equals(rc_slice slice, const char *text) {
    return strlen(text) == slice.size && memcmp(slice.start, text, slice.size) == 0;
}

bool rc_slice_is_word(rc_slice slice, const char *word) {
    return rc_text_is_word(slice.start, slice.size, word);
}

rc_slice rc_slice_of(const char *text) { return (rc_slice){text, strlen(text)}; }

static bool lies_in(rc_slice text, rc_slice place) {
    return (uintptr_t)place.start - (uintptr_t)text.start <= text.size;
}

bool rc_reading_is_imported(const rc_reading *reading, rc_slice place) {
    return reading->imports.size > 0 && !lies_in((rc_slice){reading->text, reading->size}, place);
}

static rc_imported_text *import_at(rc_reading *reading, rc_slice place) {
    if (!rc_reading_is_imported(reading, place))
        return NULL;
    for (size_t tried = 0; !lies_in(reading->imports.items[reading->last_import].text, place); tried++) {
        assert(tried < reading->imports.size);
        reading->last_import = (reading->last_import + 1) % reading->imports.size;
    }
    return &reading->imports.items[reading->last_import];
}

static void locate(rc_reading *reading, const char *at, uint32_t *line, uint32_t *column) {
    rc_imported_text *import = import_at(reading, (rc_slice){at, 0});
    const char *text = import ? import->text.start : reading->text;
    rc_u32s *starts = import ? &import->line_starts : &reading->line_starts;
    if (starts->size == 0)
        rc_push(reading->scratch, *starts, 0);
    for (const char *end = text + rc_last(*starts); end < at;) {
        end = strchr(end, '\n');
        if (!end)
            break;
        rc_push(reading->scratch, *starts, (uint32_t)(++end - text));
    }
    uint32_t offset = (uint32_t)(at - text);
    size_t low = 0;
    for (size_t high = starts->size; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(starts->items[middle] <= offset ? &low : &high) = middle;
    }
    *line = (uint32_t)low + 1;
    *column = offset - starts->items[low];
}

rc_span rc_reading_span(rc_reading *reading, rc_slice place) {
    const rc_imported_text *import = import_at(reading, place);
    if (import)
        place = import->anchor;
    rc_span span;
    locate(reading, place.start, &span.line, &span.column);
    locate(reading, rc_slice_end(place), &span.end_line, &span.end_column);
    return span;
}

uint32_t rc_reading_line(rc_reading *reading, rc_slice place) {
    uint32_t line, column;
    if (reading->has_copies && !lies_in((rc_slice){reading->text, reading->size}, place)) {
        memcpy(&line, place.start - sizeof line, sizeof line);
        return line;
    }
    locate(reading, place.start, &line, &column);
    return line + (reading->lines ? reading->lines->first_line - 1 : 0);
}

void rc_reading_show_window(rc_reading *reading) {
    reading->text = reading->lines->window.items;
    reading->size = reading->lines->window.size;
    reading->line_starts.size = 0;
}

void rc_reading_advance(rc_reading *reading, size_t kept) {
    rc_lines_advance(reading->lines, kept);
    rc_reading_show_window(reading);
}

rc_slice rc_reading_keep(rc_reading *reading, rc_slice place) {
    if (!lies_in((rc_slice){reading->text, reading->size}, place))
        return place;
    uint32_t line = rc_reading_line(reading, place);
    char *copy = rc_new(reading->scratch, char, sizeof line + place.size + RC_TEXT_PADDING);
    memcpy(copy, &line, sizeof line);
    reading->has_copies = true;
    return (rc_slice){memcpy(copy + sizeof line, place.start, place.size), place.size};
}

static const char *label_at(rc_reading *reading, rc_slice place) {
    const rc_imported_text *import = import_at(reading, place);
    return import ? import->label : reading->label;
}

static const char *with_place(rc_reading *reading, rc_slice place, const char *message) {
    return rc_format(reading->pool, "%s, line %u: %s", label_at(reading, place),
                     rc_reading_line(reading, place), message);
}

const char *rc_reading_excerpt(rc_reading *reading, rc_slice slice) {
    rc_chars shown = {0};
    size_t size = rc_utf8_prefix(slice.start, slice.size, EXCERPT_BYTES);
    for (size_t i = 0; i < size; i++) {
        unsigned char byte = (unsigned char)slice.start[i];
        char spelled[sizeof "\\xFF"] = {slice.start[i]};
        if (byte < ' ' || byte == 0x7F)
            (void)snprintf(spelled, sizeof spelled, "\\x%02X", byte);
        rc_append(reading->scratch, shown, spelled, strlen(spelled));
    }
    const char *ending = size < slice.size ? "..." : "";
    rc_append(reading->scratch, shown, ending, strlen(ending) + 1);
    return shown.items;
}

static void note_problem(rc_reading *reading, rc_slice place, bool error, const char *message) {
    if ((error ? reading->errors : reading->warnings) <= MOST_PROBLEMS)
        rc_push(reading->pool, reading->outline->problems,
                (rc_outline_problem){rc_reading_span(reading, place), error,
                                     rc_reading_is_imported(reading, place)
                                         ? with_place(reading, place, message)
                                         : rc_duplicate_text(reading->pool, message, strlen(message))});
}

void rc_reading_error(rc_reading *reading, recount_status status, rc_slice place, const char *format, ...) {
    char message[RC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    reading->errors++;
    if (!reading->label)
        rc_fail(status, "%s", message);
    if (!reading->outline)
        rc_fail(status, "%s", with_place(reading, place, message));
    note_problem(reading, place, true, message);
}

void rc_reading_warn(rc_reading *reading, rc_slice place, const char *format, ...) {
    char message[RC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    rc_pool *pool = reading->pool;
    reading->warnings++;
    if (reading->outline)
        note_problem(reading, place, false, message);
    else if (reading->warnings <= MOST_WARNINGS)
        rc_push(pool, reading->source->warnings,
                reading->label ? with_place(reading, place, message) : rc_format(pool, "%s", message));
    else if (reading->warnings == MOST_WARNINGS + 1)
        rc_push(pool, reading->source->warnings,
                rc_format(pool, "%s: more warnings are left out", reading->label ? reading->label : "input"));
}

bool rc_reading_attempt(rc_reading *reading, rc_slice place, void (*step)(void *context), void *context) {
    rc_error error;
    recount_status status = rc_protect(step, context, &error);
    if (status == RECOUNT_ERROR_MEMORY)
        rc_fail_again(&error);
    if (status != RECOUNT_OK)
        rc_reading_error(reading, status == RECOUNT_ERROR_SYNTAX ? RECOUNT_ERROR_FORMAT : status, place, "%s",
                         error.message);
    return status == RECOUNT_OK;
}

/* In one line, and cut short if it is long. */
void rc_reading_reword(rc_reading *reading, rc_slice text) {
    char line[RC_MOST_STATEMENT_BYTES + sizeof "..."];
    size_t kept = rc_utf8_prefix(text.start, text.size, RC_MOST_STATEMENT_BYTES), size = 0;
    for (const char *at = text.start, *end = at + kept; at < end;) {
        const char *stop = memchr(at, '\n', (size_t)(end - at));
        size_t piece = (size_t)((stop ? stop : end) - at);
        memcpy(line + size, at, piece);
        size += piece;
        at += piece;
        if (stop)
            line[size++] = ' ';
        while (at < end && (*at == '\n' || *at == ' ' || *at == '\t'))
            at++;
    }
    for (int dots = 0; kept < text.size && dots < 3; dots++)
        line[size++] = '.';
    rc_statements_reword(reading->pool, &reading->source->statements, line, size);
}

static void note_statement(rc_reading *reading, rc_slice place, rc_statement statement) {
    statement.text = "";
    statement.origin = reading->label ? label_at(reading, place) : "";
    if (statement.origin != reading->checked_label &&
        !rc_utf8_is_valid(statement.origin, strlen(statement.origin)))
        statement.origin = "the file";
    reading->checked_label = statement.origin;
    statement.line = reading->label ? rc_reading_line(reading, place) : 0;
    rc_statements_add(reading->pool, &reading->source->statements, statement);
    rc_reading_reword(reading, place);
}

void rc_reading_note_constraint(rc_reading *reading, rc_slice place, const char *kind,
                                const int32_t *literals, size_t size) {
    static const struct {
        const char *word;
        rc_statement_kind kind;
    } kinds[] = {{"tree", RC_STATEMENT_TREE},
                 {"constraint", RC_STATEMENT_CONSTRAINT},
                 {"assert", RC_STATEMENT_ASSERTION}};
    if (reading->outline)
        rc_push(reading->pool, reading->outline->constraints,
                (rc_outline_constraint){rc_reading_span(reading, place), kind,
                                        rc_duplicate(reading->pool, literals, size, sizeof *literals), size,
                                        .imported = rc_reading_is_imported(reading, place)});
    for (size_t i = 0; !reading->outline && i < RC_COUNT_OF(kinds); i++)
        if (strcmp(kind, kinds[i].word) == 0)
            note_statement(reading, place, (rc_statement){kinds[i].kind, .literals = literals, .size = size});
}

void rc_reading_note_variable(rc_reading *reading, rc_slice place, rc_outline_variable variable) {
    if (!reading->outline)
        return;
    variable.span = rc_reading_span(reading, place);
    rc_push(reading->pool, reading->outline->variables, variable);
}
