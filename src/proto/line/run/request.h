/* One line on its way through the interpreter: what the commands share. They report with rc_fail. */
#ifndef RC_PROTO_LINE_RUN_REQUEST_H
#define RC_PROTO_LINE_RUN_REQUEST_H

#include "base/error.h"
#include "proto/line/interpreter.h"
#include "proto/line/options.h"
#include "proto/line/text/words.h"

typedef struct rc_request {
    /* For the interpreter's life. */
    rc_pool *pool;
    recount_session *session;
    rc_host host;
    bool ack, names;
    rc_i32s literals;

    /* For one line. The interpreter releases these, whatever becomes of the command. */
    rc_pool *scratch;
    rc_words words;
    rc_reply reply;
    RC_VECTOR(const char *) warnings;
    recount_value *result;
    recount_query *query;
    uint64_t redundant;        /* the constraint that `why` is asked about, or 0 */
    const char *path, *format; /* that `compile` is given, or NULL */
    bool watched;              /* the host has seen the query start */
    bool grouped;              /* recount_begin was called; the interpreter commits or rolls back */
} rc_request;

/* Made on first use, so a plain `add` allocates nothing. */
rc_pool *rc_request_scratch(rc_request *request);

/* Takes the status of a call on the session: keeps its warnings, or fails with its message. */
void rc_request_check(rc_request *request, recount_status status);

/* The next word, which the command's arity has promised. */
rc_word rc_request_word(rc_request *request);
char *rc_request_text(rc_request *request, rc_word word);
char *rc_request_name(rc_request *request, rc_word word);

/* The next word as a path, after telling the host that it may have to wait. */
const char *rc_request_path(rc_request *request);
const char *rc_request_path_of(rc_request *request, rc_word word);

/* The next word as a whole number; `what` names it in the error. */
uint64_t rc_request_number(rc_request *request, const char *what);

void rc_request_will_wait(rc_request *request);

/* Copies `ack` and `names` from the session. */
void rc_request_read_options(rc_request *request);

void rc_run_add(rc_request *request);
void rc_run_require(rc_request *request);
void rc_run_undo(rc_request *request);
void rc_run_xor(rc_request *request);
void rc_run_remove(rc_request *request);
void rc_run_vars(rc_request *request);
void rc_run_name(rc_request *request);
void rc_run_project(rc_request *request);
void rc_run_weight(rc_request *request);
void rc_run_declare(rc_request *request);
void rc_run_assert(rc_request *request);
void rc_run_push(rc_request *request);
void rc_run_pop(rc_request *request);
void rc_run_load(rc_request *request);
void rc_run_reset(rc_request *request);

void rc_run_count(rc_request *request);
void rc_run_marginals(rc_request *request);
void rc_run_sample(rc_request *request);
void rc_run_solve(rc_request *request);
void rc_run_enumerate(rc_request *request);
void rc_run_compile(rc_request *request);
void rc_run_why(rc_request *request);

void rc_run_list(rc_request *request);
void rc_run_cancel(rc_request *request);
void rc_run_set(rc_request *request);
void rc_run_get(rc_request *request);
void rc_run_stats(rc_request *request);
void rc_run_save(rc_request *request);
void rc_run_hello(rc_request *request);
void rc_run_help(rc_request *request);
void rc_run_quit(rc_request *request);

/* The tag that a word of `cancel` names, with or without its `@`. */
char *rc_tag_text(rc_pool *pool, rc_word word);

#endif
