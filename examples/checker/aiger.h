/* Circuits in the AIGER format, version 1.9, ASCII or binary. A literal is twice a variable, plus 1 if it is
 * negated; 0 is false and 1 is true. */
#ifndef CHECKER_AIGER_H
#define CHECKER_AIGER_H

typedef struct aiger_latch {
    unsigned literal, next;
    unsigned reset; /* 0, 1, or its own literal if it may start at either */
} aiger_latch;

typedef struct aiger_gate {
    unsigned literal, left, right;
} aiger_gate;

typedef struct aiger {
    unsigned variables; /* the largest */
    unsigned input_count, latch_count, gate_count, bad_count, constraint_count;
    unsigned *inputs;
    aiger_latch *latches;
    aiger_gate *gates; /* in an order in which each comes after those that it reads */
    unsigned *bad;     /* the outputs, if the file has no section for bad states */
    unsigned *constraints;
} aiger;

aiger aiger_read(const char *path);
void aiger_free(aiger *circuit);

/* Drops the gates that neither a bad state nor a constraint depends on, at any step. */
void aiger_keep_cone(aiger *circuit);

#endif
