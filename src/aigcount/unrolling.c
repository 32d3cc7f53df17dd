#include "aigcount/unrolling.h"

/* For the gates that watch the circuit. Its own are all copied as they are: simplifying is recount's job. */
static int both(const rc_unrolling *steps, int a, int b) {
    if (a == RC_ALWAYS || b == RC_ALWAYS)
        return a == RC_ALWAYS ? b : a;
    return steps->maker.conjoin(steps->maker.context, a, b);
}

static int either(const rc_unrolling *steps, int a, int b) { return -both(steps, -a, -b); }

int rc_unrolling_signal(const rc_unrolling *steps, unsigned literal) {
    return literal % 2 == 1 ? -steps->signals[literal / 2] : steps->signals[literal / 2];
}

rc_unrolling rc_unrolling_start(rc_pool *pool, const rc_aiger *circuit, rc_signal_maker maker) {
    rc_unrolling steps = {.circuit = circuit,
                          .maker = maker,
                          .signals = rc_new(pool, int, circuit->variables + 1),
                          .state = rc_new(pool, int, circuit->latch_count),
                          .allowed = RC_ALWAYS,
                          .failed = RC_NEVER};
    steps.signals[0] = RC_NEVER;
    for (unsigned i = 0; i < circuit->latch_count; i++) {
        unsigned reset = circuit->latches[i].reset;
        steps.state[i] = reset > 1 ? maker.choose(maker.context) : rc_unrolling_signal(&steps, reset);
    }
    return steps;
}

static void watch(rc_unrolling *steps) {
    const rc_aiger *circuit = steps->circuit;
    for (unsigned i = 0; i < circuit->constraint_count; i++)
        steps->allowed = both(steps, steps->allowed, rc_unrolling_signal(steps, circuit->constraints[i]));
    int bad = RC_NEVER;
    for (unsigned i = 0; i < circuit->bad_count; i++)
        bad = either(steps, bad, rc_unrolling_signal(steps, circuit->bad[i]));
    steps->failed = either(steps, steps->failed, both(steps, steps->allowed, bad));
}

void rc_unrolling_advance(rc_unrolling *steps) {
    const rc_aiger *circuit = steps->circuit;
    const rc_signal_maker maker = steps->maker;
    for (unsigned i = 0; i < circuit->input_count; i++)
        steps->signals[circuit->inputs[i] / 2] = maker.choose(maker.context);
    for (unsigned i = 0; i < circuit->latch_count; i++)
        steps->signals[circuit->latches[i].literal / 2] = steps->state[i];
    for (const rc_aiger_gate *gate = circuit->gates; gate < circuit->gates + circuit->gate_count; gate++)
        steps->signals[gate->literal / 2] = maker.conjoin(
            maker.context, rc_unrolling_signal(steps, gate->left), rc_unrolling_signal(steps, gate->right));
    for (unsigned i = 0; i < circuit->latch_count; i++)
        steps->state[i] = rc_unrolling_signal(steps, circuit->latches[i].next);
    watch(steps);
}
