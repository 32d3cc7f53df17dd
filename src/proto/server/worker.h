/* The thread that runs a connection's commands in order. It writes the replies itself, so a reply takes no
 * detour through the loop, and a client that does not read stalls only its own worker. */
#ifndef RC_PROTO_SERVER_WORKER_H
#define RC_PROTO_SERVER_WORKER_H

#include "proto/server/queue.h"
#include "proto/server/server.h"

typedef struct rc_worker rc_worker;

/* `pool` is a root, which may own the session. Once this returns, the worker frees it as it ends. */
rc_worker *rc_worker_start(rc_pool *owner, rc_pool *pool, recount_session *session, rc_queue *queue,
                           int output, const rc_session_source *source);

/* After the queue is finished. RECOUNT_OK if all input was read and answered. */
recount_status rc_worker_join(rc_worker *worker);

#endif
