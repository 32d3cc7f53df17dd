/* The way in: unpack, decode, find the format, and hand the text to its reader. DIMACS is loaded a window
 * at a time; other formats, and outlines, get the whole text. */
#include "base/limits.h"
#include "base/text.h"
#include "format/lines.h"
#include "format/reading.h"

#include <string.h>

/* Whole text past this size is measured first, so that a small file that unpacks to more than the limit is
 * refused without taking that much memory. */
enum { KEPT_UNMEASURED = 1 << 27 };

typedef struct text_format {
    const char *name;
    void (*read)(rc_reading *reading);
} text_format;

static const text_format dimacs = {"dimacs", rc_read_dimacs};
static const text_format uvl = {"uvl", rc_read_uvl};
static const text_format xml = {"featureide", rc_read_xml};
static const text_format smtlib = {"smtlib", rc_read_smtlib};

static const char *skip_empty_lines(const char *at) {
    for (at = rc_text_skip_blanks(at); *at == '\n';)
        at = rc_text_skip_blanks(at + 1);
    return at;
}

static bool starts_like_uvl(const char *at) {
    static const char *const openings[] = {"namespace", "features", "include", "imports", "constraints"};
    size_t size = 0;
    while ((at[size] | 0x20) >= 'a' && (at[size] | 0x20) <= 'z')
        size++;
    for (size_t i = 0; i < RC_COUNT_OF(openings); i++)
        if (rc_text_is_word(at, size, openings[i]))
            return true;
    return at[0] == '/' && (at[1] == '/' || at[1] == '*');
}

static bool has_extension(const char *label, const char *extension) {
    const char *dot = strrchr(label, '.');
    return dot && rc_text_is_word(dot, strlen(dot), extension);
}

/* The content decides. Only text that starts like no format goes by its name, to get the fitting error. */
static const text_format *find_format(const rc_reading *reading) {
    const char *at = skip_empty_lines(reading->text);
    if (*at == '(' || *at == ';')
        return &smtlib;
    if (*at == '<')
        return &xml;
    if (starts_like_uvl(at))
        return &uvl;
    if (*at != '\0' && strchr("cCpP-0123456789", *at))
        return &dimacs;
    if (has_extension(reading->label, ".uvl"))
        return &uvl;
    if (has_extension(reading->label, ".xml") || has_extension(reading->label, ".sxfm"))
        return &xml;
    return has_extension(reading->label, ".smt2") ? &smtlib : &dimacs;
}

static void warn_of_guessed_names(rc_reading *reading) {
    rc_source *source = reading->source;
    for (size_t i = 0; i < source->names.size; i++) {
        const char *name = source->names.items[i].name;
        for (const char *at = name; *at; at++) {
            if ((unsigned char)*at < 0x80)
                continue;
            rc_push(reading->pool, source->warnings,
                    rc_format(reading->pool,
                              "%s: not UTF-8, so names such as \"%s\" were read as Windows-1252",
                              reading->label, rc_reading_excerpt(reading, (rc_slice){name, strlen(name)})));
            return;
        }
    }
}

typedef struct job {
    rc_reading reading;
    rc_input input;
    rc_lines lines;
} job;

static rc_bytes *open_content(rc_pool *pool, rc_input input) {
    return rc_bytes_unpack(pool, rc_bytes_open(pool, input), RC_MAX_FILE_BYTES);
}

static void take_whole_text(job *self) {
    rc_lines *lines = &self->lines;
    rc_lines_widen(lines, KEPT_UNMEASURED);
    if (!lines->last && lines->bytes->repeatable) {
        rc_pool *pool = rc_pool_new(lines->pool);
        rc_bytes *again = open_content(pool, self->input);
        rc_bytes_drain(pool, again);
        lines->window.items =
            rc_reallocate(lines->pool, lines->window.items, lines->window.capacity + (size_t)again->total, 1);
        lines->window.capacity += (size_t)again->total;
        rc_pool_free(pool);
    }
    rc_lines_widen(lines, SIZE_MAX);
    rc_lines_restore_empty(lines);
    rc_reading_show_window(&self->reading);
}

static void read_content(void *context) {
    job *self = context;
    rc_reading *reading = &self->reading;
    if (reading->outline)
        take_whole_text(self);
    while (!self->lines.last && (reading->size == 0 || *skip_empty_lines(reading->text) == '\0'))
        rc_reading_advance(reading, reading->size);
    const text_format *format = find_format(reading);
    if (format != &dimacs)
        take_whole_text(self);
    if (reading->outline) {
        reading->outline->format = format->name;
        reading->outline->header =
            rc_reading_span(reading, (rc_slice){reading->text, strcspn(reading->text, "\n")});
    }
    if (*skip_empty_lines(reading->text) == '\0')
        rc_fail(RECOUNT_ERROR_FORMAT, "%s: the file is empty", reading->label);
    format->read(reading);
    if (self->lines.decoder.guessed)
        warn_of_guessed_names(reading);
}

static job job_for(rc_pool *pool, rc_input input, rc_source *source) {
    return (job){{.pool = pool,
                  .scratch = rc_pool_new(pool),
                  .label = input.label,
                  .source = source,
                  .importer = input.importer},
                 .input = input};
}

/* Damage to compressed data shows at its checksum, after the nonsense that it has caused in the text. */
static void read_input(void *context) {
    job *self = context;
    rc_pool *scratch = self->reading.scratch;
    self->lines = (rc_lines){scratch, open_content(scratch, self->input),
                             self->input.piece_size > 0 ? self->input.piece_size : RC_PIECE_BYTES,
                             rc_dimacs_is_idle, .first_line = 1};
    self->reading.lines = &self->lines;
    rc_error error;
    if (rc_protect(read_content, self, &error) == RECOUNT_OK)
        return;
    if (self->lines.bytes->packing && error.status != RECOUNT_ERROR_MEMORY)
        rc_bytes_drain(scratch, self->lines.bytes);
    rc_fail_again(&error);
}

void rc_read_input(rc_pool *pool, rc_input input, rc_source *source) {
    job loading = job_for(pool, input, source);
    read_input(&loading);
    rc_pool_free(loading.reading.scratch);
}

void rc_read_file(rc_pool *pool, const char *path, rc_source *source) {
    rc_read_input(pool, (rc_input){.label = path}, source);
}

void rc_read_bytes(rc_pool *pool, const char *label, const void *bytes, size_t size, rc_source *source) {
    rc_read_input(pool, (rc_input){label, true, bytes, .size = size}, source);
}

/* The rest of a message that starts with the label, which a problem leaves out. */
static const char *without_label(const char *message, const char *label) {
    size_t size = strlen(label);
    bool labelled = strncmp(message, label, size) == 0 && message[size] != '\0' && message[size + 1] == ' ';
    return labelled ? message + size + 2 : message;
}

void rc_read_outline(rc_pool *pool, rc_input input, rc_outline *outline) {
    rc_source source = {0};
    job outlining = job_for(pool, input, &source);
    outlining.reading.outline = outline;
    outline->format = dimacs.name;
    outline->header = (rc_span){.line = 1, .end_line = 1};
    rc_error error;
    if (rc_protect(read_input, &outlining, &error) == RECOUNT_ERROR_MEMORY)
        rc_fail_again(&error);
    if (error.status != RECOUNT_OK)
        rc_push(pool, outline->problems,
                (rc_outline_problem){outline->header, true,
                                     rc_format(pool, "%s", without_label(error.message, input.label))});
    rc_pool_free(outlining.reading.scratch);
}
