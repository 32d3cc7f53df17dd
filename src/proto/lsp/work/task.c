#include "proto/lsp/work/task.h"

#include "proto/human.h"
#include "proto/line/options.h"

#include <stdio.h>
#include <string.h>

static void run_body(void *context) {
    rc_task *task = context;
    task->scratch = rc_pool_new(task->pool);
    task->run(task);
}

static void run_thread(void *context) {
    rc_task *task = context;
    if (rc_protect(run_body, task, &task->error) != RECOUNT_OK) {
        const char *message = task->error.message;
        task->finding =
            (rc_finding){.brief = "no count", .title = message, .detail = message, .failed = true};
    }
    rc_pool_free(task->scratch);
    uv_mutex_lock(&task->lock);
    task->done = true;
    uv_mutex_unlock(&task->lock);
    uv_async_send(task->wake);
}

static void release_task(void *block) { uv_mutex_destroy(&((rc_task *)block)->lock); }

rc_task *rc_task_start(const rc_task *plan, uv_async_t *wake) {
    rc_pool *pool = rc_own_pool();
    rc_draft_adopt(plan->draft, pool);
    rc_task *task = rc_allocate_owner(pool, sizeof *task, release_task);
    *task = *plan;
    task->pool = pool;
    task->wake = wake;
    int status = uv_mutex_init(&task->lock);
    if (status == 0)
        status = uv_thread_create(&task->thread, run_thread, task);
    if (status != 0)
        rc_fail(RECOUNT_ERROR_MEMORY, "cannot start a thread: %s", uv_strerror(status));
    rc_draft_hold(task->draft);
    return task;
}

static bool read_flag(rc_task *task, const bool *flag) {
    uv_mutex_lock(&task->lock);
    bool value = *flag;
    uv_mutex_unlock(&task->lock);
    return value;
}

bool rc_task_is_done(rc_task *task) { return read_flag(task, &task->done); }
bool rc_task_is_cancelled(rc_task *task) { return read_flag(task, &task->cancelled); }

void rc_task_cancel(rc_task *task) {
    uv_mutex_lock(&task->lock);
    task->cancelled = true;
    if (task->watched)
        recount_cancel(task->watched);
    uv_mutex_unlock(&task->lock);
}

void rc_task_watch(rc_task *task, recount_query *query) {
    uv_mutex_lock(&task->lock);
    task->watched = query;
    if (query && task->cancelled)
        recount_cancel(query);
    uv_mutex_unlock(&task->lock);
}

void rc_task_join(rc_task *task) { uv_thread_join(&task->thread); }

void rc_task_read_progress(rc_task *task, char progress[sizeof task->progress]) {
    uv_mutex_lock(&task->lock);
    memcpy(progress, task->progress, sizeof task->progress);
    uv_mutex_unlock(&task->lock);
}

typedef struct report {
    rc_task *task;
    const recount_value *bounds;
} report;

static void write_report(void *context) {
    const report *r = context;
    rc_pool *pool = rc_pool_new(r->task->scratch);
    const char *text = rc_human_answer(pool, r->bounds, RC_UNICODE);
    uv_mutex_lock(&r->task->lock);
    (void)snprintf(r->task->progress, sizeof r->task->progress, "%s", text);
    uv_mutex_unlock(&r->task->lock);
    rc_pool_free(pool);
}

void rc_task_report(void *task, const recount_value *bounds) {
    const char *lower = rc_text_field(bounds, "lower");
    if (lower && strcmp(lower, "0") != 0)
        (void)rc_protect(write_report, &(report){task, bounds}, &(rc_error){0});
}

typedef struct owned_query {
    rc_task *task;
    recount_query *query;
} owned_query;

static void release_query(void *block) {
    const owned_query *owned = block;
    if (owned->task->watched == owned->query)
        rc_task_watch(owned->task, NULL);
    recount_query_free(owned->query);
}

recount_query *rc_task_query(rc_task *task, rc_pool *pool, const int32_t *assumptions, size_t size) {
    owned_query *owned = rc_allocate_owner(pool, sizeof *owned, release_query);
    *owned = (owned_query){task, recount_query_new()};
    if (!owned->query || (size > 0 && recount_query_assume(owned->query, assumptions, size) != RECOUNT_OK))
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    rc_task_watch(task, owned->query);
    return owned->query;
}

void rc_require(const recount_session *session, recount_status status) {
    if (status != RECOUNT_OK)
        rc_fail(status, "%s", recount_message(session));
}

void rc_task_load(rc_task *task, recount_session *session, const char *bytes) {
    rc_require(session, recount_on_import(session, rc_task_import, task));
    rc_require(session,
               recount_load_bytes(session, task->desk->label, bytes, task->draft->content.bytes.size));
}

void rc_task_prepare_desk(rc_task *task) {
    rc_desk *desk = task->desk;
    const rc_preferences *wanted = &task->draft->preferences;
    if (desk->session && memcmp(desk->preferences.options, wanted->options, sizeof wanted->options) == 0)
        return;
    rc_pool_free(desk->pool);
    desk->pool = NULL;
    desk->session = desk->spare = NULL;
    desk->script = NULL;
    desk->pool = rc_own_pool();
    desk->preferences = *wanted;
    desk->session = rc_preferences_session(desk->pool, wanted);
}

bool rc_session_is(recount_session *session, const char *property) {
    recount_value *stats;
    rc_require(session, recount_stats(session, &stats));
    bool holds = rc_boolean_field(stats, property);
    recount_value_free(stats);
    return holds;
}

size_t rc_clause_size(const int32_t *clause) {
    size_t size = 0;
    while (clause[size] != 0)
        size++;
    return size;
}

void rc_part_remove(recount_session *session, const rc_part *part) {
    for (size_t at = 0, size; at < part->size; at += size) {
        size = rc_clause_size(part->literals + at) + 1;
        rc_require(session, recount_remove(session, part->literals + at, size));
    }
}
