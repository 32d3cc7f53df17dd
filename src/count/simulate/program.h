/* The cone of a target as straight-line code over a few slots, each of which holds one signal in many trials.
 * A slot is used again once its last reader has run, so the slots of an unrolling are about those of one
 * step, and stay in the processor's cache. */
#ifndef RC_COUNT_SIMULATE_PROGRAM_H
#define RC_COUNT_SIMULATE_PROGRAM_H

#include "base/ticks.h"
#include "prepare/netlist/netlist.h"

/* An operand is a literal over slots. Slot 0 is false. With a `left` of RC_NONE the instruction tosses the
 * input numbered `right`; with a `right` of RC_NONE it ends the trials if `left` is false in all. */
typedef struct rc_instruction {
    uint32_t slot;
    rc_lit left, right;
} rc_instruction;

typedef struct rc_program {
    RC_VECTOR(rc_instruction) instructions;
    uint32_t slots;
    rc_i32s inputs; /* the variables that are tossed */
    rc_i32s fixed;  /* the literals of inputs that are conjuncts: these are set, not tossed */
    /* The operands of the target and of each watched signal: RC_NONE for an input that nothing reads. */
    rc_u32s outputs;
} rc_program;

/* The conjuncts are simplified and split. */
rc_program rc_program_new(rc_pool *pool, rc_netlist *netlist, rc_lits conjuncts, rc_lits watched,
                          rc_ticks *ticks);

#endif
