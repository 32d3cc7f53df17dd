#include "proto/lsp/dispatch.h"

#include "proto/lsp/rpc/frames.h"

#include <string.h>

enum { SYNC_INCREMENTAL = 2 };

typedef struct delivery {
    rc_dispatcher *dispatcher;
    char *body;
    size_t size;
    json_t *message;
    json_t *id;        /* if it is a request */
    rc_rpc_error code; /* of a failure from here on */
} delivery;

static const struct {
    const char *method;
    json_t *(*view)(rc_inquiry *call);
} requests[] = {{"textDocument/codeLens", rc_lsp_lenses},        {"codeLens/resolve", rc_lsp_lens},
                {"textDocument/inlayHint", rc_lsp_hints},        {"textDocument/hover", rc_lsp_hover},
                {"textDocument/completion", rc_lsp_completions}, {"textDocument/codeAction", rc_lsp_actions},
                {"workspace/executeCommand", rc_lsp_sample}};

static const struct {
    const char *method;
    void (*handle)(rc_workspace *workspace, const json_t *params);
} notifications[] = {{"textDocument/didOpen", rc_did_open},
                     {"textDocument/didChange", rc_did_change},
                     {"textDocument/didClose", rc_did_close},
                     {"$/cancelRequest", rc_did_cancel_request},
                     {"window/workDoneProgress/cancel", rc_did_cancel_progress}};

__attribute__((noreturn)) static void refuse(delivery *d, rc_rpc_error code, const char *cause,
                                             const char *subject) {
    d->code = code;
    rc_fail(RECOUNT_ERROR_SYNTAX, "%s%s", cause, subject);
}

static void configure(rc_workspace *workspace, const json_t *settings) {
    workspace->preferences = rc_preferences_from_editor(settings);
    rc_workspace_review(workspace);
}

static void ask_for_settings(rc_dispatcher *dispatcher) {
    rc_editor *editor = &dispatcher->workspace.editor;
    if (editor->gives_settings)
        dispatcher->settings_request = rc_editor_request(
            editor, "workspace/configuration", json_pack("{s[{ss}]}", "items", "section", "recount"));
}

static json_t *initialize(rc_dispatcher *dispatcher, const json_t *params) {
    const json_t *options = json_object_get(params, "initializationOptions");
    const json_t *section = json_object_get(options, "recount");
    dispatcher->initialized = true;
    rc_editor_meet(&dispatcher->workspace.editor, json_object_get(params, "capabilities"));
    configure(&dispatcher->workspace, section ? section : options);
    json_t *capabilities = json_pack(
        "{ss s{sbsisb} s{sb} sb sb s{} sb s{s[s]}}", "positionEncoding", "utf-16", "textDocumentSync",
        "openClose", true, "change", SYNC_INCREMENTAL, "save", true, "codeLensProvider", "resolveProvider",
        true, "inlayHintProvider", true, "hoverProvider", true, "completionProvider", "codeActionProvider",
        true, "executeCommandProvider", "commands", RC_SAMPLE_COMMAND);
    return json_pack("{sos{ssss}}", "capabilities", capabilities, "serverInfo", "name", "recount", "version",
                     recount_version());
}

static void call_view(delivery *d, json_t *(*view)(rc_inquiry *call), const json_t *params) {
    rc_workspace *workspace = &d->dispatcher->workspace;
    const json_t *uri = rc_member(params, view == rc_lsp_lens ? "data" : "textDocument", "uri", NULL);
    if (view == rc_lsp_sample) {
        const char *command = json_string_value(json_object_get(params, "command"));
        if (!command || strcmp(command, RC_SAMPLE_COMMAND) != 0)
            refuse(d, RC_RPC_INVALID_PARAMS, "the only command is ", RC_SAMPLE_COMMAND);
        uri = json_array_get(json_object_get(params, "arguments"), 0);
    }
    rc_document *document = rc_workspace_find(workspace, uri);
    if (view == rc_lsp_lens && (!document || (uint64_t)json_integer_value(rc_member(
                                                 params, "data", "draft", NULL)) != document->draft->serial))
        refuse(d, RC_RPC_CONTENT_MODIFIED, "The document has changed.", "");
    if (!document && view == rc_lsp_sample)
        refuse(d, RC_RPC_INVALID_PARAMS, "this document is not open: ", json_string_value(uri));
    if (document)
        rc_workspace_call(workspace, document, view, d->message);
    else
        rc_editor_respond(&workspace->editor, d->id, json_null());
}

static void handle_request(delivery *d, const char *method, const json_t *params) {
    rc_dispatcher *dispatcher = d->dispatcher;
    bool first = strcmp(method, "initialize") == 0;
    if (!dispatcher->initialized && !first)
        refuse(d, RC_RPC_NOT_INITIALIZED, "initialize must come before ", method);
    if (dispatcher->shut_down || (first && dispatcher->initialized))
        refuse(d, RC_RPC_INVALID_REQUEST, "it is too late for ", method);
    if (first) {
        rc_editor_respond(&dispatcher->workspace.editor, d->id, initialize(dispatcher, params));
        return;
    }
    if (strcmp(method, "shutdown") == 0) {
        dispatcher->shut_down = true;
        rc_workspace_shut(&dispatcher->workspace);
        rc_editor_respond(&dispatcher->workspace.editor, d->id, json_null());
        return;
    }
    for (size_t i = 0; i < RC_COUNT_OF(requests); i++)
        if (strcmp(method, requests[i].method) == 0) {
            call_view(d, requests[i].view, params);
            return;
        }
    refuse(d, RC_RPC_METHOD_NOT_FOUND, "unknown method ", method);
}

static void handle_notification(rc_dispatcher *dispatcher, const char *method, const json_t *params) {
    rc_workspace *workspace = &dispatcher->workspace;
    dispatcher->exiting = strcmp(method, "exit") == 0;
    if (!dispatcher->initialized || dispatcher->shut_down)
        return;
    const json_t *settings = rc_member(params, "settings", "recount", NULL);
    bool configures = strcmp(method, "workspace/didChangeConfiguration") == 0;
    if (configures && settings)
        configure(workspace, settings);
    else if (configures || strcmp(method, "initialized") == 0)
        ask_for_settings(dispatcher);
    if (strcmp(method, "textDocument/didSave") == 0 || strcmp(method, "workspace/didChangeWatchedFiles") == 0)
        rc_workspace_review(workspace);
    for (size_t i = 0; i < RC_COUNT_OF(notifications); i++)
        if (strcmp(method, notifications[i].method) == 0)
            notifications[i].handle(workspace, params);
}

/* An editor that has no settings to give answers null or {}, which leaves those of `initialize` in force. */
static void handle_response(rc_dispatcher *dispatcher, json_int_t id, const json_t *result) {
    rc_workspace *workspace = &dispatcher->workspace;
    if (id == 0 || !result)
        return;
    if (id == dispatcher->settings_request && json_object_size(json_array_get(result, 0)) > 0)
        configure(workspace, json_array_get(result, 0));
    for (size_t i = 0; i < workspace->documents.size; i++) {
        rc_document *document = workspace->documents.items[i];
        if (document->progress.token == id && document->progress.shown == 0)
            rc_progress_begin(&workspace->editor, document, workspace->now);
    }
}

static void deliver(void *context) {
    delivery *d = context;
    d->message = rc_frame_parse(d->body, d->size);
    json_t *id = json_object_get(d->message, "id"), *result = json_object_get(d->message, "result");
    const char *method = json_string_value(json_object_get(d->message, "method"));
    if (!method && (result || json_object_get(d->message, "error"))) {
        d->code = RC_RPC_INVALID_PARAMS;
        handle_response(d->dispatcher, json_integer_value(id), result);
        return;
    }
    d->id = json_is_string(id) || json_is_number(id) ? id : NULL;
    if (!method || (id && !d->id))
        refuse(d, RC_RPC_INVALID_REQUEST, "a request needs a method, and a number or string as its id", "");
    d->code = RC_RPC_INVALID_PARAMS;
    if (d->id)
        handle_request(d, method, json_object_get(d->message, "params"));
    else
        handle_notification(d->dispatcher, method, json_object_get(d->message, "params"));
}

void rc_dispatch(rc_dispatcher *dispatcher, char *body, size_t size) {
    delivery d = {.dispatcher = dispatcher, .body = body, .size = size, .code = RC_RPC_PARSE_ERROR};
    rc_editor *editor = &dispatcher->workspace.editor;
    rc_error error;
    recount_status status = rc_protect(deliver, &d, &error);
    bool unanswerable = !d.id && d.code == RC_RPC_INVALID_PARAMS;
    if (status != RECOUNT_OK && status != RECOUNT_ERROR_MEMORY && unanswerable)
        rc_editor_show(editor, RC_MESSAGE_ERROR, error.message);
    else if (status != RECOUNT_OK && status != RECOUNT_ERROR_MEMORY)
        rc_editor_refuse(editor, d.id, d.code, error.message);
    json_decref(d.message);
    /* An edit may be half applied. The editor will start another server, and send it every text. */
    if (status == RECOUNT_ERROR_MEMORY)
        rc_fail_again(&error);
}
