/* A node that has the solutions of a question, once it is conditioned: what the exact engine answers from. */
#ifndef RC_COUNT_EXACT_ROOT_H
#define RC_COUNT_EXACT_ROOT_H

#include "count/exact/circuit/circuit.h"

/* It borrows from whatever compiled the node, until that is asked again. */
typedef struct rc_root {
    const rc_circuit *circuit;
    uint32_t node;
    uint32_t covered;           /* it knows the variables below this; later ones are in no constraint */
    const bool *counted;        /* by covered variable */
    const rc_bitset *projected; /* of the covered variables */
    bool has_defined;           /* some of those are not counted: see defined.h */
    const bool *holds;          /* by literal: it is a condition */
    bool conditioned;           /* any is */
} rc_root;

#endif
