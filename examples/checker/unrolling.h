/* A circuit copied out once for each step, as clauses. Gates whose value is known make no clause, so with
 * constants for inputs the same code is a simulator. */
#ifndef CHECKER_UNROLLING_H
#define CHECKER_UNROLLING_H

#include "aiger.h"
#include "server.h"

#include <limits.h>

/* A signal is a literal of the formula, or one of these. Its negation is its negative. */
enum { ALWAYS = INT_MAX, NEVER = -ALWAYS };

typedef struct unrolling {
    const aiger *circuit;
    server *recount; /* gets the clauses */
    int variables;   /* of the formula so far */
    int *signals;    /* of each of the circuit's variables, at the latest step */
    int *state;      /* of each latch, at the next step */
    int allowed;     /* the constraints have held at every step */
    int failed;      /* at some step there was a bad state, and the constraints had held up to and at it */
} unrolling;

/* `choose` gives the signal of each thing that the circuit leaves open, in turn: first of every latch without
 * a reset value, and then of every input at each step. */
typedef int (*chooser)(void *context);

void unrolling_start(unrolling *steps, const aiger *circuit, server *recount, chooser choose, void *context);
void unrolling_advance(unrolling *steps, chooser choose, void *context);
void unrolling_free(unrolling *steps);

/* The signal of one of the circuit's literals at the latest step. */
int unrolling_signal(const unrolling *steps, unsigned literal);

#endif
