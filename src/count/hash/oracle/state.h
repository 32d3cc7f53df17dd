/* What oracle.c, which searches, shares with problem.c, which prepares the formula for that. */
#ifndef RC_COUNT_HASH_ORACLE_STATE_H
#define RC_COUNT_HASH_ORACLE_STATE_H

#include "count/hash/oracle/oracle.h"

/* Three nested lifetimes: the base, its encoding, and the workers that solve that. */
struct rc_oracle {
    rc_pool *pool, *base_pool, *encoding_pool, *workers_pool;

    rc_oracle_input input;
    bool current; /* the problem is the question's */

    rc_ranges base_ids;
    bool dnf;
    rc_reduced reduced;
    rc_cnf base_xors;
    size_t eliminated_for; /* how many variables were hashed at the last elimination, or SIZE_MAX */
    uint64_t overhead;     /* literals outside the base, summed over the searches that loaded them */

    rc_problem problem;
    size_t encoded_literals; /* before any variable was restored */
    uint64_t search_ticks;   /* on this encoding */
    rc_workers *workers;
    rc_enumerator *(*new_enumerator)(rc_pool *pool, const rc_problem *problem);

    rc_ranges problem_ids, difference;
    rc_u32s problem_assumptions, problem_hashed;
    rc_constraint_list added;
    rc_found found;

    RC_VECTOR(struct rc_fork *) forks; /* live as long as the workers */
    const rc_oracle *parent;           /* in a thread's copy: the oracle whose problem it searches */
};

void rc_oracle_drop_workers(rc_oracle *oracle);

#endif
