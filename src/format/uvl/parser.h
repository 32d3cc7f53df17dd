/* The UVL parser follows the published grammar (github.com/Universal-Variability-Language/uvl-parser).
 * A function that returns false or 0 has reported an error, and the reader goes on with the next line. */
#ifndef RC_FORMAT_UVL_PARSER_H
#define RC_FORMAT_UVL_PARSER_H

#include "format/model/indentation.h"
#include "format/model/model.h"

/* A token of one ASCII punctuation mark has that character as its kind. */
enum {
    RC_UVL_LINE_END = '\n', /* also at the end of the text, but not inside brackets */
    RC_UVL_WORD = 256,
    RC_UVL_QUOTED, /* in double quotes */
    RC_UVL_STRING, /* in single quotes */
    RC_UVL_NUMBER,
    RC_UVL_IMPLIES,
    RC_UVL_EQUIVALENT,
    RC_UVL_COMPARISON,
    RC_UVL_RANGE,
    RC_UVL_UNCLOSED /* a quote or a comment */
};

/* Names with dots between them. */
typedef struct rc_uvl_reference {
    rc_slice place;
    rc_slice text; /* without quotes and blanks */
    rc_slice last; /* the end of `text` that is the last name */
} rc_uvl_reference;

typedef struct rc_uvl_import {
    rc_slice place;
    rc_uvl_reference alias;
    const char *path;
    const char *text; /* NULL if it cannot be read */
    bool used;
} rc_uvl_import;

/* A line of the tree that the coming ones may be nested in. */
typedef struct rc_uvl_level {
    rc_indentation indentation;
    size_t inner_columns; /* of the lines directly in it; 0 before the first */
    bool is_group;
    int32_t index; /* of the group or the feature; -1 if the line was wrong */
} rc_uvl_level;

/* Of one file. */
typedef struct rc_uvl_parser {
    rc_reading *reading;
    rc_model *model;
    bool typed; /* a constraint by itself, which may have what the manual lists for `require` */

    int kind;
    rc_slice token;
    const char *previous_end; /* of the token before */
    uint32_t brackets;        /* that are open */
    rc_slice outer_bracket;
    rc_i32s stack; /* operands that wait for their node */

    RC_VECTOR(rc_uvl_level) levels;
    bool warned_of_tabs;
    int32_t root;  /* 0 until it is declared */
    int32_t owner; /* of the attributes that are being read, if they are kept */

    const char *path;
    RC_VECTOR(rc_uvl_import) imports;
    const struct rc_uvl_parser *outer; /* the file that imports this one, or NULL */
    const char *prefix, *spelling;     /* of its names in the outermost file; NULL there */
    int32_t root_group;                /* that its root joins, or -1 */
} rc_uvl_parser;

/* ---- lexer.c */

void rc_uvl_start(rc_uvl_parser *parser, const char *text);

/* Moves to the first token of the next line that has one, and gives its indentation; false at the end. */
bool rc_uvl_start_line(rc_uvl_parser *parser, rc_indentation *indentation);
void rc_uvl_advance(rc_uvl_parser *parser);

/* After an error: makes the token a line end, such that the next line is likely to be a whole one. */
void rc_uvl_abandon_line(rc_uvl_parser *parser);

/* Moves past the token if it is of this kind. */
bool rc_uvl_take(rc_uvl_parser *parser, int kind);
bool rc_uvl_at_name(const rc_uvl_parser *parser);

/* Moves past a name, and gives it without its quotes. */
rc_slice rc_uvl_take_name(rc_uvl_parser *parser);
bool rc_uvl_take_reference(rc_uvl_parser *parser, rc_uvl_reference *reference);

/* Moves past a whole number. One that is too large becomes RC_EVERY - 1. */
bool rc_uvl_take_count(rc_uvl_parser *parser, uint32_t *count);

/* The symbol that a name of this file has in the whole model. */
uint32_t rc_uvl_symbol(rc_uvl_parser *parser, rc_slice name);

/* The text from `start` up to a blank, a bracket or a Boolean operator: what someone may take for one name.
 */
rc_slice rc_uvl_run_at(const char *start);

/* These report an error and return false. */
bool rc_uvl_expected(rc_uvl_parser *parser, const char *what);
bool rc_uvl_needs_quotes(rc_uvl_parser *parser, rc_slice name);

/* ---- constraints.c and terms.c */

bool rc_uvl_read_constraint(rc_uvl_parser *parser);

/* These give a condition or a term, as only what follows it tells which is needed. */
rc_expression rc_uvl_read_expression(rc_uvl_parser *parser);
rc_expression rc_uvl_read_comparison(rc_uvl_parser *parser);

/* Returns the expression if it is a condition. */
rc_expression rc_uvl_as_condition(rc_uvl_parser *parser, rc_expression expression);

/* A node from `start` to the last token, of the operands on the stack from `first` on, which it takes off. */
rc_expression rc_uvl_reduce(rc_uvl_parser *parser, rc_node node, const char *start, size_t first);

/* ---- attributes.c and tree.c */

bool rc_uvl_read_attributes(rc_uvl_parser *parser);
bool rc_uvl_read_tree_line(rc_uvl_parser *parser, rc_indentation indentation);

/* Closes the levels that are indented at least so far. */
void rc_uvl_close_levels(rc_uvl_parser *parser, size_t columns);

/* ---- imports.c and reader.c */

bool rc_uvl_read_import(rc_uvl_parser *parser);

/* Reads the model whose root the reference names into a group. Returns that root, or -1. */
int32_t rc_uvl_graft(rc_uvl_parser *parser, rc_uvl_reference reference, int32_t group);
void rc_uvl_check_unused_imports(rc_uvl_parser *parser);

void rc_uvl_read_sections(rc_uvl_parser *parser, const char *text);

#endif
