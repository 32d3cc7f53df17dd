/* recount_cube: one of the disjoint parts of a count. */
#include "count/split/cube.h"
#include "format/smtlib/countable.h"
#include "session/session.h"
#include "session/value.h"

#include <inttypes.h>

typedef struct part {
    uint64_t number, count;
} part;

static void find(recount_session *session, void *arguments) {
    const part *wanted = arguments;
    rc_refuse_in_group(session, "a query");
    if (wanted->number < 1 || wanted->number > wanted->count)
        rc_fail(RECOUNT_ERROR_SYNTAX, "there is no cube %" PRIu64 " of %" PRIu64 "; they are numbered from 1",
                wanted->number, wanted->count);
    rc_require_countable(session->formula);
    rc_i32s literals = {0};
    if (rc_cube_find(rc_scratch(session), session->formula, &session->preferences.tuning, wanted->number - 1,
                     wanted->count, &literals))
        rc_put_literals(session->result, "literals", literals.items, literals.size);
    else
        rc_put_null(session->result, "literals");
}

recount_status recount_cube(recount_session *session, uint64_t number, uint64_t count,
                            recount_value **result) {
    return rc_call_for_result(session, find, &(part){number, count}, result);
}
