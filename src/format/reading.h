/* What the readers share: where results and complaints go. One parser serves both loading and outlining.
 * When loading, the first error ends the reading; when outlining, it is noted and the parser goes on. */
#ifndef RC_FORMAT_READING_H
#define RC_FORMAT_READING_H

#include "base/error.h"
#include "format/format.h"

/* A stretch of the text. Parsers keep these, and lines are only counted for a message or an outline. */
typedef struct rc_slice {
    const char *start;
    size_t size;
} rc_slice;

/* The text of an imported file. A place may lie in one of these too. */
typedef struct rc_imported_text {
    const char *label;
    rc_slice text;
    rc_slice anchor; /* the import in the reading's own text that led to it */
    rc_u32s line_starts;
} rc_imported_text;

typedef struct rc_reading {
    rc_pool *pool;     /* of the results */
    rc_pool *scratch;  /* goes when the reading ends */
    const char *label; /* NULL for a term, which has no lines to name */
    const char *text;  /* decoded and padded */
    size_t size;
    struct rc_lines *lines; /* whose window the text is; NULL for a term */
    bool has_copies;        /* a place outside the text is then one of rc_reading_keep */
    rc_source *source;
    rc_outline *outline; /* NULL when loading */
    size_t errors, warnings;
    rc_u32s line_starts;         /* made when a position is first needed */
    const rc_importer *importer; /* or NULL */
    RC_VECTOR(rc_imported_text) imports;
    size_t last_import;        /* the one that the last place was in */
    const char *checked_label; /* one that is UTF-8, as a path need not be */
} rc_reading;

static inline rc_slice rc_slice_between(const char *start, const char *end) {
    return (rc_slice){start, (size_t)(end - start)};
}

static inline const char *rc_slice_end(rc_slice slice) { return slice.start + slice.size; }

rc_slice rc_slice_of(const char *text);
bool rc_slice_equals(rc_slice slice, const char *text);

/* Ignores the case of the slice; `word` is in lower case. */
bool rc_slice_is_word(rc_slice slice, const char *word);

/* Makes the window of `lines` the text. */
void rc_reading_show_window(rc_reading *reading);

/* Moves the window on, keeping the text from offset `kept` on. Places in the old window become invalid. */
void rc_reading_advance(rc_reading *reading, size_t kept);

/* A terminated copy of a place in the window, which outlives the window and knows its line. Any other place
 * is returned as it is. Only the start of a copy can be the start of a place. */
rc_slice rc_reading_keep(rc_reading *reading, rc_slice place);

/* In the reading's own text: for a place in an imported one, that of the import. */
rc_span rc_reading_span(rc_reading *reading, rc_slice place);

/* In the text that the place is in. */
uint32_t rc_reading_line(rc_reading *reading, rc_slice place);
bool rc_reading_is_imported(const rc_reading *reading, rc_slice place);

/* A slice as a message shows it: shortened, and with control characters spelled out. */
const char *rc_reading_excerpt(rc_reading *reading, rc_slice slice);

/* Returns only when outlining. */
__attribute__((format(printf, 4, 5))) void rc_reading_error(rc_reading *reading, recount_status status,
                                                            rc_slice place, const char *format, ...);

__attribute__((format(printf, 3, 4))) void rc_reading_warn(rc_reading *reading, rc_slice place,
                                                           const char *format, ...);

/* Runs a step that reports with rc_fail and knows no place, and makes its failure an error at `place`. */
bool rc_reading_attempt(rc_reading *reading, rc_slice place, void (*step)(void *context), void *context);

/* For the outline. When loading, all but the kinds of DIMACS become statements of the source. */
void rc_reading_note_constraint(rc_reading *reading, rc_slice place, const char *kind,
                                const int32_t *literals, size_t size);

/* Gives the last statement another text than that at its place. */
void rc_reading_reword(rc_reading *reading, rc_slice text);

/* Does nothing when loading. */
void rc_reading_note_variable(rc_reading *reading, rc_slice place, rc_outline_variable variable);

/* As rc_read_weight, for the factor of a count. */
mpq_ptr rc_read_factor(rc_pool *pool, const char *text, size_t size);

/* "complex" or "polynomial" for a weight that Ganak would read as such; else NULL. */
const char *rc_foreign_field(const char *text, size_t size);

/* For rc_lines. */
bool rc_dimacs_is_idle(const char *start);

void rc_read_dimacs(rc_reading *reading);
void rc_read_uvl(rc_reading *reading);
void rc_read_xml(rc_reading *reading);
void rc_read_smtlib(rc_reading *reading);

#endif
