#ifndef RC_SESSION_SMT_GUARD_H
#define RC_SESSION_SMT_GUARD_H

#include "session/session.h"

/* Fails with `unsupported` if the formula is a script's and lacks a part of it that only recount_smt adds. */
void rc_require_whole_script(const recount_session *session);

#endif
