/* The roots that come of conjoining clauses to a compiled root, one after another. All are kept, so taking
 * back the latest clause costs nothing, and taking back an earlier one costs those after it. */
#ifndef RC_COUNT_EXACT_CONJOINED_H
#define RC_COUNT_EXACT_CONJOINED_H

#include "count/exact/circuit/conjunction.h"
#include "prepare/database.h"

/* Zeroed but for the first two members, it is empty. */
typedef struct rc_conjoined {
    const rc_database *database;
    rc_circuit *circuit;
    rc_u32s clauses, roots;
    rc_pool *pool;               /* of the conjunction; or NULL */
    rc_conjunction *conjunction; /* for the last of `clauses`, while that has no root */
} rc_conjoined;

/* Keeps the first `count` roots at most, and no unfinished one. */
void rc_conjoined_cut(rc_conjoined *conjoined, size_t count);

/* Keeps what is for the beginning of `wanted`. Returns whether it has a root for all of it. */
bool rc_conjoined_follow(rc_conjoined *conjoined, const rc_u32s *wanted);

/* Works on the next clause of `wanted`, which it has followed. */
void rc_conjoined_step(rc_conjoined *conjoined, const rc_u32s *wanted, uint32_t base, rc_ticks *ticks);

#endif
