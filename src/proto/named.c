#include "proto/named.h"

#include "base/error.h"
#include "base/vector.h"

recount_status rc_project_named(rc_pool *pool, recount_session *session) {
    rc_i32s named = {0};
    int32_t variables = (int32_t)recount_size(session, RECOUNT_VARIABLES);
    for (int32_t variable = 1; variable <= variables; variable++)
        if (recount_name_of(session, variable))
            rc_push(pool, named, variable);
    if (named.size == 0)
        rc_fail(RECOUNT_ERROR_VARIABLE, "no variable has a name; in DIMACS, \"c 3 NAME\" gives one");
    recount_status status = recount_project(session, named.items, named.size);
    rc_release(named);
    return status;
}
