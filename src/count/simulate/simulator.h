/* Counting, marginals and sampling by running a circuit on random inputs: `method=simulate`.
 *
 * A trial hits with the chance N / 2^inputs, so the work grows with the rarity of solutions and not with
 * their number. The hits are exactly uniform samples. Only a solver can say that there is none. */
#ifndef RC_COUNT_SIMULATE_SIMULATOR_H
#define RC_COUNT_SIMULATE_SIMULATOR_H

#include "count/engine.h"
#include "count/simulate/mass.h"
#include "count/simulate/tally.h"
#include "prepare/netlist/refuter.h"

typedef enum rc_simulation_stage {
    RC_SIMULATION_OPENING,
    RC_SIMULATION_PILOT,
    RC_SIMULATION_DECLINED, /* under `auto`: the pilot found too few hits */
    RC_SIMULATION_RANDOM,
    RC_SIMULATION_EXHAUSTIVE,
    RC_SIMULATION_DONE,
    RC_SIMULATION_REFUTED
} rc_simulation_stage;

/* The query in hand. */
typedef struct rc_simulation {
    const rc_query *query;
    const rc_output *output;
    rc_simulation_stage stage;
    const rc_netlist *netlist;
    rc_u32s conjuncts, watched;
    rc_signal target; /* their AND, once the solver needs it */
    rc_program program;
    rc_mass mass;
    rc_hit_tally tally;
    bool exhausted;
    double epsilon;
    double hit_ticks;                   /* as the pilot measured it */
    uint64_t tally_ticks, solver_ticks; /* since the tally began */
    bool satisfiable;
    size_t settled; /* lines for which the solver has said whether they hold never or always */
    rc_line_state *verdicts;
} rc_simulation;

typedef struct rc_simulator {
    rc_engine engine;
    rc_extraction *extraction;
    rc_refuter *refuter;
    rc_hit_cache cache;
    rc_ticks ticks;
    rc_simulation run;
} rc_simulator;

/* Under `auto` the caller has made sure that the formula is a circuit, and a step that ends in
 * RC_ENGINE_FULL has declined. Otherwise a step fails with `unsupported` if it is none. */
rc_simulator *rc_simulator_new(rc_pool *pool, rc_extraction *extraction, rc_refuter *refuter);

/* The inside: replies.c and samples.c. */
void rc_simulation_bounds(const rc_simulation *run, rc_answer *answer);
void rc_simulation_marginals(const rc_simulation *run);
void rc_simulation_sample(const rc_simulation *run, rc_ticks *ticks);

#endif
