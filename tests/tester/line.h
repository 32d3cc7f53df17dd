/* One command of a script: it is done through the C API, and printed as a line of the protocol. */
#ifndef TESTS_TESTER_LINE_H
#define TESTS_TESTER_LINE_H

#include "tester/options.h"
#include "tester/referee.h"

/* Edits come before SET, and queries from COUNT on. */
typedef enum command {
    VARS,
    NAME,
    ADD,
    XOR,
    REMOVE,
    PROJECT,
    PROJECT_ALL,
    WEIGHT,
    PUSH,
    POP,
    RESET,
    LOAD,
    RELOAD, /* `save`, then `load` of that file */
    SET,
    SAVE,
    RESTART, /* a new session from the journal */
    COUNT,
    MARGINALS,
    SAMPLE,
    SOLVE,
    COMPILE, /* in c2d's format */
    ENUMERATE
} command;

typedef struct line {
    command command;
    int32_t number;
    const char *text; /* a name, a weight or a path */
    const int32_t *literals;
    size_t size;
    const options *options;
} line;

/* Any command before RESTART. */
recount_status line_perform(const line *edit, recount_session *session);

/* Also checks the progress reports, and why the query stopped if it did. */
recount_status line_ask(const line *query, recount_session *session, referee *judge, recount_value **reply);

/* Whether `unsupported` is a fair answer to the query. */
bool line_may_be_declined(const line *query, recount_session *session, bool weighted, bool dnf);

void line_print(FILE *stream, const line *any);

#endif
