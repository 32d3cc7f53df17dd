#include "cli/call.h"

#include "base/error.h"
#include "cli/console/terminal.h"

#include <string.h>

static void close_session(void *slot) { recount_close(*(recount_session **)slot); }

recount_session *rc_session_in(rc_pool *pool) {
    recount_session **session = rc_allocate_owner(pool, sizeof(recount_session *), close_session);
    *session = recount_open();
    if (!*session)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    return *session;
}

recount_session *rc_call_open_session(const rc_call *call, rc_pool *pool) {
    recount_session *session = rc_session_in(pool);
    rc_flags_apply(&call->flags, session);
    return session;
}

void rc_call_check(rc_call *call, const recount_session *session, recount_status status) {
    if (status != RECOUNT_OK)
        rc_fail(status, "%s", recount_message(session));
    const char *warning;
    for (size_t i = 0; (warning = recount_warning(session, i)); i++) {
        rc_complain("warning: ", warning);
        rc_push(call->pool, call->warnings, rc_duplicate_text(call->pool, warning, strlen(warning)));
    }
}
