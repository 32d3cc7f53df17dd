/* The answers to `list` and `why`. */
#include "cli/repl/show.h"
#include "proto/line/options.h"

#include <inttypes.h>
#include <string.h>

static int64_t integer_field(const recount_value *record, const char *key) {
    return recount_value_integer(recount_value_field(record, key));
}

static void show_constraints(const rc_view *view, const recount_value *list) {
    size_t count = recount_value_size(list);
    int64_t last = count > 0 ? integer_field(recount_value_item(list, count - 1), "number") : 0;
    int columns = (int)strlen(rc_format(view->scratch, "%" PRId64, last));
    for (size_t i = 0; i < count; i++) {
        const recount_value *item = recount_value_item(list, i), *whole = recount_value_field(item, "whole");
        const char *file = rc_text_field(item, "file"), *slash = file ? strrchr(file, '/') : NULL;
        RC_SHOW(view, RC_INK_FAINT, "  %*" PRId64 "  ", columns, integer_field(item, "number"));
        RC_SHOW(view, RC_INK_PLAIN, "%s", rc_text_field(item, "text"));
        if (whole && !recount_value_boolean(whole))
            RC_SHOW(view, RC_INK_YELLOW, "  (partly removed)");
        if (file)
            RC_SHOW(view, RC_INK_FAINT, "  %s:%" PRId64, slash ? slash + 1 : file,
                    integer_field(item, "line"));
        RC_SHOW(view, RC_INK_PLAIN, "\n");
    }
}

void rc_show_list(rc_view *view, const rc_reply *reply) {
    const recount_value *list = recount_value_field(reply->value, "constraints");
    uint64_t total = (uint64_t)integer_field(reply->value, "total");
    show_constraints(view, list);
    RC_SHOW(view, RC_INK_BOLD, "%s in force", rc_show_amount(view, total, "constraint"));
    RC_SHOW(view, RC_INK_FAINT, "%s\n",
            recount_value_size(list) < total ? "; 'list A..B' or 'list all' shows others" : "");
}

void rc_show_reasons(rc_view *view, const rc_reply *reply) {
    const recount_value *result = reply->value, *list = recount_value_field(result, "constraints");
    const char *claim = rc_text_field(result, "claim");
    bool redundant = strcmp(claim, "redundant") == 0, complete = rc_boolean_field(result, "complete");
    size_t count = recount_value_size(list);
    show_constraints(view, list);
    if (!rc_boolean_field(result, "proved")) {
        RC_SHOW(view, RC_INK_BOLD, "%s", !complete ? "unknown" : redundant ? "not redundant" : "possible");
    } else {
        RC_SHOW(view, RC_INK_BOLD, "%s", claim);
        if (count == 0)
            RC_SHOW(view, RC_INK_PLAIN, " whatever the other constraints are");
        else
            RC_SHOW(view, RC_INK_PLAIN, " because of %s%s",
                    count == 1 ? "this constraint" : rc_format(view->scratch, "these %zu constraints", count),
                    !complete ? ", perhaps of fewer" : "");
    }
    rc_show_time(view, result);
    RC_SHOW(view, RC_INK_PLAIN, "\n");
}
