/* Runs lines of the protocol on a session. It does no input or output of its own, so the server, the REPL,
 * the language server and experiments all share it. One thread uses an interpreter at a time. */
#ifndef RC_PROTO_LINE_INTERPRETER_H
#define RC_PROTO_LINE_INTERPRETER_H

#include "proto/line/reply.h"

/* What the program around an interpreter decides and wants to hear. Every member may be zero. */
typedef struct rc_host {
    const char *folder; /* relative paths start here instead of in the working directory */
    bool untrusted;     /* `save` is an `unsupported` error, and `load` opens regular files only */
    void *context;

    /* Before a command that may take long: a query, `load`, `save` or `assert`. */
    void (*before_wait)(void *context);

    /* The query may be given options here, which those on the line override, and may be cancelled until
     * query_ends. `request` has the command, the tag and the line. */
    void (*query_starts)(void *context, const rc_reply *request, recount_query *query);
    void (*query_ends)(void *context);

    /* The bounds so far, if the option `progress` is on. */
    void (*progress)(void *context, const rc_reply *request, const recount_value *bounds);

    /* The turn of a `cancel` has come; `tag` may be NULL. To stop a query, a host reads ahead. */
    void (*cancel_reached)(void *context, const rc_reply *request, const char *tag);
} rc_host;

typedef struct rc_interpreter rc_interpreter;

/* Lives until `pool` is freed. The session is borrowed; `host` is copied, and may be NULL. Give the session
 * its `ack` and `names` before this call, or by `set` lines. Fails only for memory. */
rc_interpreter *rc_interpreter_new(rc_pool *pool, recount_session *session, const rc_host *host);

/* Runs one line of UTF-8, given without its line end; `number` is what an error calls it. Returns NULL for
 * a blank or comment line. The reply is valid until the next line. It needs no rc_protect: every failure is
 * a reply. */
const rc_reply *rc_interpret_line(rc_interpreter *interpreter, const char *line, size_t size,
                                  uint64_t number);

/* The command that a line would run, or NULL. */
const rc_command *rc_line_command(const char *line, size_t size);

/* Whether the line is a well-formed `cancel`, for a host that reads ahead. `*tag` becomes the tag that it
 * names, allocated in `pool`, or NULL. Fails only for memory. */
bool rc_line_is_cancel(rc_pool *pool, const char *line, size_t size, char **tag);

#endif
