/* CryptoMiniSat behind a C interface. Literals are as in DIMACS, over the solver's own variables 1, 2, ...,
 * which exist once mentioned: number them densely. */
#ifndef RC_SAT_CMS_H
#define RC_SAT_CMS_H

#include "base/stop.h"
#include "base/vector.h"
#include "sat/verdict.h"

typedef struct rc_cms rc_cms;

/* A zeroed setup gives a plain incremental solver with full models. */
typedef struct rc_cms_setup {
    uint32_t seed;
    bool gauss; /* Gaussian elimination on XORs */
    /* For hashing: the variables that rows and blockers are over, fixed for the solver's life. */
    const int32_t *sampled;
    size_t sampled_count;
    bool extract; /* models cover only `sampled` */
    bool detach;  /* XORs live in the matrix alone; ignored without `extract`, as it breaks full models */
} rc_cms_setup;

/* The solver goes with its pool, or with rc_free. */
rc_cms *rc_cms_new(rc_pool *pool, const rc_cms_setup *setup);

void rc_cms_add_clause(rc_cms *cms, const int32_t *literals, size_t size);

/* An odd number of the literals is true. */
void rc_cms_add_xor(rc_cms *cms, const int32_t *literals, size_t size);

/* Charges its conflicts to `stop`. RC_UNDECIDED if that stops it, or after `conflicts` of them. */
rc_verdict rc_cms_solve(rc_cms *cms, const int32_t *assumptions, size_t size, uint64_t conflicts,
                        rc_stop *stop);

/* After RC_SATISFIABLE. A variable that was never mentioned is false. */
bool rc_cms_value(const rc_cms *cms, int32_t variable);

/* After RC_UNSATISFIABLE: appends assumptions that cannot hold together. */
void rc_cms_failed(const rc_cms *cms, rc_pool *pool, rc_i32s *failed);

/* Conflicts and propagations in the solver's life. */
uint64_t rc_cms_conflicts(const rc_cms *cms);
uint64_t rc_cms_propagations(const rc_cms *cms);

#endif
