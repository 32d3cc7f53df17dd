/* One piece of work on a draft, on a thread of its own. libuv's pool has four threads, which four long counts
 * would fill. */
#ifndef RC_PROTO_LSP_WORK_TASK_H
#define RC_PROTO_LSP_WORK_TASK_H

#include "proto/lsp/model/draft.h"

#include <uv.h>

/* What a document keeps from draft to draft. One task uses it at a time. */
typedef struct rc_desk {
    const char *label;  /* the file's name */
    const char *folder; /* or NULL */
    rc_pool *pool;      /* holds the session; NULL before the first task */
    recount_session *session;
    recount_session *spare;     /* for exact figures; NULL before the first */
    bool spare_is_current;      /* it has the text that `session` has */
    rc_preferences preferences; /* that the session was opened with */
    struct rc_script *script;
} rc_desk;

typedef struct rc_task rc_task;

struct rc_task {
    /* Given by the loop. */
    void (*run)(rc_task *task);
    rc_desk *desk;
    rc_draft *draft;
    rc_question *question; /* or NULL */
    uint64_t started;

    /* The results, which live in `pool`. If `run` fails, the finding says why. */
    rc_pool *pool;
    rc_pool *scratch; /* freed on the task's thread */
    rc_finding finding;
    const rc_layout *layout;
    rc_notes notes;
    rc_stamps files;
    rc_names names;
    size_t part;   /* the query of a script that the finding answers */
    bool finished; /* the script has run to its end, or the checks have nothing more to find */
    rc_error error;

    /* Under the lock. */
    uv_mutex_t lock;
    recount_query *watched;
    bool cancelled, done;
    char progress[160];

    uv_thread_t thread;
    uv_async_t *wake;
};

/* Starts a task from the loop's part of `plan`. `wake` is sent when it is done. */
rc_task *rc_task_start(const rc_task *plan, uv_async_t *wake);
bool rc_task_is_done(rc_task *task);
void rc_task_cancel(rc_task *task);
void rc_task_read_progress(rc_task *task, char progress[sizeof task->progress]);

/* Waits for the thread. The task then lasts as long as its draft, which the caller has to drop. */
void rc_task_join(rc_task *task);

/* ---- On the task's thread */

bool rc_task_is_cancelled(rc_task *task);

/* Makes this query, or with NULL none, the one that rc_task_cancel stops. */
void rc_task_watch(rc_task *task, recount_query *query);

/* Keeps the bounds so far for the editor; a recount_callback. */
void rc_task_report(void *task, const recount_value *bounds);

/* A watched query with these assumptions, which lives until `pool` is freed. */
recount_query *rc_task_query(rc_task *task, rc_pool *pool, const int32_t *assumptions, size_t size);

/* Fails with the session's message unless the status is RECOUNT_OK. */
void rc_require(const recount_session *session, recount_status status);

/* A recount_importer. Each task that lets a session read a text has to set it anew. */
const void *rc_task_import(void *task, const char *path, size_t *size);

/* Loads the draft, or `bytes` of its size that stand for it. */
void rc_task_load(rc_task *task, recount_session *session, const char *bytes);

/* A boolean of recount_stats, such as "weighted". */
bool rc_session_is(recount_session *session, const char *property);

/* The literals before the next 0. */
size_t rc_clause_size(const int32_t *clause);

/* Takes back the clauses of a part. */
void rc_part_remove(recount_session *session, const rc_part *part);

/* Opens the desk's session, anew if the draft has other options than it. */
void rc_task_prepare_desk(rc_task *task);

/* Lines that give the constants in `values`, which may be NULL, and the other literals by name. */
const char *rc_sample_text(rc_pool *pool, const recount_session *session, const recount_value *sample,
                           const recount_value *values);

/* ---- What a task can run */

void rc_work_layout(rc_task *task);
void rc_work_script_layout(rc_task *task);

/* Loads the draft into the desk's session. The next three need that to have succeeded. */
void rc_work_count(rc_task *task);
void rc_work_figure(rc_task *task);
void rc_work_shares(rc_task *task);
void rc_work_sample(rc_task *task);

/* Runs a script up to and including its next query. */
void rc_work_script(rc_task *task);

/* A conflict or else the dead variables; the redundant constraints. They use a session of their own. */
void rc_work_check_solutions(rc_task *task);
void rc_work_check_redundancy(rc_task *task);

#endif
