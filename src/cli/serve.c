/* `recount serve`. */
#include "base/error.h"
#include "cli/call.h"
#include "proto/server/server.h"

/* The flags come after the journal, so that they win over the options that it restores. */
static recount_session *open_session(rc_pool *pool, void *context) {
    rc_call *call = context;
    /* The only session ends with the process, sooner than it could be freed. */
    recount_session *session = rc_session_in(call->flags.values[RC_FLAG_SOCKET] ? pool : call->pool);
    const char *journal = call->flags.values[RC_FLAG_JOURNAL];
    if (journal)
        rc_call_check(call, session, recount_journal(session, journal));
    rc_flags_apply(&call->flags, session);
    return session;
}

void rc_serve_main(rc_call *call) {
    const char *socket = call->flags.values[RC_FLAG_SOCKET];
    if (socket && call->flags.values[RC_FLAG_JOURNAL])
        rc_fail(RECOUNT_ERROR_OPTION,
                "--socket and --journal exclude each other: a journal holds one session");
    if (call->flags.settings.size > 0) {
        /* A bad option must be refused before it reaches a journal or a client. */
        rc_pool *trial = rc_pool_new(call->pool);
        (void)rc_call_open_session(call, trial);
        rc_pool_free(trial);
    }
    rc_session_source source = {open_session, call, .alone = !socket};
    call->exit = rc_exit_for(rc_serve(call->pool, socket, source));
}
