/* Readers and writers. They report with rc_fail, naming the file and the line; results live in `pool`. */
#ifndef RC_FORMAT_FORMAT_H
#define RC_FORMAT_FORMAT_H

#include "base/weight.h"
#include "formula/source.h"

#include <recount/recount.h>

/* Compression, encoding and format are found from the content. `source` starts zeroed. */
void rc_read_file(rc_pool *pool, const char *path, rc_source *source);
void rc_read_bytes(rc_pool *pool, const char *label, const void *bytes, size_t size, rc_source *source);

/* Gives the files that a UVL model imports, in place of the disk. */
typedef struct rc_importer {
    recount_importer read;
    void *context;
} rc_importer;

enum { RC_PIECE_BYTES = 1 << 16 };

/* A text in memory, what is left to read of a descriptor, or else the file that `label` names. */
typedef struct rc_input {
    const char *label;
    bool in_memory;
    const void *bytes;
    size_t size;
    const rc_importer *importer; /* or NULL */
    const int *descriptor;       /* or NULL; it is not closed */
    size_t piece_size;           /* read at a time; 0 for RC_PIECE_BYTES */
} rc_input;

void rc_read_input(rc_pool *pool, rc_input input, rc_source *source);

/* What an SMT-LIB term over the formula's constants adds to it: constraints, and helpers that are numbered
 * after its variables. */
void rc_read_assertion(rc_pool *pool, const rc_formula *formula, const char *term, rc_source *source);

/* The same for a constraint in UVL's syntax, which may also add variables that it names. */
void rc_read_requirement(rc_pool *pool, const rc_formula *formula, const char *text, rc_source *source);

/* Appends a name as a constraint has it: in quotes if it needs them. */
void rc_write_uvl_name(rc_pool *pool, rc_chars *out, const char *name, size_t size);

/* DIMACS, written beside `path` and renamed to it. */
void rc_write_file(rc_pool *pool, const rc_formula *formula, const char *path);

/* Lines count from 1 and columns in bytes of UTF-8 from 0; the end is excluded. */
typedef struct rc_span {
    uint32_t line, column, end_line, end_column;
} rc_span;

/* One thing that the author wrote, such as a clause, a UVL constraint or group, or an `assert`. */
typedef struct rc_outline_constraint {
    rc_span span;
    const char *kind; /* "clause", "xor", "term", "constraint", "tree" or "assert" */
    /* Each ends with 0. Removing these clauses from the loaded formula removes the constraint: those that
     * only define helpers are not among them. For "xor" and "term", its literals. */
    const int32_t *literals;
    size_t size;
    bool imported; /* it is in another file, and the span is that of the import */
    bool embedded; /* it stands among a feature's attributes */
} rc_outline_constraint;

/* A mention of a variable, or of a bit-vector constant with `width` bits from `variable` on. */
typedef struct rc_outline_variable {
    rc_span span;
    int32_t variable;
    uint32_t width;
    const char *name; /* or NULL */
    bool declaration;
    const char *imported; /* how to write a feature that is declared in another file, or NULL */
} rc_outline_variable;

typedef struct rc_outline_problem {
    rc_span span;
    bool error;          /* else a warning */
    const char *message; /* without the place */
} rc_outline_problem;

typedef struct rc_outline {
    const char *format; /* "dimacs", "uvl", "featureide", "sxfm" or "smtlib" */
    rc_span header;     /* the `p` line, the root feature or `set-logic`; else the first line */
    RC_VECTOR(rc_outline_constraint) constraints;
    RC_VECTOR(rc_outline_variable) variables; /* in DIMACS only those that a comment names */
    RC_VECTOR(rc_outline_problem) problems;
    rc_i32s parents; /* of a feature model: for each feature's variable that of its parent, or 0 */
    bool has_values; /* some helpers are the values of typed features, which a selection does not determine */
} rc_outline;

/* Where the parts of a text are, as far as it can be read. Fails only for memory. `outline` starts zeroed. */
void rc_read_outline(rc_pool *pool, rc_input input, rc_outline *outline);

#endif
