/* What a caller has put into a recount_query. Nothing in it has been checked. */
#ifndef RC_SESSION_QUERY_REQUEST_H
#define RC_SESSION_QUERY_REQUEST_H

#include "base/vector.h"

#include <recount/recount.h>
#include <stdatomic.h>

typedef struct rc_listener {
    recount_callback callback; /* or NULL */
    void *context;
} rc_listener;

struct recount_query {
    rc_pool *pool;
    rc_i32s assumptions;
    rc_i32s selected;
    bool narrowed;    /* `selected` counts, even if it is empty */
    rc_chars options; /* keys and values in turn, each terminated */
    rc_listener progress, model;
    atomic_bool cancelled;
};

#endif
