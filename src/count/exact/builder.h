/* Brings a root for a question into the circuit, spending on preparation only as much as the search has shown
 * to be worth it.
 *
 * It first searches with the order that it has, which after an edit finds most components in the cache. If
 * that takes long it simplifies the clauses and orders the variables. From then on it gives a share of the
 * work to finding a better order. No step loses what the earlier ones compiled.
 *
 * A finished root serves any question that rc_goal_serves admits. Unfinished work serves its own question
 * alone. */
#ifndef RC_COUNT_EXACT_BUILDER_H
#define RC_COUNT_EXACT_BUILDER_H

#include "count/exact/conjoined.h"
#include "count/exact/defined.h"
#include "count/exact/goal.h"
#include "count/exact/order/orderer.h"
#include "count/exact/search/loader.h"
#include "count/exact/search/team.h"
#include "count/statistics.h"
#include "prepare/simplifier.h"

typedef enum rc_stage {
    RC_STAGE_IDLE,
    RC_STAGE_DEFINING,
    RC_STAGE_SIMPLIFYING,
    RC_STAGE_LOADING,
    RC_STAGE_FINDING_GATES,
    RC_STAGE_SPLITTING_TOP,
    RC_STAGE_ORDERING,
    RC_STAGE_SEARCHING,
    RC_STAGE_DONE
} rc_stage;

/* Clauses that are equivalent to some constraints. */
typedef struct rc_simplified {
    rc_ranges constraints; /* empty if there are none; the clauses then only guide the next simplification */
    rc_u32s clauses;
    size_t literals_before;
    bool cut_short;
} rc_simplified;

/* The work on one question. Its times are in ticks. */
typedef struct rc_attempt {
    uint64_t began;
    uint64_t deadline; /* of the stage */
    bool prepared;     /* the first search was not enough, and the goal is full */
    bool on_trial;     /* it has the order that did not finish the last search */
    bool alone;        /* there is no room for a second thread's copy of the circuit */
    double order_cost; /* of the order in use */
    rc_definition_search definitions;
} rc_attempt;

typedef struct rc_builder {
    rc_pool *pool;
    rc_ticks *ticks;
    rc_goal_context context;     /* of the call in hand, like the next four */
    const rc_ranges *determined; /* see rc_exact_allow_branching; or NULL */
    rc_statistics *statistics;
    size_t memory;
    unsigned threads;

    rc_database database;
    rc_input input;
    rc_loader loader;
    rc_gate_finder gates;
    rc_satellites satellites;
    rc_compiler compiler;
    rc_circuit circuit;
    rc_collector collector;
    rc_conjoined conjoined; /* to the latest of `roots` */
    rc_bools selected;      /* by number: the clauses that are being loaded or simplified */

    rc_stage stage;
    rc_question question; /* that the work began for */
    rc_goal goal;
    rc_residual residual;
    rc_attempt attempt;
    rc_interval known; /* from the searches of this attempt that were given up */
    rc_orderer *orderer;
    rc_team *team; /* or NULL */

    rc_simplified simplified;
    rc_question defined_for; /* the constraints and projection that the goal's defined variables rest on */
    rc_simplifier *simplifier;
    rc_pool *simplifier_pool;
    rc_ranges simplifying;
    uint64_t allowance; /* of the simplifier */

    uint64_t effort;              /* that the hardest recent root took */
    bool banded;                  /* as the last orderer found, so that there are two orders */
    uint64_t last_trial;          /* of the other one, in ticks */
    uint64_t conjoining_deadline; /* or 0 if no clause is being conjoined */
    uint64_t reconjoining;        /* ticks of conjoining after searches, since one took all clauses */
    bool just_searched;           /* for the question in hand */

    rc_u32s roots;        /* the latest last; their nodes stay cached */
    size_t collected;     /* the circuit's bytes after the last collection */
    size_t next_weighing; /* the circuit's bytes at which the cap is checked again */
    bool squeezed;        /* the last collection was for the cap, which has not been checked since */
    bool full;            /* the nodes under the search alone are past the cap */
} rc_builder;

void rc_builder_start(rc_builder *builder, rc_pool *pool, rc_working *working, rc_ticks *ticks);

/* Whether the latest root, conditioned on the residual's literals, answers the context's question. */
bool rc_builder_has_root(rc_builder *builder);

static inline uint32_t rc_builder_root(const rc_builder *builder) {
    return builder->conjoined.roots.size > 0 ? rc_last(builder->conjoined.roots) : rc_last(builder->roots);
}

/* After rc_builder_has_root has said no. Returns whether it has such a root now. Node numbers may change. */
bool rc_builder_run(rc_builder *builder);

/* Whether a search is under way for just the context's question. If so it sets certain bounds on the count
 * over the covered variables, and a guess at the share that is done. */
bool rc_builder_bounds(const rc_builder *builder, rc_pool *pool, rc_interval bounds, double *done);

/* Whether the search in hand follows a decomposition of small width. */
bool rc_builder_is_narrow(const rc_builder *builder);

/* The values that a solution over the counted variables forces on the defined ones, by literal. They are
 * valid until the next call; the builder has a root. */
const int8_t *rc_builder_extend(rc_builder *builder, const rc_u32s *solution);

/* memory.c */

bool rc_builder_has_room_for_team(rc_builder *builder);
void rc_builder_drop_team(rc_builder *builder);

/* Finishes any collection. Returns false if the ticks are over first. */
bool rc_builder_finish_collection(rc_builder *builder);
void rc_builder_collect_if_grown(rc_builder *builder);
size_t rc_builder_circuit_room(const rc_builder *builder);
void rc_builder_keep_within_memory(rc_builder *builder);

/* ordering.c, and what it needs of builder.c */

void rc_builder_give_up_search(rc_builder *builder, rc_stage next);
void rc_builder_begin_attempt(rc_builder *builder);
void rc_builder_end_trial(rc_builder *builder);
void rc_builder_split_top(rc_builder *builder);
void rc_builder_order(rc_builder *builder);
void rc_builder_drop_orderer(rc_builder *builder);

#endif
