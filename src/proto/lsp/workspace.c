#include "proto/lsp/workspace.h"

#include <string.h>

/* An editor that sends more requests than this without cancelling any is answered with what is known. */
enum { MOST_WAITING_CALLS = 20000 };

/* ---- Requests */

typedef struct attempt {
    rc_inquiry *call;
    json_t *result;
} attempt;

static void put_to_view(void *context) {
    attempt *a = context;
    a->call->scratch = rc_own_pool();
    a->result = a->call->view(a->call);
}

static json_t *id_of(const rc_inquiry *call) { return json_object_get(call->message, "id"); }

/* Returns whether the call is over. */
static bool try_call(rc_workspace *workspace, rc_inquiry *call) {
    attempt a = {.call = call};
    rc_error error;
    call->now = workspace->now;
    call->incomplete = false;
    call->scratch = NULL;
    recount_status status = rc_protect(put_to_view, &a, &error);
    rc_pool_free(call->scratch);
    if (status != RECOUNT_OK)
        rc_editor_refuse(call->editor, id_of(call),
                         status == RECOUNT_ERROR_SYNTAX ? RC_RPC_INVALID_PARAMS : RC_RPC_FAILED,
                         error.message);
    else if (a.result)
        rc_editor_respond(call->editor, id_of(call), a.result);
    return status != RECOUNT_OK || a.result;
}

/* Drops the calls for which `is_over`, which answers them, says so. */
static void sift_calls(rc_workspace *workspace, bool (*is_over)(rc_workspace *, rc_inquiry *)) {
    size_t kept = 0;
    for (size_t i = 0; i < workspace->calls.size; i++)
        if (is_over(workspace, &workspace->calls.items[i]))
            json_decref(workspace->calls.items[i].message);
        else
            workspace->calls.items[kept++] = workspace->calls.items[i];
    workspace->calls.size = kept;
}

static bool refuse_if_outdated(rc_workspace *workspace, rc_inquiry *call) {
    bool outdated = call->draft != call->document->draft;
    if (outdated)
        rc_editor_refuse(&workspace->editor, id_of(call), RC_RPC_CONTENT_MODIFIED,
                         "The document has changed.");
    return outdated;
}

void rc_workspace_call(rc_workspace *workspace, rc_document *document, json_t *(*view)(rc_inquiry *call),
                       json_t *message) {
    rc_reserve(workspace->pool, workspace->calls, workspace->calls.size + 1);
    rc_inquiry call = {.view = view,
                       .message = message,
                       .params = json_object_get(message, "params"),
                       .editor = &workspace->editor,
                       .document = document,
                       .draft = document->draft,
                       .serial = ++workspace->serial,
                       .arrived = workspace->now,
                       .hurried = workspace->calls.size >= MOST_WAITING_CALLS};
    if (try_call(workspace, &call))
        return;
    json_incref(message);
    rc_push(workspace->pool, workspace->calls, call);
}

/* Stops the count that only this call was waiting for. */
static void withdraw(rc_workspace *workspace, const rc_inquiry *call) {
    for (size_t i = 0; i < call->draft->wanted.size; i++)
        if (call->draft->wanted.items[i]->wish.asker == call->serial)
            call->draft->wanted.items[i]->wish.until = 0;
    rc_task *task = call->document->tasks[RC_LANE_COUNTS];
    if (!task || task->draft != call->draft || task->question->wish.asker != call->serial)
        return;
    sift_calls(workspace, try_call);
    if (task->question->wish.until == 0)
        rc_task_cancel(task);
}

void rc_did_cancel_request(rc_workspace *workspace, const json_t *params) {
    for (size_t i = 0; i < workspace->calls.size; i++) {
        rc_inquiry *calls = workspace->calls.items, call = calls[i];
        if (!json_equal(id_of(&call), json_object_get(params, "id")))
            continue;
        memmove(calls + i, calls + i + 1, (--workspace->calls.size - i) * sizeof call);
        rc_editor_refuse(&workspace->editor, id_of(&call), RC_RPC_CANCELLED, "The request was cancelled.");
        json_decref(call.message);
        withdraw(workspace, &call);
        return;
    }
}

void rc_did_cancel_progress(rc_workspace *workspace, const json_t *params) {
    json_int_t token = json_integer_value(json_object_get(params, "token"));
    for (size_t i = 0; i < workspace->documents.size && token != 0; i++) {
        rc_document *document = workspace->documents.items[i];
        if (document->progress.token == token && document->tasks[RC_LANE_COUNTS]) {
            document->given_up = true;
            rc_task_cancel(document->tasks[RC_LANE_COUNTS]);
        }
    }
}

/* ---- Documents */

rc_document *rc_workspace_find(const rc_workspace *workspace, const json_t *uri) {
    if (!json_is_string(uri))
        rc_fail(RECOUNT_ERROR_SYNTAX, "the document's URI is missing");
    for (size_t i = 0; i < workspace->documents.size; i++) {
        rc_document *document = workspace->documents.items[i];
        if (!document->closed && strcmp(document->uri, json_string_value(uri)) == 0)
            return document;
    }
    return NULL;
}

static rc_preferences preferences_of(const rc_workspace *workspace, const rc_document *document) {
    rc_preferences preferences = workspace->preferences;
    if (document->desk.folder)
        rc_preferences_read_file(&preferences, document->desk.folder);
    return preferences;
}

static void replace_draft(rc_workspace *workspace, rc_document *document, rc_draft *draft) {
    rc_draft *old = document->draft ? rc_draft_hold(document->draft) : NULL;
    rc_document_replace(document, draft);
    sift_calls(workspace, refuse_if_outdated);
    rc_draft_drop(old);
}

typedef struct edit {
    rc_draft *draft;
    const rc_draft *base; /* or NULL */
    const json_t *changes;
} edit;

static void apply_edit(void *context) {
    const edit *e = context;
    rc_draft *draft = e->draft;
    const rc_chars *old = e->base ? &e->base->content.bytes : NULL;
    rc_content_set(draft->pool, &draft->content, old ? old->items : "", old ? old->size : 0);
    draft->lost = e->base && e->base->lost;
    if (!json_is_array(e->changes))
        rc_fail(RECOUNT_ERROR_SYNTAX, "the changes are no list");
    for (size_t i = 0; i < json_array_size(e->changes); i++) {
        const json_t *change = json_array_get(e->changes, i);
        rc_content_change(draft->pool, &draft->content, change);
        draft->lost &= json_is_object(json_object_get(change, "range"));
    }
}

static void give_up_on(rc_draft *draft) {
    const char *message = "The server has lost track of the text. Close the file and open it again.";
    draft->lost = true;
    draft->content = (rc_content){0};
    rc_content_set(draft->pool, &draft->content, "", 0);
    draft->layout = rc_layout_of_formula(draft->pool, &draft->content, NULL);
    draft->stage = RC_CHECK_NOTHING;
    draft->count.answered = true;
    draft->count.finding =
        (rc_finding){.brief = "no count", .title = message, .detail = message, .failed = true};
}

/* An import stays in or below the folder of its model. */
static bool can_import(const rc_document *model, const rc_document *part) {
    if (model == part || model->closed || model->script || !model->path || !part->path)
        return false;
    size_t folder = strlen(model->desk.folder), size = strlen(part->path), suffix = strlen(".uvl");
    return strncmp(model->path, part->path, folder + 1) == 0 && size > suffix &&
           strcmp(part->path + size - suffix, ".uvl") == 0;
}

/* Copies, since drafts that held each other would never be freed. */
static void copy_buffers(const rc_workspace *workspace, const rc_document *document, rc_draft *draft) {
    for (size_t i = 0; i < workspace->documents.size; i++) {
        const rc_document *other = workspace->documents.items[i];
        if (other->closed || !can_import(document, other) || other->draft->lost)
            continue;
        if (draft->buffers.size == 0 && !rc_draft_may_import(draft, other->path))
            return;
        const rc_chars *bytes = &other->draft->content.bytes;
        rc_push(draft->pool, draft->buffers,
                (rc_buffer){rc_format(draft->pool, "%s", other->path),
                            rc_duplicate_text(draft->pool, bytes->items, bytes->size), bytes->size});
    }
}

/* Takes over `changes`. */
static void start_draft(rc_workspace *workspace, rc_document *document, json_int_t version, json_t *changes) {
    rc_draft *draft = rc_draft_new();
    draft->serial = ++workspace->serial;
    draft->born = draft->counted = workspace->now;
    draft->version = version;
    draft->preferences = preferences_of(workspace, document);
    recount_status status = rc_protect(apply_edit, &(edit){draft, document->draft, changes}, &(rc_error){0});
    json_decref(changes);
    if (status != RECOUNT_OK || draft->lost)
        give_up_on(draft);
    copy_buffers(workspace, document, draft);
    replace_draft(workspace, document, draft);
}

static void start_anew(rc_workspace *workspace, rc_document *document) {
    start_draft(workspace, document, document->draft->version, json_array());
    document->refresh_due = document->learnt = true;
}

static void update_importers(rc_workspace *workspace, const rc_document *changed) {
    for (size_t i = 0; i < workspace->documents.size; i++) {
        rc_document *model = workspace->documents.items[i];
        if (can_import(model, changed) && rc_draft_may_import(model->draft, changed->path))
            start_anew(workspace, model);
    }
}

void rc_did_open(rc_workspace *workspace, const json_t *params) {
    const json_t *item = json_object_get(params, "textDocument"), *uri = json_object_get(item, "uri");
    rc_document *document = rc_workspace_find(workspace, uri);
    const char *language = json_string_value(json_object_get(item, "languageId"));
    if (!document) {
        rc_push(workspace->pool, workspace->documents,
                rc_document_new(json_string_value(uri), language && strcmp(language, "recount") == 0));
        document = rc_last(workspace->documents);
    }
    start_draft(workspace, document, json_integer_value(json_object_get(item, "version")),
                json_pack("[{sO?}]", "text", json_object_get(item, "text")));
    update_importers(workspace, document);
}

void rc_did_change(rc_workspace *workspace, const json_t *params) {
    rc_document *document = rc_workspace_find(workspace, rc_member(params, "textDocument", "uri", NULL));
    if (!document)
        return;
    start_draft(workspace, document, json_integer_value(rc_member(params, "textDocument", "version", NULL)),
                json_incref(json_object_get(params, "contentChanges")));
    update_importers(workspace, document);
}

void rc_did_close(rc_workspace *workspace, const json_t *params) {
    rc_document *document = rc_workspace_find(workspace, rc_member(params, "textDocument", "uri", NULL));
    if (!document)
        return;
    replace_draft(workspace, document, NULL);
    rc_editor_notify(&workspace->editor, "textDocument/publishDiagnostics",
                     json_pack("{sss[]}", "uri", document->uri, "diagnostics"));
    update_importers(workspace, document);
}

void rc_workspace_review(rc_workspace *workspace) {
    for (size_t i = 0; i < workspace->documents.size; i++) {
        rc_document *document = workspace->documents.items[i];
        if (document->closed)
            continue;
        rc_preferences preferences = preferences_of(workspace, document);
        if (memcmp(&preferences, &document->draft->preferences, sizeof preferences) != 0 ||
            rc_draft_files_changed(document->draft))
            start_anew(workspace, document);
    }
}

bool rc_workspace_advance(rc_workspace *workspace) {
    for (size_t i = 0; i < workspace->documents.size; i++)
        rc_document_collect(workspace->documents.items[i], workspace->now);
    sift_calls(workspace, try_call);
    bool busy = workspace->calls.size > 0;
    for (size_t i = 0; i < workspace->documents.size;) {
        rc_document *document = workspace->documents.items[i];
        bool working = rc_document_work(document, workspace->now, &workspace->wake);
        rc_publish(&workspace->editor, document, workspace->now);
        busy |= working;
        if (document->closed && !working) {
            rc_document_free(document);
            workspace->documents.items[i] = rc_last(workspace->documents);
            workspace->documents.size--;
        } else {
            i++;
        }
    }
    return busy;
}

void rc_workspace_shut(rc_workspace *workspace) {
    for (size_t i = 0; i < workspace->calls.size; i++)
        workspace->calls.items[i].hurried = true;
    sift_calls(workspace, try_call);
    for (size_t i = 0; i < workspace->documents.size; i++)
        replace_draft(workspace, workspace->documents.items[i], NULL);
}
