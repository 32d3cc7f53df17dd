/* Words as literals: numbers, ranges and names. */
#ifndef RC_PROTO_LINE_RUN_LITERALS_H
#define RC_PROTO_LINE_RUN_LITERALS_H

#include "proto/line/run/request.h"

typedef enum rc_literal_rules {
    RC_MAY_DECLARE = 1, /* an edit: new numbers and names are allowed */
    RC_MAY_NEGATE = 2,
    RC_MAY_BE_ZERO = 4,
    RC_MAY_BE_WIDE = 8, /* a bit-vector constant stands for all its bits */
    RC_ONLY_ONE = 16    /* no range */
} rc_literal_rules;

/* Appends what one word stands for to the request's literals. */
void rc_read_literal(rc_request *request, rc_word word, unsigned rules);

/* The same for all words that are left. */
void rc_read_literals(rc_request *request, unsigned rules);

/* Makes sure that the literals are one list, which may end in 0 as in DIMACS, and drops that 0. */
void rc_end_list(rc_request *request);

#endif
