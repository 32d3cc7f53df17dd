/* What a root of the circuit stands for, and the one test of whether it can answer a question.
 *
 * A circuit says nothing about variables that it does not count. Over the others it can take in more than it
 * was compiled for: a literal by conditioning, in one pass, and a short clause by conjunction. */
#ifndef RC_COUNT_EXACT_GOAL_H
#define RC_COUNT_EXACT_GOAL_H

#include "prepare/database.h"

/* A zeroed goal is that of an empty formula. */
typedef struct rc_goal {
    rc_ranges constraints;
    rc_ranges familiar; /* those, and the ones of recent goals: the cache has components with them */
    rc_u32s literals;   /* compiled in as well */
    /* By literal: 1 if propagation from all that forces it. Empty until it is loaded. */
    RC_VECTOR(int8_t) values;
    uint32_t covered;    /* the variables that the root knows; later ones are in none of its clauses */
    rc_bitset projected; /* of those */
    rc_bitset defined;   /* projected, but not counted: see defined.h */
} rc_goal;

static inline bool rc_goal_counts(const rc_goal *goal, uint32_t variable) {
    return rc_bitset_has(&goal->projected, variable) && !rc_bitset_has(&goal->defined, variable);
}

/* What a question has beyond a goal. */
typedef struct rc_residual {
    rc_u32s conditions; /* literals, none twice */
    rc_bools holds;     /* by literal: it is a condition */
    rc_u32s clauses;    /* their numbers in the database, oldest first */

    /* What the circuit cannot take in without a search. */
    rc_ranges searched_constraints;
    rc_u32s searched_literals;

    rc_ranges extra;
} rc_residual;

/* The question is the working formula's, but for its assumptions, which are all numbered. The database is up
 * to date. Vectors live in the database's pool. */
typedef struct rc_goal_context {
    const rc_database *database;
    const rc_question *question;
    const rc_tuning *tuning;
    bool counts_all; /* the circuit must have every projected variable, so none may be left out as defined */
    bool
        needs_outermost; /* a search relies on the constraints outside all scopes, so none may be left over */
} rc_goal_context;

/* Whether the goal's root, with the residual that this then sets, has the question's solutions. */
bool rc_goal_serves(const rc_goal *goal, rc_goal_context context, rc_residual *residual);

/* How much of the question a new goal compiles in. */
typedef enum rc_goal_extent {
    RC_GOAL_INCREMENTAL, /* what is familiar or needs a search, so that most components are cached */
    RC_GOAL_ALL_CLAUSES, /* and the clauses that could be conjoined */
    RC_GOAL_FULL         /* and the literals that could be conditioned on */
} rc_goal_extent;

/* Changes the goal into one that serves the question. The caller has seen to `defined`. */
void rc_goal_choose(rc_goal *goal, rc_goal_context context, rc_goal_extent extent, rc_residual *residual);

static inline bool rc_residual_is_empty(const rc_residual *residual) {
    return residual->conditions.size == 0 && residual->clauses.size == 0;
}

#endif
