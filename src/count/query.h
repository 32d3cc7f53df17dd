/* What every engine is asked, and what it answers. */
#ifndef RC_COUNT_QUERY_H
#define RC_COUNT_QUERY_H

#include "base/stop.h"
#include "base/tuning.h"
#include "count/statistics.h"
#include "formula/formula.h"
#include "prepare/working.h"

typedef enum rc_method {
    RC_METHOD_AUTO,
    RC_METHOD_HASH,
    RC_METHOD_EXACT,
    RC_METHOD_STAC,
    RC_METHOD_APPROXMC2,
    RC_METHOD_APPROXMC1,
    RC_METHOD_KARP_LUBY /* is not asked for: it answers for `auto` and `hash` */
} rc_method;

typedef enum rc_solver_choice { RC_SOLVER_AUTO, RC_SOLVER_NATIVE, RC_SOLVER_CRYPTOMINISAT } rc_solver_choice;

typedef enum rc_arithmetic { RC_ARITHMETIC_AUTO, RC_ARITHMETIC_RATIONAL, RC_ARITHMETIC_FLOAT } rc_arithmetic;

/* The options that engines read, already checked. */
typedef struct rc_settings {
    rc_method method;
    double epsilon, delta;
    uint64_t seed;
    bool fresh;
    unsigned threads; /* at least 1 */
    size_t memory;    /* bytes that caches may hold */
    double kappa;     /* of the hashing sampler */
    bool multisample; /* it may return several points of one cell */
    bool extend;      /* samples cover every variable, not only the projection */
    bool reuse;       /* known points count towards every cell that holds them */
    rc_solver_choice solver;
    rc_arithmetic arithmetic;
    bool gauss, detach, extract; /* CryptoMiniSat's techniques, to measure each */
} rc_settings;

/* Whether the rounds of a count by hashing are those that later queries go on from. */
static inline bool rc_settings_cache_cells(const rc_settings *settings) {
    return settings->method <= RC_METHOD_HASH && settings->reuse && !settings->fresh;
}

/* An engine that is stopped leaves what it knows here; rc_stop has the reason. */
typedef struct rc_answer {
    rc_number *count, *lower, *upper; /* each may be RC_NO_NUMBER */
    bool complete;
    bool exact;
    bool guaranteed;
    rc_method method; /* the engine that answered */
    double done;      /* for progress: a guess at the finished share of the work, from 0 to 1 */
    uint64_t points;  /* of the cells that a hashing count rests on */
} rc_answer;

typedef struct rc_query {
    const rc_formula *formula; /* for its projection and weights; its constraints are read from `working` */
    rc_working
        *working; /* has followed the formula, and has numbered the assumptions unless an engine added them */
    const int32_t *assumptions; /* over declared variables; they may repeat or contradict each other */
    size_t assumption_count;
    rc_settings settings;
    const rc_tuning *tuning;
    uint64_t serial; /* how many samplings and fresh queries came before: keeps their randomness apart */
    rc_pool *pool;   /* freed after the query */
    rc_stop *stop;
    rc_statistics *statistics;
} rc_query;

static inline rc_answer rc_answer_new(rc_pool *pool) {
    return (rc_answer){
        .count = rc_number_new(pool), .lower = rc_number_new(pool), .upper = rc_number_new(pool)};
}

static inline void rc_answer_copy(rc_answer *copy, const rc_answer *answer) {
    rc_answer own = *copy;
    *copy = *answer;
    rc_number_set(copy->count = own.count, answer->count);
    rc_number_set(copy->lower = own.lower, answer->lower);
    rc_number_set(copy->upper = own.upper, answer->upper);
}

/* The solutions in which one variable is true. */
typedef struct rc_marginal {
    int32_t variable; /* set by the asker; projected */
    rc_number *count; /* made by the asker; stays RC_NO_NUMBER if the query stops first */
    bool exact;
    bool never, always; /* only when certain */
} rc_marginal;

/* Receives one solution, as literals by rising variable, on the asking thread. */
typedef struct rc_sink {
    void (*take)(void *context, const int32_t *literals, size_t size);
    void *context;
} rc_sink;

/* What a sampler says of the samples that it gave. */
typedef struct rc_sampling {
    bool complete;
    bool exact;
    bool independent;
    double tolerance; /* each solution's chance is within a factor 1 + tolerance of its due */
    rc_method method;
} rc_sampling;

#endif
