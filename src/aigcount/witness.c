#include "aigcount/witness.h"

#include "base/error.h"

static int next_choice(void *context) {
    const int **cursor = context;
    return *(*cursor)++;
}

static int evaluate(void *context, int left, int right) {
    (void)context;
    return left == RC_ALWAYS ? right : RC_NEVER;
}

static rc_unrolling start_simulation(rc_pool *pool, const rc_aiger *circuit, const int **cursor) {
    return rc_unrolling_start(pool, circuit, (rc_signal_maker){cursor, next_choice, evaluate});
}

static void write_bits(FILE *out, const int *signals, unsigned count) {
    for (unsigned i = 0; i < count; i++)
        fputc(signals[i] == RC_ALWAYS ? '1' : '0', out);
    fputc('\n', out);
}

/* Simulates up to the first bad state, names the properties that fail there, and returns its step. */
static unsigned write_properties(rc_pool *pool, FILE *out, const rc_aiger *circuit, unsigned first_property,
                                 const int *choices, unsigned depth) {
    rc_unrolling run = start_simulation(pool, circuit, &choices);
    unsigned steps = 0;
    for (; run.failed != RC_ALWAYS; steps++) {
        if (steps > depth)
            rc_fail(RECOUNT_ERROR_FORMAT, "a sample does not reach a bad state");
        rc_unrolling_advance(&run);
    }
    for (unsigned i = 0; i < circuit->bad_count; i++)
        if (rc_unrolling_signal(&run, circuit->bad[i]) == RC_ALWAYS)
            fprintf(out, "b%u", first_property + i);
    fputc('\n', out);
    return steps - 1;
}

void rc_witness_write(rc_pool *pool, FILE *out, const rc_aiger *circuit, unsigned first_property,
                      const int *choices, unsigned depth) {
    rc_pool *scratch = rc_pool_new(pool);
    fputs("1\n", out);
    unsigned last = write_properties(scratch, out, circuit, first_property, choices, depth);
    write_bits(out, start_simulation(scratch, circuit, &choices).state, circuit->latch_count);
    for (unsigned step = 0; step <= last; step++, choices += circuit->input_count)
        write_bits(out, choices, circuit->input_count);
    fputs(".\n", out);
    rc_pool_free(scratch);
}
