#include "proto/lsp/rpc/editor.h"

#include "base/text.h"
#include "proto/stream.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

json_t *rc_member(const json_t *object, ...) {
    va_list keys;
    va_start(keys, object);
    json_t *member = json_object_get(object, va_arg(keys, const char *));
    for (const char *key; (key = va_arg(keys, const char *));)
        member = json_object_get(member, key);
    va_end(keys);
    return member;
}

json_t *rc_lenient_string(const char *text) {
    json_t *string = json_string(text);
    char *copy = string ? NULL : strdup(text);
    if (!copy)
        return string;
    for (size_t at = 0, end = strlen(copy), size; at < end; at += size)
        if ((size = rc_utf8_read(copy + at, end - at, NULL)) == 0)
            copy[at] = '?';
    string = json_string(copy);
    free(copy);
    return string;
}

void rc_editor_meet(rc_editor *editor, const json_t *capabilities) {
    const json_t *workspace = json_object_get(capabilities, "workspace");
    editor->refreshes_lenses = json_is_true(rc_member(workspace, "codeLens", "refreshSupport", NULL));
    editor->refreshes_hints = json_is_true(rc_member(workspace, "inlayHint", "refreshSupport", NULL));
    editor->gives_settings = json_is_true(json_object_get(workspace, "configuration"));
    editor->takes_actions = json_is_object(
        rc_member(capabilities, "textDocument", "codeAction", "codeActionLiteralSupport", NULL));
    editor->takes_versioned_edits =
        json_is_true(rc_member(workspace, "workspaceEdit", "documentChanges", NULL));
    editor->shows_progress = json_is_true(rc_member(capabilities, "window", "workDoneProgress", NULL));
}

/* Without the memory for a message the editor would wait for ever, so that too ends the connection. */
static void send_message(rc_editor *editor, json_t *message) {
    char *body = NULL, header[64];
    if (json_object_set_new(message, "jsonrpc", json_string("2.0")) == 0)
        body = json_dumps(message, JSON_COMPACT);
    json_decref(message);
    size_t size = body ? strlen(body) : 0;
    int header_size = snprintf(header, sizeof header, "Content-Length: %zu\r\n\r\n", size);
    editor->gone = editor->gone || !body || !rc_write_all(editor->output, header, (size_t)header_size) ||
                   !rc_write_all(editor->output, body, size);
    free(body);
}

void rc_editor_respond(rc_editor *editor, json_t *id, json_t *result) {
    send_message(editor, json_pack("{sOso}", "id", id, "result", result));
}

void rc_editor_refuse(rc_editor *editor, json_t *id, rc_rpc_error code, const char *message) {
    send_message(editor, json_pack("{sO?s{siso}}", "id", id, "error", "code", code, "message",
                                   rc_lenient_string(message)));
}

void rc_editor_notify(rc_editor *editor, const char *method, json_t *params) {
    send_message(editor, json_pack("{ssso}", "method", method, "params", params));
}

void rc_editor_show(rc_editor *editor, rc_message_type type, const char *message) {
    rc_editor_notify(editor, "window/showMessage",
                     json_pack("{siso}", "type", type, "message", rc_lenient_string(message)));
}

json_int_t rc_editor_request(rc_editor *editor, const char *method, json_t *params) {
    send_message(editor,
                 json_pack("{sIssso*}", "id", ++editor->requests, "method", method, "params", params));
    return editor->requests;
}
