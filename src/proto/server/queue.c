#include "proto/server/queue.h"

#include <jansson.h>
#include <stdatomic.h>

struct rc_queue {
    uv_mutex_t lock; /* guards all the rest, and the pool */
    uv_cond_t filled;
    uv_async_t *news;
    rc_pool *pool;
    rc_chars waiting, taken;
    bool ended, finished;
    bool idle, interrupted;
    atomic_bool abandoned;
    rc_error why;

    uint64_t cancelled_before;
    json_t *cancelled_tags; /* a tag to the line of its last `cancel`; NULL until there is one */
    recount_query *query;
    uint64_t query_line;
    const char *query_tag;
};

static void release_queue(void *block) {
    rc_queue *queue = block;
    json_decref(queue->cancelled_tags);
    uv_cond_destroy(&queue->filled);
    uv_mutex_destroy(&queue->lock);
}

rc_queue *rc_queue_new(rc_pool *pool, uv_async_t *news) {
    rc_queue *queue = rc_allocate_owner(pool, sizeof *queue, release_queue);
    if (uv_mutex_init(&queue->lock) != 0 || uv_cond_init(&queue->filled) != 0)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    queue->news = news;
    queue->pool = rc_pool_new(pool);
    return queue;
}

typedef struct addition {
    rc_queue *queue;
    const char *lines;
    size_t size;
} addition;

static void append_lines(void *context) {
    const addition *more = context;
    rc_append(more->queue->pool, more->queue->waiting, more->lines, more->size);
}

void rc_queue_put(rc_queue *queue, const char *lines, size_t size) {
    rc_error error;
    uv_mutex_lock(&queue->lock);
    recount_status status = rc_protect(append_lines, &(addition){queue, lines, size}, &error);
    uv_mutex_unlock(&queue->lock);
    if (status != RECOUNT_OK)
        rc_fail_again(&error);
    uv_cond_signal(&queue->filled);
}

bool rc_queue_is_full(rc_queue *queue) {
    uv_mutex_lock(&queue->lock);
    bool full = queue->waiting.size >= RC_QUEUE_BYTES;
    uv_mutex_unlock(&queue->lock);
    return full;
}

static uint64_t last_cancel_of(const rc_queue *queue, const char *tag) {
    return tag ? (uint64_t)json_integer_value(json_object_get(queue->cancelled_tags, tag)) : 0;
}

static void stop_query_if_cancelled(const rc_queue *queue) {
    if (queue->query && (queue->query_line < queue->cancelled_before ||
                         queue->query_line < last_cancel_of(queue, queue->query_tag)))
        recount_cancel(queue->query);
}

void rc_queue_cancel(rc_queue *queue, uint64_t line, const char *tag) {
    bool recorded = true;
    uv_mutex_lock(&queue->lock);
    if (tag && !queue->cancelled_tags)
        queue->cancelled_tags = json_object();
    if (tag)
        recorded =
            json_object_set_new_nocheck(queue->cancelled_tags, tag, json_integer((json_int_t)line)) == 0;
    else
        queue->cancelled_before = line;
    stop_query_if_cancelled(queue);
    uv_mutex_unlock(&queue->lock);
    if (!recorded)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
}

void rc_queue_interrupt(rc_queue *queue) {
    uv_mutex_lock(&queue->lock);
    if (queue->query)
        recount_cancel(queue->query);
    else
        queue->interrupted = !queue->idle || queue->waiting.size > 0;
    uv_mutex_unlock(&queue->lock);
}

void rc_queue_end(rc_queue *queue, const rc_error *why) {
    uv_mutex_lock(&queue->lock);
    queue->ended = true;
    if (why)
        queue->why = *why;
    uv_mutex_unlock(&queue->lock);
    uv_cond_signal(&queue->filled);
}

void rc_queue_abandon(rc_queue *queue) {
    atomic_store(&queue->abandoned, true);
    rc_queue_cancel(queue, UINT64_MAX, NULL);
    rc_queue_end(queue, NULL);
}

bool rc_queue_is_finished(rc_queue *queue) {
    uv_mutex_lock(&queue->lock);
    bool finished = queue->finished;
    uv_mutex_unlock(&queue->lock);
    return finished;
}

rc_chars rc_queue_take(rc_queue *queue, rc_error *why) {
    uv_mutex_lock(&queue->lock);
    if (queue->taken.capacity > 2 * (size_t)RC_QUEUE_BYTES)
        rc_release(queue->taken);
    queue->idle = queue->waiting.size == 0;
    queue->interrupted = queue->interrupted && !queue->idle;
    while (queue->waiting.size == 0 && !queue->ended)
        uv_cond_wait(&queue->filled, &queue->lock);
    queue->idle = false;
    rc_chars lines = queue->waiting;
    queue->waiting = queue->taken;
    queue->waiting.size = 0;
    queue->taken = lines;
    if (lines.size == 0)
        *why = queue->why;
    uv_mutex_unlock(&queue->lock);
    if (lines.size >= RC_QUEUE_BYTES)
        uv_async_send(queue->news);
    return lines;
}

bool rc_queue_is_abandoned(const rc_queue *queue) { return atomic_load(&queue->abandoned); }

void rc_queue_set_running(rc_queue *queue, recount_query *query, uint64_t line, const char *tag) {
    uv_mutex_lock(&queue->lock);
    queue->query = query;
    queue->query_line = line;
    queue->query_tag = tag;
    if (query && queue->interrupted) {
        queue->interrupted = false;
        recount_cancel(query);
    }
    stop_query_if_cancelled(queue);
    uv_mutex_unlock(&queue->lock);
}

void rc_queue_forget_cancel(rc_queue *queue, uint64_t line, const char *tag) {
    uv_mutex_lock(&queue->lock);
    if (tag && last_cancel_of(queue, tag) == line)
        (void)json_object_del(queue->cancelled_tags, tag);
    uv_mutex_unlock(&queue->lock);
}

void rc_queue_finish(rc_queue *queue) {
    uv_mutex_lock(&queue->lock);
    queue->finished = true;
    uv_mutex_unlock(&queue->lock);
    uv_async_send(queue->news);
}
