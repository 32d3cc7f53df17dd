/* The exact engine's side of a query. It takes turns of counted work, on this thread or on a second one. */
#ifndef RC_SESSION_AUTO_COMPILING_H
#define RC_SESSION_AUTO_COMPILING_H

#include "base/job.h"
#include "count/exact/exact.h"

typedef struct rc_compiling {
    rc_exact *exact;
    const rc_query *query;
    rc_query own_query; /* with a stop of its own, so that its want of memory does not end the query */
    rc_stop own_stop;
    rc_job job;
    uint64_t turn; /* the last; 0 before the first */
    uint64_t work_at_start;
    bool ready, retired; /* to be read between turns */
} rc_compiling;

/* It points into itself, so it stays where it is. The exact engine may hold `memory` bytes. */
void rc_compiling_start(rc_compiling *compiling, rc_exact *exact, const rc_query *query, size_t memory);

/* Takes a turn, after the last one has ended. With `aside`, returns while it runs. */
void rc_compiling_turn(rc_compiling *compiling, uint64_t work, bool aside);

/* Waits for the turn that runs, and passes on its failure. Returns whether the circuit is ready. */
bool rc_compiling_wait(rc_compiling *compiling);

/* In this query, between turns. */
uint64_t rc_compiling_work(const rc_compiling *compiling);

/* Narrows the bounds of an unfinished answer by those of the partly compiled circuit, which are certain. */
void rc_compiling_narrow(rc_compiling *compiling, rc_answer *answer);

#endif
