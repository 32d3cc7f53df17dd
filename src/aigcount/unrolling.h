/* A circuit copied out once for each step. What a copy is made of is the caller's choice: variables and
 * clauses give a formula, and constants a simulation. */
#ifndef RC_AIGCOUNT_UNROLLING_H
#define RC_AIGCOUNT_UNROLLING_H

#include "aigcount/aiger.h"

/* A signal is a literal of a formula whose first variable is true. Its negation is its negative. */
enum { RC_ALWAYS = 1, RC_NEVER = -RC_ALWAYS };

typedef struct rc_signal_maker {
    void *context;
    /* Each thing that the circuit leaves open, in turn: first every latch without a reset value, and then
     * every input at each step. */
    int (*choose)(void *context);
    int (*conjoin)(void *context, int left, int right);
} rc_signal_maker;

typedef struct rc_unrolling {
    const rc_aiger *circuit;
    rc_signal_maker maker;
    int *signals; /* of each of the circuit's variables, at the latest step */
    int *state;   /* of each latch, at the next step */
    int allowed;  /* the constraints have held at every step */
    int failed;   /* at some step there was a bad state, and the constraints had held up to and at it */
} rc_unrolling;

rc_unrolling rc_unrolling_start(rc_pool *pool, const rc_aiger *circuit, rc_signal_maker maker);
void rc_unrolling_advance(rc_unrolling *steps);

/* The signal of one of the circuit's literals at the latest step. */
int rc_unrolling_signal(const rc_unrolling *steps, unsigned literal);

#endif
