#include "proto/server/server.h"

#include "base/error.h"
#include "base/vector.h"
#include "proto/server/connection.h"
#include "proto/server/socket.h"
#include "proto/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum { SIGNAL_GRACE_MS = 2000, READER_GRACE_MS = 100, ACCEPT_AGAIN_MS = 100 };

static const int ending_signals[] = {SIGTERM, SIGINT, SIGHUP};

typedef struct server {
    rc_pool *pool;
    rc_session_source source;
    uv_loop_t loop;
    uv_signal_t signals[RC_COUNT_OF(ending_signals)];
    uv_timer_t grace, accept_again;
    rc_socket *socket; /* while it listens */
    rc_watch listener;
    RC_VECTOR(rc_connection *) connections;
    int client, client_output; /* being admitted */
    bool shared;               /* one client's trouble is not the server's */
    recount_status status;
} server;

/* The loop runs for as long as a connection or the listener is open, whatever these handles do. */
static void adopt(server *self, void *handle) {
    uv_handle_set_data(handle, self);
    uv_unref(handle);
}

/* A worker cannot be interrupted while it reads a file or waits for its client to read. */
static void on_grace_over(uv_timer_t *timer) {
    _exit(((server *)timer->data)->status == RECOUNT_OK ? EXIT_SUCCESS : EXIT_FAILURE);
}

static void on_abandoned(void *context) {
    server *self = context;
    self->status = RECOUNT_ERROR_FILE;
    uv_timer_start(&self->grace, on_grace_over, READER_GRACE_MS, 0);
}

static void on_ended(void *context, rc_connection *connection, recount_status status) {
    server *self = context;
    if (!self->shared)
        self->status = status;
    for (size_t i = 0; i < self->connections.size; i++)
        if (self->connections.items[i] == connection)
            self->connections.items[i] = rc_pop(self->connections);
}

static void on_signal(uv_signal_t *signal, int number) {
    server *self = signal->data;
    if (number == SIGINT && self->source.smtlib) {
        for (size_t i = 0; i < self->connections.size; i++)
            rc_connection_interrupt(self->connections.items[i]);
        return;
    }
    if (self->socket) {
        uv_timer_stop(&self->accept_again);
        rc_watch_close(&self->listener);
        rc_free(self->socket);
        self->socket = NULL;
    }
    for (size_t i = 0; i < self->connections.size; i++)
        rc_connection_stop(self->connections.items[i]);
    if (!uv_is_active((uv_handle_t *)&self->grace))
        uv_timer_start(&self->grace, on_grace_over, SIGNAL_GRACE_MS, 0);
}

static void admit(void *context) {
    server *self = context;
    rc_connection_events events = {self->shared ? NULL : on_abandoned, on_ended, self};
    rc_push(self->pool, self->connections,
            rc_connection_open(&self->loop, self->client, self->client_output, &self->source, events));
}

static void on_accept_again(uv_timer_t *timer) {
    uv_unref((uv_handle_t *)timer);
    rc_watch_resume(&((server *)timer->data)->listener);
}

/* Out of descriptors, clients wait in the backlog until others have left. */
static void accept_later(server *self) {
    rc_watch_pause(&self->listener);
    uv_ref((uv_handle_t *)&self->accept_again);
    uv_timer_start(&self->accept_again, on_accept_again, ACCEPT_AGAIN_MS, 0);
}

/* libuv takes one watch per descriptor, so a client has two. The second is set aside before the client is
 * accepted, since from then on it could only be turned away. */
static void on_client(void *context) {
    static const char refusal[] =
        "{\"ok\":false,\"error\":\"memory\",\"message\":\"the server has no room for another session\"}\n";
    server *self = context;
    self->client_output = fcntl(self->socket->descriptor, F_DUPFD_CLOEXEC, 0);
    self->client = self->client_output < 0 ? -1 : accept4(self->socket->descriptor, NULL, NULL, SOCK_CLOEXEC);
    rc_error error;
    if (self->client >= 0) {
        if (dup3(self->client, self->client_output, O_CLOEXEC) >= 0 &&
            rc_protect(admit, self, &error) == RECOUNT_OK)
            return;
        (void)rc_write_all(self->client, refusal, sizeof refusal - 1);
        close(self->client);
    } else if (errno != EAGAIN && errno != EINTR && errno != ECONNABORTED) {
        accept_later(self);
    }
    if (self->client_output >= 0)
        close(self->client_output);
}

static void start_loop(server *self) {
    int failure = uv_loop_init(&self->loop);
    if (failure)
        rc_fail(RECOUNT_ERROR_FILE, "the event loop cannot start: %s", uv_strerror(failure));
    uv_timer_init(&self->loop, &self->grace);
    adopt(self, &self->grace);
    uv_timer_init(&self->loop, &self->accept_again);
    adopt(self, &self->accept_again);
    (void)signal(SIGPIPE, SIG_IGN);
    for (size_t i = 0; i < RC_COUNT_OF(ending_signals); i++) {
        uv_signal_init(&self->loop, &self->signals[i]);
        adopt(self, &self->signals[i]);
        struct sigaction inherited;
        if (sigaction(ending_signals[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            uv_signal_start(&self->signals[i], on_signal, ending_signals[i]);
    }
}

recount_status rc_serve(rc_pool *pool, const char *socket, rc_session_source source) {
    server *self = rc_new(pool, server, 1);
    *self = (server){.pool = pool, .source = source, .shared = socket != NULL};
    if (!socket) {
        self->client = rc_claim_input();
        self->client_output = rc_claim_output();
    }
    start_loop(self);
    if (socket) {
        self->socket = rc_socket_listen(pool, socket);
        self->listener = (rc_watch){.ready = on_client, .context = self};
        rc_watch_open(&self->listener, &self->loop, self->socket->descriptor, RC_WATCH_INPUT);
        rc_watch_resume(&self->listener);
    } else {
        admit(self);
    }
    uv_run(&self->loop, UV_RUN_DEFAULT);
    return self->status;
}
