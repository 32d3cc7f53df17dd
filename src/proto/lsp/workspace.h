/* The open documents, and the requests that wait for them. */
#ifndef RC_PROTO_LSP_WORKSPACE_H
#define RC_PROTO_LSP_WORKSPACE_H

#include "proto/lsp/views/views.h"

typedef struct rc_workspace {
    rc_pool *pool;
    rc_editor editor;
    rc_preferences preferences; /* the editor's */
    RC_VECTOR(rc_document *) documents;
    RC_VECTOR(rc_inquiry) calls;
    uint64_t serial; /* the last given to a draft or call */
    uint64_t now;    /* in milliseconds */
    uv_async_t wake; /* for the tasks */
} rc_workspace;

/* The notifications of these names. They fail with `syntax` for bad parameters. */
void rc_did_open(rc_workspace *workspace, const json_t *params);
void rc_did_change(rc_workspace *workspace, const json_t *params);
void rc_did_close(rc_workspace *workspace, const json_t *params);
void rc_did_cancel_request(rc_workspace *workspace, const json_t *params);
void rc_did_cancel_progress(rc_workspace *workspace, const json_t *params);

/* Starts each document anew whose settings have changed, or that loads or imports a file that has. */
void rc_workspace_review(rc_workspace *workspace);

/* The open document of that URI, or NULL. */
rc_document *rc_workspace_find(const rc_workspace *workspace, const json_t *uri);

/* Answers a request now, or keeps it until its view can. */
void rc_workspace_call(rc_workspace *workspace, rc_document *document, json_t *(*view)(rc_inquiry *call),
                       json_t *message);

/* Takes in results, answers what it can and starts new work. Returns whether anything is under way. */
bool rc_workspace_advance(rc_workspace *workspace);

/* Answers every request with what is known, and closes every document. */
void rc_workspace_shut(rc_workspace *workspace);

#endif
