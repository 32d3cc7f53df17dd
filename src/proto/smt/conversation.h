/* SMT-LIB as a stream: finds where each command ends, has the session answer it, and passes the replies on. A
 * command is answered at its closing parenthesis, since a client need not send a line end after it. */
#ifndef RC_PROTO_SMT_CONVERSATION_H
#define RC_PROTO_SMT_CONVERSATION_H

#include "base/pool.h"

#include <recount/recount.h>

/* The program around a conversation. None of these may fail. */
typedef struct rc_smt_host {
    void *context;

    /* A part of a reply; the last ends with a line end. False if the conversation is to end. */
    bool (*say)(void *context, const char *text, size_t size);
    void (*warn)(void *context, uint64_t line, const char *warning);

    /* Before a command that searches, with a query that may be cancelled; and after it, with NULL. */
    void (*watch)(void *context, recount_query *query);
} rc_smt_host;

typedef struct rc_smt_conversation rc_smt_conversation;

/* Lives until `pool` is freed. The session is borrowed. Fails only for memory. */
rc_smt_conversation *rc_smt_conversation_new(rc_pool *pool, recount_session *session, rc_smt_host host);

/* Takes the next piece of UTF-8, whose lines end in LF; a `size` of 0 is the end of input. False once the
 * conversation has ended. It needs no rc_protect: every failure is a reply. */
bool rc_smt_converse(rc_smt_conversation *conversation, const char *text, size_t size);

/* Replies with an error that is no command's. */
void rc_smt_complain(rc_smt_conversation *conversation, const char *message);

bool rc_smt_had_error(const rc_smt_conversation *conversation);

#endif
