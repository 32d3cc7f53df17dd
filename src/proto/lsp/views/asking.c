/* How a view gets its figures: nothing is counted that no view has asked for. */
#include "proto/lsp/views/views.h"

#include <string.h>

enum {
    BURST_MS = 250,       /* requests this close together rank alike, and so are served from the top down */
    WISH_MS = 3000,       /* how long a question stays wanted after its request was answered without it */
    PLACEHOLDER_MS = 250, /* how long an editor that can ask again waits for the first answer */
    MOST_SHARE_DIGITS = 1 << 26
};

const rc_finding *rc_inquiry_ask(rc_inquiry *call, rc_question *question) {
    if (question->answered)
        return &question->finding;
    bool direct = call->view == rc_lsp_hover || call->view == rc_lsp_sample;
    uint64_t rank = (call->arrived + (direct ? WISH_MS : 0)) / BURST_MS;
    rc_draft_want(call->draft, question, (rc_wish){call->serial, rank, call->now + WISH_MS});
    call->incomplete = true;
    return NULL;
}

const rc_finding *rc_inquiry_count(rc_inquiry *call) {
    call->incomplete |= !call->draft->count.answered;
    return call->draft->count.answered ? &call->draft->count.finding : NULL;
}

const rc_finding *rc_inquiry_figure(rc_inquiry *call, size_t part) {
    rc_question *question = rc_draft_figure(call->draft, part);
    if (question->answered)
        return &question->finding;
    /* A script answers its queries in their order, asked or not. */
    if (!rc_inquiry_count(call) || !rc_draft_is_counted(call->draft) || call->document->script)
        return NULL;
    return rc_inquiry_ask(call, question);
}

const rc_finding *rc_inquiry_shares(rc_inquiry *call, const rc_mention *mention) {
    const rc_finding *count = rc_inquiry_count(call);
    if (!count || !count->count || call->document->script)
        return NULL;
    /* Each marginal has about as many digits as the count. */
    if (count->exact && count->variables * (strlen(count->count) + 100) <= MOST_SHARE_DIGITS)
        return rc_inquiry_ask(call, rc_draft_shares(call->draft, 0, 0));
    return mention ? rc_inquiry_ask(call, rc_draft_shares(call->draft, mention->variable, mention->width))
                   : NULL;
}

bool rc_inquiry_keeps_waiting(rc_inquiry *call, bool editor_refreshes) {
    if (!call->incomplete)
        return false;
    if (rc_inquiry_may_wait(call, editor_refreshes ? PLACEHOLDER_MS : UINT64_MAX))
        return true;
    call->document->refresh_due = true;
    return false;
}
