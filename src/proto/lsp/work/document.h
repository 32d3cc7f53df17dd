/* An open document, and the choice of what to find out next. It has three lanes, with at most one task each:
 * so a hover does not wait for a count, nor a count for the checks. */
#ifndef RC_PROTO_LSP_WORK_DOCUMENT_H
#define RC_PROTO_LSP_WORK_DOCUMENT_H

#include "proto/lsp/work/task.h"

typedef enum rc_lane { RC_LANE_COUNTS, RC_LANE_LAYOUT, RC_LANE_CHECKS, RC_LANES } rc_lane;

/* The editor's progress bar for the task in the lane of counts. */
typedef struct rc_progress {
    json_int_t token; /* the id of the request that creates it; 0 if there is none */
    uint64_t started; /* when that task did */
    uint64_t shown;   /* the time of the last report; 0 until the editor has agreed */
} rc_progress;

typedef struct rc_document {
    rc_pool *pool;
    const char *uri;
    const char *path; /* or NULL */
    bool script;
    bool closed; /* it goes when its tasks have ended */
    rc_draft *draft;
    rc_draft *named; /* the last draft of a script that ran to its end, or NULL */
    rc_desk desk;
    rc_task *tasks[RC_LANES];
    bool given_up;    /* the user stopped the task in the lane of counts, so its partial answer stands */
    bool refresh_due; /* the editor was given something less than it asked for */
    bool learnt;      /* an answer has come since */
    rc_progress progress;
} rc_document;

rc_document *rc_document_new(const char *uri, bool script);

/* It must have no tasks. */
void rc_document_free(rc_document *document);

/* Takes over a draft, or with NULL closes the document, and cancels the work that this outdates. */
void rc_document_replace(rc_document *document, rc_draft *draft);

/* Moves the results of finished tasks to their drafts. */
void rc_document_collect(rc_document *document, uint64_t now);

/* Starts tasks in the idle lanes. Returns whether anything runs or waits for its time. */
bool rc_document_work(rc_document *document, uint64_t now, uv_async_t *wake);

#endif
