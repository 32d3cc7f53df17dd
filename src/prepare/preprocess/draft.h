/* A formula while it is preprocessed, and the passes over it. Each keeps the number of assignments of the
 * counted variables that extend to a model, also under any constraints over variables that are not `lost`. */
#ifndef RC_PREPARE_PREPROCESS_DRAFT_H
#define RC_PREPARE_PREPROCESS_DRAFT_H

#include "prepare/reduce/reduced.h"

typedef struct rc_draft {
    rc_pool *pool;
    rc_reduced reduced; /* its `clauses` are the formula's */
    rc_cnf xors;
    rc_bitset counted;
    rc_bitset determined; /* by the counted ones, which are among them */
    rc_bitset pinned;     /* these are never lost, and stay counted if they are */
    rc_bitset lost;       /* gone, or restricted to fewer values than the formula allowed */
} rc_draft;

static inline bool rc_draft_may_lose(const rc_draft *draft, uint32_t variable) {
    return !rc_bitset_has(&draft->pinned, variable);
}

static inline void rc_draft_uncount(rc_draft *draft, uint32_t variable) {
    rc_bit_clear(draft->counted.items, variable);
}

/* linear.c: takes out the XORs that only define a variable of their own, by Gaussian elimination. */
void rc_draft_solve_linear(rc_draft *draft, rc_ticks *ticks);

/* completion.c: gives a definition to each hidden variable that is implied in one direction only, and marks
 * all that gates then determine. */
void rc_draft_complete_gates(rc_draft *draft, rc_ticks *ticks);

#endif
