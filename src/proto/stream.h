/* Bytes in and out of a descriptor, be it a pipe, file, terminal or socket.
 *
 * libuv's own streams make a descriptor non-blocking, which every process that shares it would notice, and
 * do not take files. So the loop only waits for a descriptor, and plain reads and writes do the rest. */
#ifndef RC_PROTO_STREAM_H
#define RC_PROTO_STREAM_H

#include <stdbool.h>
#include <stddef.h>
#include <uv.h>

/* Move standard output or input to a new descriptor, which is returned. From then on what a library prints
 * goes to standard error, and `/dev/stdin` is empty. They fail with `file`. */
int rc_claim_output(void);
int rc_claim_input(void);

/* Waits until all is written; false, with errno, if it cannot be. */
bool rc_write_all(int descriptor, const char *bytes, size_t size);

/* Calls `ready` on the loop each time that something can be read, or that the reader has gone. */
typedef struct rc_watch {
    union {
        uv_handle_t handle;
        uv_poll_t poll;
        uv_idle_t idle; /* for a file, which is always ready */
    };
    int events;
    void (*ready)(void *context);
    void (*closed)(void *context); /* or NULL */
    void *context;
} rc_watch;

typedef enum rc_watch_kind { RC_WATCH_INPUT, RC_WATCH_READER } rc_watch_kind;

/* Set the callbacks and the context first. The watch starts paused. */
void rc_watch_open(rc_watch *watch, uv_loop_t *loop, int descriptor, rc_watch_kind kind);
void rc_watch_resume(rc_watch *watch);
void rc_watch_pause(rc_watch *watch);

/* The watch must stay in memory until `closed` is called or the loop ends. The descriptor stays open. */
void rc_watch_close(rc_watch *watch);

#endif
