/* Counts "bad at some step" as a sum of disjoint parts, "bad at this step and at none before".
 *
 * A part stays the same at every later depth, and is counted once. Where each step rules out most inputs, as
 * when a design takes its next state as input, a few parts make up nearly all of the sum, and a certain bound
 * on the others stands in for counting them. Elsewhere the whole target is one part. docs/guarantees.md has
 * the proof. */
#ifndef RC_SESSION_PORTFOLIO_PARTS_H
#define RC_SESSION_PORTFOLIO_PARTS_H

#include "count/simulate/mass.h"
#include "prepare/netlist/refuter.h"
#include "prepare/netlist/target.h"

typedef struct rc_parts rc_parts;

typedef enum rc_finding { RC_UNKNOWN, RC_NO, RC_YES } rc_finding;

rc_parts *rc_parts_new(rc_pool *pool, rc_extraction *extraction, rc_refuter *refuter);

/* Does no work. The calls below are for this query, and give RC_UNKNOWN or false if ticks run out. */
void rc_parts_begin(rc_parts *parts, const rc_query *query, const rc_chain *chain);

/* Whether the target has a solution. This comes first. */
rc_finding rc_parts_solve(rc_parts *parts, rc_ticks *ticks);

/* The steps from the first that can be bad to the last. */
size_t rc_parts_steps(const rc_parts *parts);

/* Whether the bounds fall quickly enough from step to step. No count has any influence on that. */
rc_finding rc_parts_decay(rc_parts *parts, rc_ticks *ticks);

/* Counts, step by step if rc_parts_decay said so. The formula is a circuit, whose target fixes so many inputs
 * outside the projection. */
bool rc_parts_count(rc_parts *parts, uint64_t hidden_inputs, rc_ticks *ticks);

/* Once there is no solution, or the count is done. */
bool rc_parts_is_exact(const rc_parts *parts);

/* What is known, after any of these calls. */
void rc_parts_answer(rc_parts *parts, rc_answer *answer);

#endif
