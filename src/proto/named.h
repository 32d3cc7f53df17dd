/* The projection on named variables, for files whose helper variables have no names. */
#ifndef RC_PROTO_NAMED_H
#define RC_PROTO_NAMED_H

#include "base/pool.h"

#include <recount/recount.h>

/* Fails with `variable` if no variable has a name. Otherwise returns the status of recount_project. */
recount_status rc_project_named(rc_pool *pool, recount_session *session);

#endif
