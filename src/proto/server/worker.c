#include "proto/server/worker.h"

#include "proto/heap.h"
#include "proto/line/interpreter.h"
#include "proto/smt/conversation.h"
#include "proto/stream.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { FLUSH_BYTES = 1 << 16, KEPT_BYTES = 1 << 24, STACK_BYTES = 1 << 26 };

struct rc_worker {
    uv_thread_t thread;
    rc_pool *pool;
    rc_queue *queue;
    rc_interpreter *interpreter; /* or else */
    rc_smt_conversation *conversation;
    int output;
    rc_chars replies; /* of quick commands, held back only while the next line is already here */
    uint64_t line;
    bool alone, leaving;
    recount_status status;
};

static void write_out(rc_worker *worker, const char *bytes, size_t size) {
    if (!rc_write_all(worker->output, bytes, size)) {
        worker->status = RECOUNT_ERROR_FILE;
        rc_queue_abandon(worker->queue);
    }
}

static void flush(void *context) {
    rc_worker *worker = context;
    write_out(worker, worker->replies.items, worker->replies.size);
    worker->replies.size = 0;
    if (worker->replies.capacity > KEPT_BYTES)
        rc_release(worker->replies);
}

/* ---- The line protocol */

typedef struct message {
    rc_worker *worker;
    const rc_reply *reply;
    const recount_value *bounds; /* for a progress event */
} message;

static void spell(void *context) {
    const message *said = context;
    if (said->bounds)
        rc_progress_write(said->worker->pool, &said->worker->replies, said->reply, said->bounds);
    else
        rc_reply_write(said->worker->pool, &said->worker->replies, said->reply);
}

static bool append_whole(rc_worker *worker, const rc_reply *reply, const recount_value *bounds) {
    size_t before = worker->replies.size;
    rc_error error;
    if (rc_protect(spell, &(message){worker, reply, bounds}, &error) == RECOUNT_OK)
        return true;
    worker->replies.size = before;
    return false;
}

/* Every command gets one reply, or else the connection ends: a client must never be left waiting. */
static void append_reply(rc_worker *worker, const rc_reply *reply) {
    if (append_whole(worker, reply, NULL))
        return;
    rc_reply brief = {.tag = reply->tag,
                      .line = reply->line,
                      .status = RECOUNT_ERROR_MEMORY,
                      .message = "out of memory for the reply"};
    bool changed = reply->status == RECOUNT_OK && reply->command->kind == RC_COMMAND_EDIT;
    if (changed || !append_whole(worker, &brief, NULL)) {
        worker->status = RECOUNT_ERROR_MEMORY;
        worker->leaving = true;
    }
}

static void on_query_start(void *context, const rc_reply *request, recount_query *query) {
    rc_queue_set_running(((rc_worker *)context)->queue, query, request->line, request->tag);
}

static void on_query_end(void *context) {
    rc_queue_set_running(((rc_worker *)context)->queue, NULL, 0, NULL);
}

static void on_progress(void *context, const rc_reply *request, const recount_value *bounds) {
    if (append_whole(context, request, bounds))
        flush(context);
}

static void on_cancel(void *context, const rc_reply *request, const char *tag) {
    rc_queue_forget_cancel(((rc_worker *)context)->queue, request->line, tag);
}

static void run_lines(rc_worker *worker, const char *at, const char *end) {
    while (at < end && !worker->leaving) {
        if (rc_queue_is_abandoned(worker->queue)) {
            worker->status = RECOUNT_ERROR_FILE;
            return;
        }
        const char *line_end = memchr(at, '\n', (size_t)(end - at));
        const rc_reply *reply =
            rc_interpret_line(worker->interpreter, at, (size_t)(line_end - at), ++worker->line);
        at = line_end + 1;
        if (!reply || reply->silent)
            continue;
        worker->leaving = reply->last;
        append_reply(worker, reply);
        if (reply->value || worker->replies.size >= FLUSH_BYTES)
            flush(worker);
    }
    flush(worker);
}

static void serve_lines(rc_worker *worker) {
    rc_error why;
    why.status = RECOUNT_OK;
    for (rc_chars lines; !worker->leaving && (lines = rc_queue_take(worker->queue, &why)).size > 0;)
        run_lines(worker, lines.items, lines.items + lines.size);
    if (why.status != RECOUNT_OK) {
        append_reply(worker,
                     &(rc_reply){.line = worker->line + 1, .status = why.status, .message = why.message});
        flush(worker);
        worker->status = why.status;
    }
}

/* ---- SMT-LIB */

/* What does not fit the buffer is written at once, so no reply needs memory. */
static bool on_smt_reply(void *context, const char *text, size_t size) {
    rc_worker *worker = context;
    if (worker->replies.size + size > worker->replies.capacity)
        flush(worker);
    if (size <= worker->replies.capacity)
        rc_append(worker->pool, worker->replies, text, size);
    else
        write_out(worker, text, size);
    if (rc_queue_is_abandoned(worker->queue))
        worker->status = RECOUNT_ERROR_FILE;
    return worker->status == RECOUNT_OK;
}

static void on_smt_warning(void *context, uint64_t line, const char *warning) {
    flush(context);
    fprintf(stderr, "; warning: line %" PRIu64 ": %s\n", line, warning);
}

static void on_smt_query(void *context, recount_query *query) {
    rc_queue_set_running(((rc_worker *)context)->queue, query, 0, NULL);
    flush(context);
}

static void serve_smtlib(rc_worker *worker) {
    rc_error why;
    why.status = RECOUNT_OK;
    for (bool more = true; more; flush(worker)) {
        rc_chars text = rc_queue_take(worker->queue, &why);
        more = why.status == RECOUNT_OK && rc_smt_converse(worker->conversation, text.items, text.size);
        if (why.status != RECOUNT_OK)
            rc_smt_complain(worker->conversation, why.message);
    }
    if (worker->status == RECOUNT_OK && rc_smt_had_error(worker->conversation))
        worker->status = RECOUNT_ERROR_FORMAT;
}

/* ---- The thread */

static void work(void *context) {
    rc_worker *worker = context;
    if (worker->alone)
        rc_heap_prefer_huge_pages(worker->pool);
    if (worker->conversation)
        serve_smtlib(worker);
    else
        serve_lines(worker);
    rc_pool_free(worker->pool);
    rc_queue_finish(worker->queue);
}

rc_worker *rc_worker_start(rc_pool *owner, rc_pool *pool, recount_session *session, rc_queue *queue,
                           int output, const rc_session_source *source) {
    rc_worker *worker = rc_new(owner, rc_worker, 1);
    *worker = (rc_worker){.pool = pool, .queue = queue, .output = output, .alone = source->alone};
    rc_host host = {.context = worker,
                    .before_wait = flush,
                    .query_starts = on_query_start,
                    .query_ends = on_query_end,
                    .progress = on_progress,
                    .cancel_reached = on_cancel};
    if (source->smtlib)
        worker->conversation = rc_smt_conversation_new(
            pool, session, (rc_smt_host){worker, on_smt_reply, on_smt_warning, on_smt_query});
    else
        worker->interpreter = rc_interpreter_new(pool, session, &host);
    rc_reserve(pool, worker->replies, 2 * (size_t)FLUSH_BYTES);
    /* Only the pages that are used take memory, but a cap on the address space may refuse so many. */
    uv_thread_options_t deep = {.flags = UV_THREAD_HAS_STACK_SIZE, .stack_size = STACK_BYTES};
    if (uv_thread_create_ex(&worker->thread, &deep, work, worker) != 0 &&
        uv_thread_create(&worker->thread, work, worker) != 0)
        rc_fail(RECOUNT_ERROR_MEMORY, "no thread can be started");
    return worker;
}

recount_status rc_worker_join(rc_worker *worker) {
    uv_thread_join(&worker->thread);
    return worker->status;
}
