#include "proto/server/connection.h"

#include "proto/line/interpreter.h"
#include "proto/server/lines.h"
#include "proto/server/worker.h"
#include "proto/stream.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK_BYTES = 1 << 16, HANDLES = 3 };

struct rc_connection {
    rc_pool *pool;
    rc_connection_events events;
    int input, output;
    rc_watch readable, reader_gone;
    uv_async_t news;
    int open_handles;
    rc_lines lines;
    uint64_t line; /* the last that was queued */
    rc_queue *queue;
    rc_worker *worker;
    bool smtlib, input_ended;
    recount_status status;
};

static void end_input(rc_connection *connection, const rc_error *why) {
    connection->input_ended = true;
    rc_watch_pause(&connection->readable);
    rc_queue_end(connection->queue, why);
}

/* Cancels go first, so that a query that came in the same chunk never gets under way. */
static void queue_lines(rc_connection *connection, const char *lines, size_t size) {
    for (const char *at = lines, *end = lines + size; at < end;) {
        const char *line_end = memchr(at, '\n', (size_t)(end - at));
        char *tag;
        connection->line++;
        if (rc_line_is_cancel(connection->pool, at, (size_t)(line_end - at), &tag)) {
            rc_queue_cancel(connection->queue, connection->line, tag);
            rc_free(tag);
        }
        at = line_end + 1;
    }
    rc_queue_put(connection->queue, lines, size);
}

static void read_chunk(void *context) {
    rc_connection *connection = context;
    char chunk[CHUNK_BYTES];
    ssize_t size = read(connection->input, chunk, sizeof chunk);
    if (size < 0 && (errno == EAGAIN || errno == EINTR))
        return;
    if (size < 0)
        rc_fail(RECOUNT_ERROR_FILE, "the input cannot be read: %s", strerror(errno));
    size_t whole = rc_lines_feed(connection->pool, &connection->lines, chunk, (size_t)size);
    if (connection->smtlib) { /* whose commands are not lines */
        whole = connection->lines.text.size;
        rc_queue_put(connection->queue, connection->lines.text.items, whole);
    } else if (whole > 0) {
        queue_lines(connection, connection->lines.text.items, whole);
    }
    rc_lines_drop(&connection->lines, whole);
    if (size == 0)
        end_input(connection, NULL);
    else if (rc_queue_is_full(connection->queue))
        rc_watch_pause(&connection->readable);
}

static void on_readable(void *context) {
    rc_error error;
    if (rc_protect(read_chunk, context, &error) != RECOUNT_OK)
        end_input(context, &error);
}

static void on_reader_gone(void *context) {
    rc_connection *connection = context;
    rc_watch_pause(&connection->reader_gone);
    end_input(connection, NULL);
    rc_queue_abandon(connection->queue);
    if (connection->events.abandoned)
        connection->events.abandoned(connection->events.context);
}

static void on_handle_closed(void *context) {
    rc_connection *connection = context;
    if (--connection->open_handles > 0)
        return;
    close(connection->input);
    close(connection->output);
    connection->events.ended(connection->events.context, connection, connection->status);
    rc_pool_free(connection->pool);
}

static void on_news_closed(uv_handle_t *news) { on_handle_closed(news->data); }

static void on_news(uv_async_t *news) {
    rc_connection *connection = news->data;
    if (rc_queue_is_finished(connection->queue)) {
        connection->status = rc_worker_join(connection->worker);
        connection->input_ended = true;
        rc_watch_close(&connection->readable);
        rc_watch_close(&connection->reader_gone);
        uv_close((uv_handle_t *)news, on_news_closed);
    } else if (!connection->input_ended && !rc_queue_is_full(connection->queue)) {
        rc_watch_resume(&connection->readable);
    }
}

static void start_watch(rc_connection *connection, rc_watch *watch, rc_watch_kind kind) {
    bool input = kind == RC_WATCH_INPUT;
    *watch = (rc_watch){
        .ready = input ? on_readable : on_reader_gone, .closed = on_handle_closed, .context = connection};
    rc_watch_open(watch, connection->news.loop, input ? connection->input : connection->output, kind);
    rc_watch_resume(watch);
}

typedef struct opening {
    rc_pool *pool, *worker_pool;
    const rc_session_source *source;
    int output;
    rc_connection *connection;
} opening;

/* Everything that can fail comes before the handles, which could not be freed at once. The worker sends no
 * news before the loop has given it something. */
static void start_worker(void *context) {
    opening *open = context;
    if (!open->pool || !open->worker_pool)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    rc_connection *connection = open->connection = rc_new(open->pool, rc_connection, 1);
    connection->queue = rc_queue_new(open->pool, &connection->news);
    recount_session *session = open->source->open(open->worker_pool, open->source->context);
    connection->worker = rc_worker_start(open->pool, open->worker_pool, session, connection->queue,
                                         open->output, open->source);
}

rc_connection *rc_connection_open(uv_loop_t *loop, int input, int output, const rc_session_source *source,
                                  rc_connection_events events) {
    opening open = {
        .pool = rc_pool_root(), .worker_pool = rc_pool_root(), .source = source, .output = output};
    rc_error error;
    if (rc_protect(start_worker, &open, &error) != RECOUNT_OK) {
        rc_pool_free(open.worker_pool);
        rc_pool_free(open.pool);
        rc_fail_again(&error);
    }
    rc_connection *connection = open.connection;
    connection->pool = open.pool;
    connection->events = events;
    connection->smtlib = source->smtlib;
    connection->input = input;
    connection->output = output;
    connection->open_handles = HANDLES;
    uv_async_init(loop, &connection->news, on_news);
    connection->news.data = connection;
    start_watch(connection, &connection->readable, RC_WATCH_INPUT);
    start_watch(connection, &connection->reader_gone, RC_WATCH_READER);
    return connection;
}

void rc_connection_interrupt(rc_connection *connection) { rc_queue_interrupt(connection->queue); }

void rc_connection_stop(rc_connection *connection) {
    if (!connection->input_ended)
        end_input(connection, NULL);
    rc_queue_cancel(connection->queue, UINT64_MAX, NULL);
}
