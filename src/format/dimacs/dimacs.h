/* The state of the DIMACS reader. Clauses go straight to the source. Names, weights and the projection may
 * come before the header or after the clauses, so they are collected, and settled at the end.
 * The text comes in windows: a slice that outlives its line must be listed in keep_places. */
#ifndef RC_FORMAT_DIMACS_DIMACS_H
#define RC_FORMAT_DIMACS_DIMACS_H

#include "base/renumber.h"
#include "format/reading.h"

/* Of a saved file. Version 2 adds the factor, which a reader of version 1 would not apply. */
enum { RC_PLAIN_SAVED_VERSION = 1, RC_SAVED_VERSION = 2 };

typedef struct rc_dimacs_header {
    rc_slice line; /* starts at NULL if there is none */
    rc_slice kind;
    int64_t variables, clauses;
} rc_dimacs_header;

typedef struct rc_dimacs_name {
    int32_t variable;
    rc_slice text;
} rc_dimacs_name;

typedef struct rc_dimacs_weight {
    int32_t literal;
    rc_slice text;
} rc_dimacs_weight;

typedef RC_VECTOR(rc_dimacs_weight) rc_dimacs_weights;

typedef struct rc_dimacs {
    rc_reading *reading;
    const char *at;
    const char *undecided; /* the text from here on has to be read again with the next window */
    size_t size;           /* of the whole text, once it is read */
    struct {
        size_t names, comment_weights, line_weights;
    } kept; /* so many of each are from earlier windows */
    rc_dimacs_header header;
    int32_t largest; /* variable so far */
    rc_slice start, largest_place, task_place;
    int64_t clauses, xors;
    rc_i32s shown, helpers;  /* variables; and pairs of a first and a last variable */
    rc_renumbering optional; /* the variables of `c p optshow` */
    RC_VECTOR(rc_dimacs_name) names;
    rc_renumbering commented;                        /* the variables of `names` */
    rc_u32s first_names;                             /* for each of those, its first entry */
    rc_dimacs_weights comment_weights, line_weights; /* from `c p weight` and from `w` */
    bool literal_weights;                            /* some `w` line cannot be Cachet's */
    bool saved;                                      /* the file says that recount wrote it */
    bool shows_all;                                  /* its `c p show` is only for other counters */
} rc_dimacs;

/* ---- words.c */

/* Moves past the next word of the line; it is empty at the line's end. */
rc_slice rc_dimacs_word(rc_dimacs *dimacs);

/* Moves to the line's end, and gives what was left of it without blanks at either end. */
rc_slice rc_dimacs_rest(rc_dimacs *dimacs);

/* The same without a closing 0 that follows something else. */
rc_slice rc_dimacs_value(rc_dimacs *dimacs);

/* Whether the word is an integer. One that is too large to hold comes out as some very large one. */
bool rc_dimacs_integer(rc_slice word, int64_t *value);

/* Reads a literal or 0, and notes its variable. Anything else is an error. */
bool rc_dimacs_literal(rc_dimacs *dimacs, rc_slice word, int32_t *literal);

/* ---- Each reads the rest of a line whose first word has been read. */

void rc_dimacs_read_comment(rc_dimacs *dimacs);
void rc_dimacs_read_projection(rc_dimacs *dimacs);
void rc_dimacs_read_weight(rc_dimacs *dimacs, rc_dimacs_weights *weights);
void rc_dimacs_read_name(rc_dimacs *dimacs, rc_slice number);
void rc_dimacs_read_constant(rc_dimacs *dimacs);
void rc_dimacs_read_task(rc_dimacs *dimacs);
void rc_dimacs_read_factor(rc_dimacs *dimacs, rc_slice place);
void rc_dimacs_read_optional(rc_dimacs *dimacs);

/* ---- Once the number of variables is known, in this order. */

void rc_dimacs_settle_projection(rc_dimacs *dimacs);
void rc_dimacs_settle_names(rc_dimacs *dimacs);
void rc_dimacs_settle_weights(rc_dimacs *dimacs);
void rc_dimacs_settle_task(rc_dimacs *dimacs);

#endif
