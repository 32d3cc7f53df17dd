/* Replies for people. */
#ifndef RC_CLI_REPL_SHOW_H
#define RC_CLI_REPL_SHOW_H

#include "cli/console/terminal.h"
#include "proto/human.h"
#include "proto/line/reply.h"

typedef struct rc_view {
    rc_pool *pool;    /* for the REPL's life */
    rc_pool *scratch; /* for one reply */
    rc_terminal terminal;
    int32_t variables; /* before the reply */
    struct {
        char *count; /* NULL if there is none */
        double log10;
        bool exact;
    } last; /* the last complete count */
} rc_view;

/* Fails only for memory. */
void rc_show_reply(rc_view *view, const rc_reply *reply);

/* The parts of it. */
void rc_show_edit(rc_view *view, const rc_reply *reply);
void rc_show_count(rc_view *view, const rc_reply *reply);
void rc_show_marginals(rc_view *view, const rc_reply *reply);
void rc_show_samples(rc_view *view, const rc_reply *reply);
void rc_show_solution(rc_view *view, const rc_reply *reply);
void rc_show_models(rc_view *view, const rc_reply *reply);
void rc_show_list(rc_view *view, const rc_reply *reply);
void rc_show_reasons(rc_view *view, const rc_reply *reply);

#define RC_SHOW(view, ink, ...) \
    rc_terminal_put(&(view)->terminal, ink, rc_format((view)->scratch, __VA_ARGS__))

/* "1 clause", "1,200 clauses". */
char *rc_show_amount(const rc_view *view, uint64_t amount, const char *noun);

/* A literal as it would be typed. */
char *rc_show_literal(const rc_view *view, const recount_session *session, int32_t literal);

/* " in 12 ms", or "; stopped by timeout after 2.0 s". Returns the columns that it took. */
size_t rc_show_time(const rc_view *view, const recount_value *result);

#endif
