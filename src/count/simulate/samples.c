/* Every hit is a sample: all assignments of the inputs are tried with their due chance, and none that
 * satisfies the target is passed over. */
#include "base/error.h"
#include "count/simulate/simulator.h"
#include "count/streams.h"
#include "prepare/solution.h"

#include <stdlib.h>

/* A projected variable, and where its values come from. */
typedef struct column {
    size_t output; /* of the program; 0 for an input that nothing reads */
    rc_coin coin;
    bool negated;
    uint64_t values; /* in the word at hand */
} column;

static column loose_column(const rc_query *query, int32_t literal, uint64_t stream) {
    return (column){0, rc_coin_new(query->working, abs(literal), stream, query->pool), literal < 0, 0};
}

static column *columns_of(const rc_simulation *run, const rc_solution *solution, uint64_t stream) {
    const rc_working *working = run->query->working;
    column *columns = rc_new(run->query->pool, column, solution->size);
    size_t output = 0;
    for (uint32_t variable = 0; variable < rc_working_width(working); variable++)
        if (rc_bitset_has(&working->projected, variable))
            columns[solution->places[variable]] =
                run->program.outputs.items[++output] != RC_NONE
                    ? (column){.output = output}
                    : loose_column(run->query,
                                   rc_netlist_literal(run->netlist, run->watched.items[output - 1]), stream);
    for (size_t i = 0; i < solution->outside.size; i++)
        columns[solution->outside.items[i]] =
            loose_column(run->query, -solution->literals[solution->outside.items[i]], stream);
    return columns;
}

void rc_simulation_sample(const rc_simulation *run, rc_ticks *ticks) {
    const rc_output *output = run->output;
    *output->sampling = (rc_sampling){.exact = true, .independent = true, .method = RC_METHOD_SIMULATE};
    if (run->stage == RC_SIMULATION_REFUTED)
        rc_fail(RECOUNT_ERROR_UNSATISFIABLE, "there is no solution%s to sample",
                run->mass.weight ? " of a weight above 0" : "");
    if (run->stage != RC_SIMULATION_DONE)
        return;
    uint64_t stream = rc_stream(run->query, RC_STREAM_SAMPLE_TRIALS, 0);
    rc_solution solution = rc_solution_new(run->query->pool, run->query->working);
    column *columns = columns_of(run, &solution, stream);
    rc_trials trials = rc_trials_random(run->query, &run->program, stream);
    uint64_t given = 0;
    for (size_t word = RC_BLOCK_WORDS; given < output->count && !rc_ticks_stopped(ticks); word++) {
        if (word == RC_BLOCK_WORDS) {
            rc_trials_run(&trials, ticks);
            run->query->statistics->simulated += RC_BLOCK_TRIALS;
            word = 0;
        }
        uint64_t hits = rc_trials_output(&trials, 0, word);
        for (column *own = columns; hits != 0 && own < columns + solution.size; own++)
            own->values = own->output > 0
                              ? rc_trials_output(&trials, own->output, word)
                              : rc_coin_toss(&own->coin, trials.block.words[word]) ^ -(uint64_t)own->negated;
        for (; hits != 0 && given < output->count && !rc_ticks_stopped(ticks); hits &= hits - 1, given++) {
            for (uint32_t place = 0; place < solution.size; place++)
                rc_solution_set(&solution, place, columns[place].values >> __builtin_ctzll(hits) & 1);
            output->sink.take(output->sink.context, solution.literals, solution.size);
            ticks->spent += 1 + solution.size;
        }
    }
    output->sampling->complete = given == output->count;
}
