/* What the editor sees of a document. */
#ifndef RC_PROTO_LSP_VIEWS_VIEWS_H
#define RC_PROTO_LSP_VIEWS_VIEWS_H

#include "proto/lsp/rpc/editor.h"
#include "proto/lsp/work/document.h"

#define RC_SAMPLE_COMMAND "recount.sample"

/* A request about a document. It is put to its view again and again, until that has an answer. */
typedef struct rc_inquiry {
    json_t *(*view)(struct rc_inquiry *call);
    json_t *message;
    const json_t *params;
    rc_editor *editor;
    rc_document *document;
    rc_draft *draft; /* the document's when the request came; an edit ends the call */
    uint64_t serial, arrived, now;
    bool hurried;          /* the server is shutting down */
    bool incomplete;       /* a question of this attempt has no answer yet */
    rc_question *question; /* for a view to keep between attempts */
    rc_pool *scratch;      /* for one attempt */
} rc_inquiry;

/* Each returns the result, or NULL to be asked again. They fail with `syntax` for bad parameters. */
json_t *rc_lsp_lenses(rc_inquiry *call);
json_t *rc_lsp_lens(rc_inquiry *call);
json_t *rc_lsp_hints(rc_inquiry *call);
json_t *rc_lsp_hover(rc_inquiry *call);
json_t *rc_lsp_completions(rc_inquiry *call);
json_t *rc_lsp_actions(rc_inquiry *call);
json_t *rc_lsp_sample(rc_inquiry *call);

/* Tells the editor what is new: the status, the diagnostics, the progress, and when to ask again. */
void rc_publish(rc_editor *editor, rc_document *document, uint64_t now);

json_t *rc_diagnostic_of(const rc_document *document, const rc_note *note);

/* The editor has answered the request to create the document's progress bar. */
void rc_progress_begin(rc_editor *editor, rc_document *document, uint64_t now);

/* ---- For the views */

static inline bool rc_inquiry_may_wait(const rc_inquiry *call, uint64_t milliseconds) {
    return !call->hurried && call->now - call->arrived < milliseconds;
}

/* These give a finding if it is known. If it is yet to come they ask for it, mark the call incomplete and
 * return NULL; they also return NULL if there will be none. */
const rc_finding *rc_inquiry_ask(rc_inquiry *call, rc_question *question);
const rc_finding *rc_inquiry_count(rc_inquiry *call);
const rc_finding *rc_inquiry_figure(rc_inquiry *call, size_t part);

/* The marginals of a mention's variables; with NULL of all, if these come cheaply. */
const rc_finding *rc_inquiry_shares(rc_inquiry *call, const rc_mention *mention);

/* Whether to go on waiting for what is missing. An editor that can be told to ask again is answered soon, as
 * it shows the old numbers until then; another waits as long as it takes. */
bool rc_inquiry_keeps_waiting(rc_inquiry *call, bool editor_refreshes);

#endif
