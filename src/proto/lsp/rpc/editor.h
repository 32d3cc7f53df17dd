/* The other end of the connection: what it can do, and messages to it. Each function takes over the JSON
 * values that it is given, except an `id`. */
#ifndef RC_PROTO_LSP_RPC_EDITOR_H
#define RC_PROTO_LSP_RPC_EDITOR_H

#include <jansson.h>
#include <stdbool.h>

typedef enum rc_rpc_error {
    RC_RPC_PARSE_ERROR = -32700,
    RC_RPC_INVALID_REQUEST = -32600,
    RC_RPC_METHOD_NOT_FOUND = -32601,
    RC_RPC_INVALID_PARAMS = -32602,
    RC_RPC_NOT_INITIALIZED = -32002,
    RC_RPC_CANCELLED = -32800,
    RC_RPC_CONTENT_MODIFIED = -32801,
    RC_RPC_FAILED = -32803
} rc_rpc_error;

typedef enum rc_message_type { RC_MESSAGE_ERROR = 1, RC_MESSAGE_WARNING, RC_MESSAGE_INFO } rc_message_type;

typedef struct rc_editor {
    int output;
    bool gone; /* a write failed */
    bool refreshes_lenses, refreshes_hints, shows_progress, gives_settings;
    bool takes_actions; /* code actions, and not only commands */
    bool takes_versioned_edits;
    json_int_t requests;
} rc_editor;

void rc_editor_meet(rc_editor *editor, const json_t *capabilities);

/* These wait until the editor has taken the message, so one that does not read cannot make the server grow.
 */
void rc_editor_respond(rc_editor *editor, json_t *id, json_t *result);
void rc_editor_refuse(rc_editor *editor, json_t *id, rc_rpc_error code, const char *message);
void rc_editor_notify(rc_editor *editor, const char *method, json_t *params);
void rc_editor_show(rc_editor *editor, rc_message_type type, const char *message);

/* Returns the request's id, which is positive. `params` may be NULL. */
json_int_t rc_editor_request(rc_editor *editor, const char *method, json_t *params);

/* A string even of text that is not UTF-8, such as a message that quotes a file's name. */
json_t *rc_lenient_string(const char *text);

/* Follows keys, the last of which is NULL, through nested objects; NULL if one is missing. */
__attribute__((sentinel)) json_t *rc_member(const json_t *object, ...);

#endif
