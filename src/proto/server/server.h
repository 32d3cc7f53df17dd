/* The protocol on standard input and output, or on a Unix socket, until the input ends or a signal comes. */
#ifndef RC_PROTO_SERVER_SERVER_H
#define RC_PROTO_SERVER_SERVER_H

#include "base/pool.h"

#include <recount/recount.h>

/* Makes the session of a new client, in a pool that is freed when the client has gone. It reports with
 * rc_fail. */
typedef struct rc_session_source {
    recount_session *(*open)(rc_pool *pool, void *context);
    void *context;
    bool alone;  /* there will be one session only */
    bool smtlib; /* its client speaks SMT-LIB, not the line protocol; then SIGINT only stops a query */
} rc_session_source;

/* `socket` is a path, or NULL for standard input and output. It fails with rc_fail if it cannot start, and
 * else returns what cut the input or output short, or RECOUNT_OK. A worker that does not stop in time when
 * it is told to is not waited for: then the process ends here. */
recount_status rc_serve(rc_pool *pool, const char *socket, rc_session_source source);

#endif
