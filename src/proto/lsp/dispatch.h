/* The server's life from `initialize` to `exit`, and where each message goes. */
#ifndef RC_PROTO_LSP_DISPATCH_H
#define RC_PROTO_LSP_DISPATCH_H

#include "proto/lsp/workspace.h"

typedef struct rc_dispatcher {
    rc_workspace workspace;
    bool initialized, shut_down, exiting;
    json_int_t settings_request; /* the id of the last, or 0 */
} rc_dispatcher;

/* Handles one message, whose bytes it may change. A bad one gets an error; this fails only for memory. */
void rc_dispatch(rc_dispatcher *dispatcher, char *body, size_t size);

#endif
