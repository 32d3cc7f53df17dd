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
    RC_METHOD_SIMULATE,
    RC_METHOD_KARP_LUBY, /* is not asked for: it answers for `auto` and `hash` */
    RC_METHOD_IMPORTANCE /* the same for `auto` */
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
    bool close;       /* hashing may take more points than the guarantee needs, where they are cheap */
    bool simd;        /* simulation may use vector registers */
    rc_solver_choice solver;
    rc_arithmetic arithmetic;
    bool gauss, detach, extract; /* CryptoMiniSat's techniques, to measure each */
} rc_settings;

/* The switches do not change an answer, but whoever sets them wants to see the work. */
static inline bool rc_settings_ask_the_same(const rc_settings *a, const rc_settings *b) {
    return a->method == b->method && a->epsilon == b->epsilon && a->delta == b->delta && a->seed == b->seed &&
           a->reuse == b->reuse && a->solver == b->solver && a->gauss == b->gauss && a->detach == b->detach &&
           a->extract == b->extract && a->simd == b->simd && a->arithmetic == b->arithmetic;
}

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
    double epsilon;   /* of a complete estimate, if it is not that of the settings; else 0 */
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

/* What is known before any work. */
static inline void rc_answer_nothing(rc_answer *answer, const rc_query *query, rc_method method) {
    bool weighted = query->working->question.weights != 0;
    *answer = (rc_answer){answer->count, answer->lower, answer->upper, .method = method};
    answer->count->kind = RC_NO_NUMBER;
    answer->lower->kind = weighted ? RC_REAL : RC_INTEGER;
    answer->upper->kind = weighted ? RC_NO_NUMBER : RC_INTEGER;
    mpf_set_ui(answer->lower->real, 0);
    mpz_set_ui(answer->lower->integer, 0);
    mpz_set_ui(answer->upper->integer, 0);
    if (!weighted)
        mpz_setbit(answer->upper->integer, rc_ranges_count(&query->working->question.projection));
}

static inline bool rc_numbers_descend(const rc_number *first, const rc_number *second) {
    return first->kind != RC_NO_NUMBER && second->kind != RC_NO_NUMBER &&
           rc_number_compare(first, second) > 0;
}

/* Puts the numbers of a stopped query in order. Its upper bound is certain; its lower one may be too high by
 * chance, and its count is a guess. */
static inline void rc_answer_confine(rc_answer *answer) {
    if (rc_numbers_descend(answer->lower, answer->upper))
        rc_number_set(answer->lower, answer->upper);
    if (rc_numbers_descend(answer->lower, answer->count))
        rc_number_set(answer->count, answer->lower);
    if (rc_numbers_descend(answer->count, answer->upper))
        rc_number_set(answer->count, answer->upper);
}

/* Takes in bounds that are certain. */
static inline void rc_answer_narrow(rc_answer *answer, const rc_answer *certain) {
    if (rc_number_compare(certain->lower, answer->lower) > 0)
        rc_number_set(answer->lower, certain->lower);
    if (answer->upper->kind == RC_NO_NUMBER || rc_number_compare(certain->upper, answer->upper) < 0)
        rc_number_set(answer->upper, certain->upper);
    rc_answer_confine(answer);
    answer->done = RC_MAX(answer->done, certain->done);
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
