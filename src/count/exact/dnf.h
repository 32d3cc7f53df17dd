/* The circuit of a DNF formula. Its negation is a set of clauses, which an exact engine of its own compiles;
 * that circuit is then complemented. This is many times faster than searching with a gate for each term,
 * since the negation falls into components as the terms do. */
#ifndef RC_COUNT_EXACT_DNF_H
#define RC_COUNT_EXACT_DNF_H

#include "count/exact/root.h"
#include "count/query.h"

typedef struct rc_dnf_circuit rc_dnf_circuit;

/* For the working formula's question, with these assumptions built in. All its memory is in `pool`. */
rc_dnf_circuit *rc_dnf_circuit_new(rc_pool *pool, const rc_working *working, const rc_question *question,
                                   rc_ticks *ticks);

/* Finished, it also serves further assumptions on projected variables; before that, only its own. */
bool rc_dnf_circuit_serves(const rc_dnf_circuit *dnf, const rc_question *question);

/* Returns whether it has finished. Otherwise the ticks are over, or it sets `*full`. */
bool rc_dnf_circuit_run(rc_dnf_circuit *dnf, const rc_query *query, rc_ticks *ticks, bool *full);

/* Of a finished circuit that serves the question. */
rc_root rc_dnf_circuit_root(rc_dnf_circuit *dnf, const rc_question *question);

/* Sets certain bounds on the count over the whole projection, and a guess at the share that is done. */
void rc_dnf_circuit_bounds(const rc_dnf_circuit *dnf, const rc_question *question, rc_pool *pool,
                           rc_answer *answer);

#endif
