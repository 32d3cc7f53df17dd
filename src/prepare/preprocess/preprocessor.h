/* Turns some constraints into a smaller formula with the same count, as B+E (Lagniez, Lonca and Marquis,
 * IJCAI 2016) and Arjun (Soos and Meel, ICCAD 2022) do.
 *
 * It finds two supports (Soos and Meel, CAV 2025): a small set of variables that is enough to count, and the
 * large set that those determine, on which a search may branch. Variables outside the first are eliminated
 * where that makes the formula no larger. */
#ifndef RC_PREPARE_PREPROCESS_PREPROCESSOR_H
#define RC_PREPARE_PREPROCESS_PREPROCESSOR_H

#include "prepare/working.h"

/* In the user's variables. */
typedef struct rc_preprocessed {
    rc_i32s clauses, xors; /* each ends with 0 */
    rc_ranges uncounted;   /* projected variables that others determine */
    rc_ranges determined;  /* by the projected variables that are left */
    rc_ranges lost;        /* a further constraint must not have these */
    size_t variables_before, variables_after;
    size_t branchable_gain; /* hidden variables that no gate showed to be determined */
} rc_preprocessed;

/* About its peak, at which a solver has a variable for each clause. Short clauses cost most. */
enum { RC_PREPROCESSOR_BYTES_PER_LITERAL = 128 };

typedef struct rc_preprocessor rc_preprocessor;

/* Variables in `pinned` are not lost, and stay projected if they are. It keeps `ticks`, and goes with its
 * pool. */
rc_preprocessor *rc_preprocessor_new(rc_pool *pool, const rc_working *working, const rc_ranges *ids,
                                     const rc_bitset *pinned, rc_ticks *ticks);

/* Returns whether it has finished. */
bool rc_preprocessor_run(rc_preprocessor *state);

rc_preprocessed rc_preprocessor_result(const rc_preprocessor *state, rc_pool *pool);

#endif
