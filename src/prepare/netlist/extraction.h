/* The working formula as a netlist: each variable is an input or a function of inputs, and what the gates do
 * not explain is a list of signals that must hold. The formula's models and the inputs' assignments that
 * satisfy those signals correspond one to one.
 *
 * Constraints come in batches, one for each edit and scope, so a step of an unrolling costs that step. A
 * batch defines only variables that no earlier one has, and goes, with all later ones, when it loses a
 * constraint. */
#ifndef RC_PREPARE_NETLIST_EXTRACTION_H
#define RC_PREPARE_NETLIST_EXTRACTION_H

#include "prepare/netlist/netlist.h"
#include "prepare/working.h"

/* The sizes are those before the batch. */
typedef struct rc_batch_mark {
    rc_ranges ids;
    size_t variables, required;
    uint64_t gate_clauses, other_clauses;
} rc_batch_mark;

typedef struct rc_extraction {
    rc_pool *pool;
    const rc_working *working;
    rc_netlist *netlist;

    rc_ranges ids; /* of all batches */
    RC_VECTOR(rc_batch_mark) batches;
    rc_u32s variables; /* that have a signal, by batch */
    rc_u32s signals;   /* by variable, or RC_NONE */
    rc_bitset defined; /* the variables that are no inputs */
    rc_u32s required;
    uint64_t gate_clauses, other_clauses; /* a long XOR is of the second kind */

    struct rc_batch_reader *reader;
    bool thorough; /* in looking for the gates of the batch in hand */
} rc_extraction;

rc_extraction *rc_extraction_new(rc_pool *pool, const rc_working *working);

/* Takes in what is new. It cannot pause, and returns false if the query stops first. Afterwards each weighted
 * variable of the projection is an input. */
bool rc_extraction_follow(rc_extraction *extraction, rc_ticks *ticks);

/* Reads the whole formula anew as one batch, so that the choice of inputs owes nothing to earlier edits. It
 * also takes more time over each gate. */
bool rc_extraction_restart(rc_extraction *extraction, rc_ticks *ticks);

rc_signal rc_extraction_signal(rc_extraction *extraction, int32_t literal);

/* What the question requires: the constraints, the assumptions, and no literal of weight 0. */
rc_u32s rc_extraction_target(rc_extraction *extraction, rc_pool *pool);

/* An input outside the projection that the target leaves open, and that it or a projected variable reads; or
 * 0. Without one, each projected solution is one assignment of the projected inputs, and `*fixed_count` gains
 * the inputs outside the projection that the target fixes. */
int32_t rc_extraction_hidden_input(rc_extraction *extraction, rc_pool *pool, rc_lits target,
                                   uint64_t *fixed_count);

/* The projected variables that are no inputs. */
uint64_t rc_extraction_projected_gates(const rc_extraction *extraction);

#endif
