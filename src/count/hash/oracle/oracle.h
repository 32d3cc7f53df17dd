/* Answers the one question that every hashing counter and sampler asks: up to k more points of this region.
 *
 * It keeps the lasting constraints simplified and loaded into solvers, and gives them the others with each
 * region. It simplifies further, or starts again from the working formula, once the work done shows that this
 * pays. None of that changes which points a region has. */
#ifndef RC_COUNT_HASH_ORACLE_ORACLE_H
#define RC_COUNT_HASH_ORACLE_ORACLE_H

#include "count/hash/oracle/workers.h"
#include "count/query.h"

/* The formula in force with some assumptions, seen through the hashed variables. All are dense. */
typedef struct rc_oracle_input {
    const rc_query *query;
    rc_ticks *ticks;
    const rc_u32s *assumptions; /* literals */
    const rc_u32s *hashed;      /* by column */
} rc_oracle_input;

typedef struct rc_oracle rc_oracle;

/* The oracle goes with its pool. */
rc_oracle *rc_oracle_new(rc_pool *pool);

/* Costs nothing until the next search. The question must stand unchanged until then and while it is used. */
void rc_oracle_ask(rc_oracle *oracle, const rc_oracle_input *input);

/* The points come with full models. */
rc_outcome rc_oracle_search(rc_oracle *oracle, const rc_search *search);

/* Runs `body` once on each of `count` threads, with an oracle for the same question that only that thread
 * uses, and only to search. Each gets the ticks that are left. */
void rc_oracle_fan_out(rc_oracle *oracle, unsigned count,
                       void (*body)(void *context, unsigned index, rc_oracle *own), void *context);

const rc_oracle_input *rc_oracle_input_of(const rc_oracle *oracle);

/* Loads the lasting constraints anew, with only units and equivalences removed, and returns them so. Adds
 * the variables that they mention to `mentioned`, which lives in `pool`. Needs no hashed variables yet. */
const rc_reduced *rc_oracle_load(rc_oracle *oracle, rc_pool *pool, rc_bitset *mentioned);

/* Eliminating variables makes new solvers, so it waits while a search is only paused. */
typedef enum rc_eliminating {
    RC_ELIMINATE_NOT_NOW,
    RC_ELIMINATE_IF_DUE,
    RC_ELIMINATE_AT_LEAST_ONCE
} rc_eliminating;

/* The lasting constraints, but for long XORs, as the solvers have them. Valid until the next search. */
const rc_problem *rc_oracle_problem(rc_oracle *oracle, rc_eliminating eliminating);

#endif
