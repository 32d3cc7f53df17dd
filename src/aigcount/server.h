/* `recount serve` as a child process, on two pipes. It ends with its pool. */
#ifndef RC_AIGCOUNT_SERVER_H
#define RC_AIGCOUNT_SERVER_H

#include "base/vector.h"

#include <jansson.h>
#include <stdio.h>
#include <sys/types.h>

/* Gets each line that is no reply, and NULL for each tenth of a second without a line. */
typedef void (*rc_listener)(void *context, const json_t *event);

typedef struct rc_child_server {
    rc_pool *pool;
    pid_t process;
    FILE *requests;
    int replies;
    rc_chars unread;
    json_t *reply;  /* the latest line */
    unsigned edits; /* since the last reply */
    rc_listener listener;
    void *context;
} rc_child_server;

/* `program` is looked for in PATH unless it has a slash. Without one it is $RECOUNT, or the recount beside
 * this program, or that in PATH. From now on SIGINT, SIGTERM and SIGHUP stop the server and not us. */
rc_child_server *rc_child_start(rc_pool *pool, const char *program, rc_listener listener, void *context);

bool rc_child_was_interrupted(void);

/* The CPU seconds of both processes so far. */
double rc_child_cpu_time(const rc_child_server *server);

/* Ends the edit that is being written. It gets no reply unless it fails. */
void rc_child_end_edit(rc_child_server *server);

/* Ends the request that is being written, and waits for its reply, which is valid until the next. It is NULL
 * if a signal stopped the server first. A refusal of this request or of an earlier edit is a failure, unless
 * its error is `expected`, which may be NULL. */
const json_t *rc_child_reply(rc_child_server *server, const char *expected);

/* Writes a blank and then any text as one word. */
void rc_child_write_word(rc_child_server *server, const char *text);

#endif
