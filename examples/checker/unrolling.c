#include "unrolling.h"

#include "fail.h"

#include <stdlib.h>

/* The gate is defined in both directions, so the open choices fix its value and no count changes. That is
 * what lets one formula serve every depth. */
static int both(unrolling *steps, int a, int b) {
    if (a == NEVER || b == NEVER || a == -b)
        return NEVER;
    if (a == ALWAYS || a == b)
        return b;
    if (b == ALWAYS)
        return a;
    int gate = ++steps->variables;
    fprintf(steps->recount->requests, "add %d %d 0 %d %d 0 %d %d %d", -gate, a, -gate, b, gate, -a, -b);
    server_end_edit(steps->recount);
    return gate;
}

static int either(unrolling *steps, int a, int b) { return -both(steps, -a, -b); }

int unrolling_signal(const unrolling *steps, unsigned literal) {
    return literal % 2 == 1 ? -steps->signals[literal / 2] : steps->signals[literal / 2];
}

void unrolling_start(unrolling *steps, const aiger *circuit, server *recount, chooser choose, void *context) {
    *steps = (unrolling){.circuit = circuit,
                         .recount = recount,
                         .signals = allocate(circuit->variables + 1, sizeof(int)),
                         .state = allocate(circuit->latch_count, sizeof(int)),
                         .allowed = ALWAYS,
                         .failed = NEVER};
    steps->signals[0] = NEVER;
    for (unsigned i = 0; i < circuit->latch_count; i++) {
        unsigned reset = circuit->latches[i].reset;
        steps->state[i] = reset > 1 ? choose(context) : unrolling_signal(steps, reset);
    }
}

void unrolling_advance(unrolling *steps, chooser choose, void *context) {
    const aiger *circuit = steps->circuit;
    for (unsigned i = 0; i < circuit->input_count; i++)
        steps->signals[circuit->inputs[i] / 2] = choose(context);
    for (unsigned i = 0; i < circuit->latch_count; i++)
        steps->signals[circuit->latches[i].literal / 2] = steps->state[i];
    for (const aiger_gate *gate = circuit->gates; gate < circuit->gates + circuit->gate_count; gate++)
        steps->signals[gate->literal / 2] =
            both(steps, unrolling_signal(steps, gate->left), unrolling_signal(steps, gate->right));
    for (unsigned i = 0; i < circuit->latch_count; i++)
        steps->state[i] = unrolling_signal(steps, circuit->latches[i].next);

    for (unsigned i = 0; i < circuit->constraint_count; i++)
        steps->allowed = both(steps, steps->allowed, unrolling_signal(steps, circuit->constraints[i]));
    int bad = NEVER;
    for (unsigned i = 0; i < circuit->bad_count; i++)
        bad = either(steps, bad, unrolling_signal(steps, circuit->bad[i]));
    steps->failed = either(steps, steps->failed, both(steps, steps->allowed, bad));
}

void unrolling_free(unrolling *steps) {
    free(steps->signals);
    free(steps->state);
}
