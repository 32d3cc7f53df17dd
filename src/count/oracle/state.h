/* What oracle.c, which searches, shares with problem.c, which prepares the formula for that. */
#ifndef RC_COUNT_ORACLE_STATE_H
#define RC_COUNT_ORACLE_STATE_H

#include "count/oracle/oracle.h"

/* Three nested lives: the base, its encoding, and the crew that solves that. */
struct rc_oracle {
    rc_pool *pool, *base_pool, *encoding_pool, *crew_pool;
    rc_numbering *numbering;
    rc_question question;
    bool current; /* the problem is the question's */

    rc_ranges base_ids;
    bool dnf;
    rc_reduced reduced;
    rc_cnf base_xors;
    size_t eliminated_for; /* how many variables were hashed at the last elimination, or SIZE_MAX */
    uint64_t overhead;     /* spent on giving solvers constraints that have come to last */

    rc_problem problem;
    size_t encoded_literals; /* before any variable was restored */
    uint64_t work;           /* of searches on this encoding */
    rc_crew *crew;
    rc_finder *(*new_finder)(rc_pool *pool, const rc_problem *problem);

    rc_ranges problem_ids, difference;
    rc_u32s problem_assumptions, problem_hashed;
    rc_constraints added;
    rc_found found;

    RC_VECTOR(struct rc_branch *) branches; /* live as long as the crew */
    const rc_oracle *trunk;                 /* of a branch: the oracle whose problem it searches */
};

void rc_oracle_drop_crew(rc_oracle *oracle);

#endif
