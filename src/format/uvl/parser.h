/* The UVL parser follows the published grammar (github.com/Universal-Variability-Language/uvl-parser).
 * A function that returns false or 0 has reported an error, and the reader goes on with the next line. */
#ifndef RC_FORMAT_UVL_PARSER_H
#define RC_FORMAT_UVL_PARSER_H

#include "format/uvl/model.h"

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

typedef struct rc_uvl_mention {
    rc_slice place;
    uint32_t symbol;
} rc_uvl_mention;

typedef struct rc_uvl_parser {
    rc_reading *reading;
    rc_uvl_model model;
    int kind;
    rc_slice token;
    const char *previous_end; /* of the token before */
    uint32_t brackets;        /* that are open */
    rc_slice outer_bracket;
    rc_i32s stack;                      /* operands that wait for their node */
    RC_VECTOR(rc_uvl_mention) mentions; /* to look up once all features are declared */
} rc_uvl_parser;

/* ---- lexer.c */

/* Moves to the first token of the next line that has one, and gives its indentation; false at the end. */
bool rc_uvl_start_line(rc_uvl_parser *parser, size_t *indentation);
void rc_uvl_advance(rc_uvl_parser *parser);

/* After an error: makes the token a line end, such that the next line is likely to be a whole one. */
void rc_uvl_abandon_line(rc_uvl_parser *parser);

/* Moves past the token if it is of this kind. */
bool rc_uvl_take(rc_uvl_parser *parser, int kind);
bool rc_uvl_at_name(const rc_uvl_parser *parser);

/* Moves past a name, and gives its symbol. */
uint32_t rc_uvl_take_name(rc_uvl_parser *parser);

/* These two report an error at the token and return false. */
bool rc_uvl_expected(rc_uvl_parser *parser, const char *what);
bool rc_uvl_too_deep(rc_uvl_parser *parser);

/* ---- constraints.c and attributes.c */

bool rc_uvl_read_constraint(rc_uvl_parser *parser);
bool rc_uvl_read_attributes(rc_uvl_parser *parser);

#endif
