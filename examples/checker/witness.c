#include "witness.h"

#include "fail.h"

static int next_choice(void *context) {
    const int **cursor = context;
    return *(*cursor)++;
}

static void write_bits(FILE *out, const int *signals, unsigned count) {
    for (unsigned i = 0; i < count; i++)
        fputc(signals[i] == ALWAYS ? '1' : '0', out);
    fputc('\n', out);
}

/* Simulates up to the first bad state, names the properties that fail there, and returns its step. */
static unsigned write_properties(FILE *out, const aiger *circuit, unsigned first_property, const int *choices,
                                 unsigned depth) {
    unrolling run;
    unrolling_start(&run, circuit, NULL, next_choice, &choices);
    unsigned steps = 0;
    for (; run.failed != ALWAYS; steps++) {
        if (steps > depth)
            fail("a sample does not reach a bad state");
        unrolling_advance(&run, next_choice, &choices);
    }
    for (unsigned i = 0; i < circuit->bad_count; i++)
        if (unrolling_signal(&run, circuit->bad[i]) == ALWAYS)
            fprintf(out, "b%u", first_property + i);
    fputc('\n', out);
    unrolling_free(&run);
    return steps - 1;
}

void witness_write(FILE *out, const aiger *circuit, unsigned first_property, const int *choices,
                   unsigned depth) {
    fputs("1\n", out);
    unsigned last = write_properties(out, circuit, first_property, choices, depth);
    unrolling start;
    unrolling_start(&start, circuit, NULL, next_choice, &choices);
    write_bits(out, start.state, circuit->latch_count);
    unrolling_free(&start);
    for (unsigned step = 0; step <= last; step++, choices += circuit->input_count)
        write_bits(out, choices, circuit->input_count);
    fputs(".\n", out);
}
