/* Circuits in the AIGER format, version 1.9, ASCII or binary. A literal is twice a variable, plus 1 if it is
 * negated; 0 is false and 1 is true. */
#ifndef RC_AIGCOUNT_AIGER_H
#define RC_AIGCOUNT_AIGER_H

#include "base/pool.h"

typedef struct rc_aiger_latch {
    unsigned literal, next;
    unsigned reset; /* 0, 1, or its own literal if it may start at either */
} rc_aiger_latch;

typedef struct rc_aiger_gate {
    unsigned literal, left, right;
} rc_aiger_gate;

typedef struct rc_aiger {
    unsigned variables; /* the largest */
    unsigned input_count, latch_count, gate_count, bad_count, constraint_count;
    unsigned *inputs;
    const char **input_names; /* NULL where the symbol table has none */
    rc_aiger_latch *latches;
    rc_aiger_gate *gates; /* in an order in which each comes after those that it reads */
    unsigned *bad;        /* the outputs, if the file has no section for bad states */
    unsigned *constraints;
} rc_aiger;

/* Fails with the path and the place of a mistake. */
rc_aiger rc_aiger_read(rc_pool *pool, const char *path);

#endif
