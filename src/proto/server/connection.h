/* One client as the loop sees it: its input is read and queued, its `cancel` lines take effect, and its going
 * is noticed, all while its worker is busy. */
#ifndef RC_PROTO_SERVER_CONNECTION_H
#define RC_PROTO_SERVER_CONNECTION_H

#include "proto/server/server.h"

#include <uv.h>

typedef struct rc_connection rc_connection;

/* Both are called on the loop. After `ended` the connection is freed. */
typedef struct rc_connection_events {
    void (*abandoned)(void *context); /* the reader is gone; or NULL */
    void (*ended)(void *context, rc_connection *connection, recount_status status);
    void *context;
} rc_connection_events;

/* Takes over both descriptors, unless it fails. */
rc_connection *rc_connection_open(uv_loop_t *loop, int input, int output, const rc_session_source *source,
                                  rc_connection_events events);

/* Stops the query that runs, or else the next among those that have been read. */
void rc_connection_interrupt(rc_connection *connection);

/* Reads no more and cancels every query. The lines that were read are still answered. */
void rc_connection_stop(rc_connection *connection);

#endif
