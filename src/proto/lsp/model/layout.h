/* Where the parts of a text are. A layout never changes once it is read. */
#ifndef RC_PROTO_LSP_MODEL_LAYOUT_H
#define RC_PROTO_LSP_MODEL_LAYOUT_H

#include "proto/lsp/model/content.h"

#include <recount/recount.h>

/* A longer formula is counted, but not taken apart on every keystroke. */
enum { RC_MOST_LAYOUT_BYTES = 1 << 24 };

typedef enum rc_language { RC_DIMACS, RC_UVL, RC_FEATUREIDE, RC_SXFM, RC_SMTLIB, RC_SCRIPT } rc_language;

typedef enum rc_part_kind {
    RC_PART_CLAUSES,
    RC_PART_TREE,
    RC_PART_IMPORTED, /* its extent is the import's */
    RC_PART_XOR,
    RC_PART_TERM,
    RC_PART_QUERY
} rc_part_kind;

/* A constraint, with its literals as recount_outline gives them, or a query of a script. */
typedef struct rc_part {
    rc_extent extent;
    rc_part_kind kind;
    const int32_t *literals;
    size_t size;
    bool embedded; /* among a feature's attributes */
} rc_part;

/* Such a part has no lens, and is never marked as wrong or redundant. */
static inline bool rc_part_is_given(const rc_part *part) {
    return part->kind == RC_PART_TREE || part->kind == RC_PART_IMPORTED;
}

typedef struct rc_mention {
    rc_extent extent;
    int32_t variable;
    uint32_t width;
    const char *name; /* or NULL */
    bool declaration;
    const char *imported; /* how to write a feature of another file, whose extent is its import's; or NULL */
} rc_mention;

typedef enum rc_severity {
    RC_SEVERITY_ERROR = 1,
    RC_SEVERITY_WARNING,
    RC_SEVERITY_INFO,
    RC_SEVERITY_HINT
} rc_severity;

/* A diagnostic. */
typedef struct rc_note {
    rc_extent extent;
    rc_severity severity;
    const char *code, *message;
    const rc_extent *related; /* the constraints that it is about */
    size_t related_count;
} rc_note;

typedef RC_VECTOR(rc_note) rc_notes;

typedef struct rc_layout {
    rc_language language;
    rc_extent header;
    RC_VECTOR(rc_part) parts;
    RC_VECTOR(rc_mention) mentions;
    rc_notes notes;
    bool broken;                  /* a note is an error */
    const recount_value *parents; /* of a feature model's features */
    bool has_values;              /* of typed features, which a solution leaves open */
} rc_layout;

static inline bool rc_is_feature_model(const rc_layout *layout) {
    return layout->language == RC_UVL || layout->language == RC_FEATUREIDE || layout->language == RC_SXFM;
}

/* The layout of a script, or from the result of recount_outline that of a formula. Without an outline it has
 * only a header. It borrows from the outline. */
const rc_layout *rc_layout_of_script(rc_pool *pool, const rc_content *content);
const rc_layout *rc_layout_of_formula(rc_pool *pool, const rc_content *content, const recount_value *outline);

/* The words of a script's line, without the blanks and the comment around them. */
rc_extent rc_script_words(const rc_content *content, size_t line);

/* The index of the part at an offset, or else of one on its line; `parts.size` if there is none. */
size_t rc_layout_part_at(const rc_layout *layout, const rc_content *content, size_t offset);

/* The name at an offset or, in a DIMACS constraint, the literal. False if there is none. */
bool rc_layout_mention_at(const rc_layout *layout, const rc_content *content, size_t offset,
                          rc_mention *mention);

#endif
