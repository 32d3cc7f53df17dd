#include "session/portfolio/memo.h"

bool rc_memo_recall(const rc_memo *memo, const rc_query *query, rc_answer *answer) {
    for (size_t i = 0;
         !query->settings.fresh && i < RC_MIN(memo->entries.size, query->tuning->remembered_answers); i++) {
        const rc_memo_entry *known = &memo->entries.items[i];
        if (rc_question_equal(&known->question, &query->working->question) &&
            rc_settings_ask_the_same(&known->settings, &query->settings)) {
            rc_answer_copy(answer, &known->answer);
            query->statistics->reused += known->answer.points;
            return true;
        }
    }
    return false;
}

void rc_memo_keep(rc_memo *memo, const rc_query *query, const rc_answer *answer) {
    if (query->settings.fresh || !answer->complete)
        return;
    if (memo->next >= query->tuning->remembered_answers)
        memo->next = 0;
    if (memo->next == memo->entries.size)
        rc_push(memo->pool, memo->entries, (rc_memo_entry){.answer = rc_answer_new(memo->pool)});
    rc_memo_entry *kept = &memo->entries.items[memo->next++];
    kept->settings = query->settings;
    rc_question_copy(memo->pool, &kept->question, &query->working->question);
    rc_answer_copy(&kept->answer, answer);
}
