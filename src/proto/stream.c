#include "proto/stream.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

static int duplicate(int descriptor, const char *name) {
    int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (copy < 0)
        rc_fail(RECOUNT_ERROR_FILE, "standard %s: %s", name, strerror(errno));
    return copy;
}

static void make_empty(int descriptor) {
    int empty = open("/dev/null", O_RDWR);
    if (empty >= 0 && empty != descriptor) {
        (void)dup2(empty, descriptor);
        close(empty);
    }
}

int rc_claim_output(void) {
    int output = duplicate(STDOUT_FILENO, "output");
    if (dup2(STDERR_FILENO, STDOUT_FILENO) < 0) {
        make_empty(STDOUT_FILENO);
        make_empty(STDERR_FILENO);
    }
    return output;
}

int rc_claim_input(void) {
    int input = duplicate(STDIN_FILENO, "input");
    make_empty(STDIN_FILENO);
    return input;
}

bool rc_write_all(int descriptor, const char *bytes, size_t size) {
    while (size > 0) {
        ssize_t written = write(descriptor, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno == EAGAIN) {
            (void)poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

static void call_ready(const uv_handle_t *handle) {
    const rc_watch *watch = handle->data;
    watch->ready(watch->context);
}

static void on_idle(uv_idle_t *idle) { call_ready((uv_handle_t *)idle); }

/* libuv stops a poll that reports an error. The next read will report it too, but only after any data. */
static void on_poll(uv_poll_t *poll, int status, int events) {
    (void)events;
    if (status < 0)
        rc_watch_resume(poll->data);
    call_ready((uv_handle_t *)poll);
}

void rc_watch_open(rc_watch *watch, uv_loop_t *loop, int descriptor, rc_watch_kind kind) {
    /* Urgent data never comes, so that poll wakes only when the other end has closed. UV_DISCONNECT would
     * also wake for a client that has finished writing and waits for its replies. */
    watch->events = kind == RC_WATCH_INPUT ? UV_READABLE : UV_PRIORITIZED;
    int flags = fcntl(descriptor, F_GETFL);
    if (uv_poll_init(loop, &watch->poll, descriptor) == 0)
        (void)fcntl(descriptor, F_SETFL, flags);
    else
        uv_idle_init(loop, &watch->idle);
    watch->handle.data = watch;
}

void rc_watch_resume(rc_watch *watch) {
    if (watch->handle.type == UV_POLL)
        uv_poll_start(&watch->poll, watch->events, on_poll);
    else if (watch->events == UV_READABLE)
        uv_idle_start(&watch->idle, on_idle);
}

void rc_watch_pause(rc_watch *watch) {
    if (watch->handle.type == UV_POLL)
        uv_poll_stop(&watch->poll);
    else
        uv_idle_stop(&watch->idle);
}

static void on_closed(uv_handle_t *handle) {
    const rc_watch *watch = handle->data;
    if (watch->closed)
        watch->closed(watch->context);
}

void rc_watch_close(rc_watch *watch) { uv_close(&watch->handle, on_closed); }
