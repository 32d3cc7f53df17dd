/* CryptoMiniSat behind a C interface. Literals are as in DIMACS, over the solver's own variables 1, 2, ...,
 * which exist once mentioned: number them densely. */
#ifndef RC_SAT_CMS_H
#define RC_SAT_CMS_H

#include "base/error.h"
#include "base/stop.h"
#include "base/vector.h"
#include "sat/cms/setup.h"
#include "sat/verdict.h"

typedef struct rc_cms rc_cms;

/* Whether this build has the solver and can load it. If not, `why_not`, which may be NULL, gets the failure
 * that rc_cms_new would raise. The program loads the solver at the first call, in a millisecond or two, so
 * ask only when about to use it. Later calls are cheap. */
bool rc_cms_available(rc_error *why_not);

/* Such as "5.11.4". */
const char *rc_cms_version(void);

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

/* About what a call takes, in ticks. */
enum { RC_CMS_TICKS_PER_CONFLICT = 12000 };
static inline uint64_t rc_cms_ticks(size_t variables, uint64_t conflicts) {
    return RC_CMS_TICKS_PER_CONFLICT * (conflicts + 1) + 40 * variables;
}

/* Conflicts in the solver's life. */
uint64_t rc_cms_conflicts(const rc_cms *cms);

#endif
