/* What a line came to, and its spelling as one line of JSON. */
#ifndef RC_PROTO_LINE_REPLY_H
#define RC_PROTO_LINE_REPLY_H

#include "base/vector.h"
#include "proto/line/commands.h"

#include <recount/recount.h>

typedef struct rc_reply {
    const rc_command *command; /* NULL if the line names none */
    const char *tag;           /* or NULL */
    uint64_t line;
    recount_status status;
    const char *message;        /* if it failed */
    const recount_value *value; /* the fields that the library gave, or NULL */
    const rc_command *topic;    /* what `help` was asked about, or NULL */
    const char *const *warnings;
    size_t warning_count;
    const recount_session *session; /* for sizes and names */
    bool by_name;                   /* `names` is on */
    bool silent;                    /* an edit that succeeded while `ack` is off */
    bool last;                      /* `quit` */
} rc_reply;

/* Both append one line with its line end, even for a silent reply. They fail only for memory, and may then
 * have appended a part. */
void rc_reply_write(rc_pool *pool, rc_chars *out, const rc_reply *reply);
void rc_progress_write(rc_pool *pool, rc_chars *out, const rc_reply *request, const recount_value *bounds);

#endif
