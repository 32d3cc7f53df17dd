/* A preprocessed formula that has the count of the working one, with an exact engine of its own.
 *
 * It is made from the lasting constraints. The rest of a question is passed on to it as a scope and
 * assumptions, for as long as that has no variable that preprocessing has lost. Variables keep their numbers,
 * so when it is made again most of its clauses stay, and with them the engine's cache. */
#ifndef RC_COUNT_EXACT_STAND_IN_H
#define RC_COUNT_EXACT_STAND_IN_H

#include "count/engine.h"

typedef struct rc_stand_in rc_stand_in;

rc_stand_in *rc_stand_in_new(rc_pool *pool);

/* Whether what it has, finished or not, is good for the query. */
bool rc_stand_in_serves(rc_stand_in *stand_in, const rc_query *query, const rc_output *output);

/* A step ends in RC_ENGINE_FULL also if preprocessing has gained too little to be worth a second search. */
rc_engine *rc_stand_in_engine(rc_stand_in *stand_in);

/* Whether the last step was one of the search, so that there are bounds. */
bool rc_stand_in_is_searching(const rc_stand_in *stand_in);

/* Whether it has lost half of the variables, or made as many fit to branch on. */
bool rc_stand_in_is_much_smaller(const rc_stand_in *stand_in);

#endif
