/* What the portfolio sees of an engine. For each query it calls `begin`, then `step` as often as its schedule
 * says, and last `answer` on one engine. An engine keeps what it has found for later queries.
 *
 * Two engines may take a step at the same time, so a step writes nothing that they share but the stop. */
#ifndef RC_COUNT_ENGINE_H
#define RC_COUNT_ENGINE_H

#include "count/export.h"
#include "count/query.h"

typedef enum rc_output_kind {
    RC_OUTPUT_COUNT,
    RC_OUTPUT_MARGINALS,
    RC_OUTPUT_SAMPLES,
    RC_OUTPUT_CIRCUIT /* only for the exact engine; the answer is its count without weights */
} rc_output_kind;

/* What is wanted, and where it goes. */
typedef struct rc_output {
    rc_output_kind kind;
    rc_answer *answer; /* for marginals, the count that they are shares of; it is complete if they all are */
    rc_marginal *marginals;
    uint64_t count; /* of marginals or samples */
    rc_sink sink;   /* gets samples over the projection */
    rc_sampling *sampling;
    rc_export *export;
} rc_output;

typedef enum rc_engine_state {
    RC_ENGINE_WORKING,
    RC_ENGINE_EXACT,    /* it is ready with an answer that no other could improve on */
    RC_ENGINE_ESTIMATE, /* it is ready with another */
    RC_ENGINE_FULL      /* it cannot go on within its memory */
} rc_engine_state;

/* What an engine has measured, for the schedule. */
typedef struct rc_engine_progress {
    uint64_t spent;        /* ticks in this query */
    uint64_t answer_ticks; /* once it is ready: about what `answer` will take, if that is much */
    uint64_t remaining;    /* about how many more it needs, at its pace so far; 0 if it cannot say */
    size_t support;        /* the variables that it branches or hashes on; 0 until it knows */
    uint64_t unopposed;    /* of `spent`: for which the exact engine needs no share, as it had one inside */
    bool narrow;           /* it follows a decomposition that promises an end soon */
    bool screening;        /* it is asking a warm solver whether there is any solution, which comes first */
} rc_engine_progress;

typedef struct rc_engine rc_engine;
struct rc_engine {
    /* Does no work. Both arguments stand until the query ends. */
    void (*begin)(rc_engine *engine, const rc_query *query, const rc_output *output);
    /* Works for about so many ticks, or until the query stops. */
    rc_engine_state (*step)(rc_engine *engine, uint64_t ticks);
    /* What is known of the count, after any step. */
    void (*bounds)(rc_engine *engine, rc_answer *answer);
    /* Fills the output, as far as the steps have come. Fails with `unsatisfiable` if there is nothing to
     * sample. */
    void (*answer)(rc_engine *engine);
    rc_engine_progress progress;
};

#endif
