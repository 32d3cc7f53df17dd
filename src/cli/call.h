/* What the one-shots, `serve` and the REPL share: their flags, their session, and how they fail. */
#ifndef RC_CLI_CALL_H
#define RC_CLI_CALL_H

#include "cli/flags.h"
#include "cli/status.h"

typedef struct rc_call {
    rc_pool *pool; /* is never freed: the process ends sooner without */
    rc_flags flags;
    RC_VECTOR(const char *) warnings; /* that have been printed */
    rc_exit exit;
} rc_call;

/* These report with rc_fail. */
void rc_count_main(rc_call *call);
void rc_sample_main(rc_call *call);
void rc_enumerate_main(rc_call *call);
void rc_compile_main(rc_call *call);
void rc_serve_main(rc_call *call);
void rc_repl_main(rc_call *call);

/* An empty session, which the pool closes. */
recount_session *rc_session_in(rc_pool *pool);

/* The same with the options of the command line. */
recount_session *rc_call_open_session(const rc_call *call, rc_pool *pool);

/* Takes the status of a call on the session: prints its warnings, or fails with its message. */
void rc_call_check(rc_call *call, const recount_session *session, recount_status status);

#endif
