/* The unrolled circuit as a formula in the server. Every gate is defined in both directions, so the open
 * choices fix its value and no count changes. That is what lets one formula serve every depth. */
#ifndef RC_AIGCOUNT_ENCODING_H
#define RC_AIGCOUNT_ENCODING_H

#include "aigcount/bias.h"
#include "aigcount/server.h"
#include "aigcount/unrolling.h"

typedef struct rc_variable_range {
    int first, last;
} rc_variable_range;

typedef struct rc_circuit_encoding {
    rc_child_server *server;
    const rc_bias *biases;
    rc_unrolling steps;
    int variables;
    unsigned gates_on_line;
    RC_VECTOR(rc_variable_range) projection;
    size_t choices, fair_choices; /* the variables in it, and those of them without a bias */
} rc_circuit_encoding;

rc_circuit_encoding *rc_encoding_start(rc_child_server *server, const rc_aiger *circuit,
                                       const rc_bias *biases);

/* Sends the gates and weights of one more step, and the projection on all choices so far. */
void rc_encoding_add_step(rc_circuit_encoding *self);

#endif
