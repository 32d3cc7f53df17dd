#include "format/reading.h"

#include "base/text.h"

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

static void locate(rc_reading *reading, const char *at, uint32_t *line, uint32_t *column) {
    rc_u32s *starts = &reading->line_starts;
    if (starts->size == 0)
        rc_push(reading->scratch, *starts, 0);
    for (const char *end = reading->text + rc_last(*starts); end < at;) {
        end = strchr(end, '\n');
        if (!end)
            break;
        rc_push(reading->scratch, *starts, (uint32_t)(++end - reading->text));
    }
    uint32_t offset = (uint32_t)(at - reading->text);
    size_t low = 0;
    for (size_t high = starts->size; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(starts->items[middle] <= offset ? &low : &high) = middle;
    }
    *line = (uint32_t)low + 1;
    *column = offset - starts->items[low];
}

rc_span rc_reading_span(rc_reading *reading, rc_slice place) {
    rc_span span;
    locate(reading, place.start, &span.line, &span.column);
    locate(reading, rc_slice_end(place), &span.end_line, &span.end_column);
    return span;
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
                                     rc_duplicate_text(reading->pool, message, strlen(message))});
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
        rc_fail(status, "%s, line %u: %s", reading->label, rc_reading_span(reading, place).line, message);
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
                rc_format(pool, "%s, line %u: %s", reading->label, rc_reading_span(reading, place).line,
                          message));
    else if (reading->warnings == MOST_WARNINGS + 1)
        rc_push(pool, reading->source->warnings,
                rc_format(pool, "%s: more warnings are left out", reading->label));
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

void rc_reading_note_constraint(rc_reading *reading, rc_slice place, const char *kind,
                                const int32_t *literals, size_t size) {
    if (reading->outline)
        rc_push(reading->pool, reading->outline->constraints,
                (rc_outline_constraint){rc_reading_span(reading, place), kind,
                                        rc_duplicate(reading->pool, literals, size, sizeof *literals), size});
}

void rc_reading_note_variable(rc_reading *reading, rc_slice place, rc_outline_variable variable) {
    if (!reading->outline)
        return;
    variable.span = rc_reading_span(reading, place);
    rc_push(reading->pool, reading->outline->variables, variable);
}
