/* The last few complete counts, so that a question that comes again costs nothing. */
#ifndef RC_SESSION_PORTFOLIO_MEMO_H
#define RC_SESSION_PORTFOLIO_MEMO_H

#include "count/query.h"

typedef struct rc_memo_entry {
    rc_question question;
    rc_settings settings;
    rc_answer answer;
} rc_memo_entry;

/* Zeroed but for its pool, it is empty. */
typedef struct rc_memo {
    rc_pool *pool;
    RC_VECTOR(rc_memo_entry) entries;
    size_t next; /* to be overwritten */
} rc_memo;

/* Returns whether it knew the answer. The points that the answer rests on all count as reused. */
bool rc_memo_recall(const rc_memo *memo, const rc_query *query, rc_answer *answer);
void rc_memo_keep(rc_memo *memo, const rc_query *query, const rc_answer *answer);

#endif
