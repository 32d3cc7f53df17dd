/* The command that shows a random solution. */
#include "base/text.h"
#include "proto/lsp/views/views.h"

#include <string.h>

enum { MOST_MESSAGE_BYTES = 2000 };

static void show(const rc_inquiry *call, const char *text) {
    size_t size = strlen(text), shown = rc_utf8_prefix(text, size, MOST_MESSAGE_BYTES);
    const char *message =
        rc_format(call->scratch, "A random solution:\n%.*s%s", (int)shown, text, shown < size ? "…" : "");
    rc_editor_show(call->editor, RC_MESSAGE_INFO, message);
}

json_t *rc_lsp_sample(rc_inquiry *call) {
    rc_draft *draft = call->draft;
    const rc_finding *count = rc_inquiry_count(call), *sample = NULL;
    if (count && count->failed && (!call->document->script || draft->lost))
        rc_fail(RECOUNT_ERROR_FORMAT, "No solution to show: %s", count->detail);
    if (!call->question)
        call->question =
            rc_duplicate(draft->pool, &(rc_question){.topic = RC_ASK_SAMPLE}, 1, sizeof(rc_question));
    if (count && draft->layout)
        sample = rc_inquiry_ask(call, call->question);
    if (!sample && !call->hurried)
        return NULL;
    if (!sample || sample->failed || sample->stopped)
        rc_fail(RECOUNT_ERROR_UNSATISFIABLE, "No solution to show: %s",
                sample ? sample->detail : "shutting down");
    const json_t *options = json_array_get(json_object_get(call->params, "arguments"), 1);
    if (!json_is_true(json_object_get(options, "quiet")))
        show(call, sample->detail);
    return json_pack("{sssb}", "text", sample->detail, "exact", sample->exact);
}
