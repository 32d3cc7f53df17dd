/* The last few complete answers, so that a question that comes again costs nothing. */
#ifndef RC_SESSION_AUTO_MEMO_H
#define RC_SESSION_AUTO_MEMO_H

#include "count/query.h"

typedef struct rc_memo rc_memo;

rc_memo *rc_memo_new(rc_pool *pool);

/* Returns whether it knew the answer. The points that the answer rests on all count as reused. */
bool rc_memo_recall(rc_memo *memo, const rc_query *query, rc_answer *answer);

void rc_memo_keep(rc_memo *memo, const rc_query *query, const rc_answer *answer);

#endif
