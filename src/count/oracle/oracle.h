/* Answers the one question that every hashing counter and sampler asks: up to k more points of this region.
 *
 * It keeps the lasting constraints simplified and loaded into solvers, and gives them the others with each
 * region. It simplifies further, or starts again from the store, once the work done shows that this pays.
 * None of that changes which points a region has. */
#ifndef RC_COUNT_ORACLE_ORACLE_H
#define RC_COUNT_ORACLE_ORACLE_H

#include "count/oracle/constraints.h"
#include "count/oracle/crew.h"

/* The formula in force with some assumptions, seen through the hashed variables. All are dense. */
typedef struct rc_question {
    const rc_query *query;
    rc_meter *meter;
    const rc_u32s *assumptions; /* literals */
    const rc_u32s *hashed;      /* by column */
} rc_question;

typedef struct rc_oracle rc_oracle;

/* The oracle goes with its pool. */
rc_oracle *rc_oracle_new(rc_pool *pool, rc_numbering *numbering);

/* Costs nothing until the next search. The question must stand unchanged until then and while it is used. */
void rc_oracle_ask(rc_oracle *oracle, const rc_question *question);

/* The points come with full models. */
rc_outcome rc_oracle_search(rc_oracle *oracle, const rc_search *search);

/* Runs `body` once on each of `count` threads, with an oracle for the same question that only that thread
 * uses, and only to search. The meter pauses again when all have ended. */
void rc_oracle_fan_out(rc_oracle *oracle, unsigned count,
                       void (*body)(void *context, unsigned index, rc_oracle *own), void *context);

const rc_question *rc_oracle_question(const rc_oracle *oracle);

/* Loads the lasting constraints anew, with only units and equivalences removed, and returns them so. Adds
 * the variables that they mention to `mentioned`, which lives in `pool`. Needs no hashed variables yet. */
const rc_reduced *rc_oracle_load(rc_oracle *oracle, rc_pool *pool, rc_bitset *mentioned);

/* The lasting constraints, but for long XORs, as the solvers have them; with variables eliminated first if
 * `simplified`. Valid until the next search. */
const rc_problem *rc_oracle_problem(rc_oracle *oracle, bool simplified);

#endif
