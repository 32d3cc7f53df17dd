#include "session/auto/memo.h"

#include <string.h>

enum { ENTRIES = 64 };

typedef struct entry {
    rc_settings settings;
    bool dnf;
    uint64_t weights; /* their version plus 1; 0 if the count is not weighted */
    rc_i32s assumptions;
    rc_ranges ids, projection;
    rc_answer answer;
} entry;

struct rc_memo {
    rc_pool *pool;
    RC_VECTOR(entry) entries;
    size_t kept; /* in its life; the oldest entry is the next to go */
};

rc_memo *rc_memo_new(rc_pool *pool) {
    rc_memo *memo = rc_new(pool, rc_memo, 1);
    memo->pool = pool;
    return memo;
}

static uint64_t weights_of(const rc_formula *formula) {
    return rc_formula_is_weighted(formula) ? rc_formula_weights_version(formula) + 1 : 0;
}

/* The switches do not change an answer, but whoever sets them wants to see the work. */
static bool asks_the_same(const rc_settings *a, const rc_settings *b) {
    return a->method == b->method && a->epsilon == b->epsilon && a->delta == b->delta && a->seed == b->seed &&
           a->reuse == b->reuse && a->solver == b->solver && a->gauss == b->gauss && a->detach == b->detach &&
           a->extract == b->extract;
}

static bool matches(const entry *known, const rc_query *query) {
    const rc_formula *formula = query->formula;
    size_t count = query->assumption_count;
    return known->assumptions.size == count &&
           rc_ranges_equal(&known->ids, rc_formula_constraints(formula)) &&
           (count == 0 ||
            memcmp(known->assumptions.items, query->assumptions, count * sizeof(int32_t)) == 0) &&
           asks_the_same(&known->settings, &query->settings) && known->dnf == rc_formula_is_dnf(formula) &&
           rc_ranges_equal(&known->projection, rc_formula_projection(formula)) &&
           known->weights == weights_of(formula);
}

bool rc_memo_recall(rc_memo *memo, const rc_query *query, rc_answer *answer) {
    for (size_t age = 1; !query->settings.fresh && age <= memo->entries.size; age++) {
        const entry *known = &memo->entries.items[(memo->kept - age) % ENTRIES];
        if (matches(known, query)) {
            rc_answer_copy(answer, &known->answer);
            query->effort->reused += known->answer.points;
            return true;
        }
    }
    return false;
}

void rc_memo_keep(rc_memo *memo, const rc_query *query, const rc_answer *answer) {
    if (query->settings.fresh || !answer->complete)
        return;
    if (memo->entries.size < ENTRIES)
        rc_push(memo->pool, memo->entries, (entry){.answer = rc_answer_new(memo->pool)});
    entry *kept = &memo->entries.items[memo->kept++ % ENTRIES];
    kept->settings = query->settings;
    kept->dnf = rc_formula_is_dnf(query->formula);
    kept->weights = weights_of(query->formula);
    rc_assign(memo->pool, kept->assumptions, query->assumptions, query->assumption_count);
    rc_ranges_copy(memo->pool, &kept->ids, rc_formula_constraints(query->formula));
    rc_ranges_copy(memo->pool, &kept->projection, rc_formula_projection(query->formula));
    rc_answer_copy(&kept->answer, answer);
}
