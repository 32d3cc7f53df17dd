/* Asks a solver about one variable after another, until its allowance is used up. Only refutations are acted
 * on, so giving up on a variable is safe. Each model also settles many variables that are yet to come. */
#ifndef RC_PREPARE_PREPROCESS_PROBER_H
#define RC_PREPARE_PREPROCESS_PROBER_H

#include "prepare/preprocess/draft.h"

typedef enum rc_probe_kind {
    RC_PROBE_BACKBONE, /* adds a unit for each literal that holds in every model (Janota, Lynce and
                          Marques-Silva, 2015) */
    RC_PROBE_HIDDEN    /* marks the hidden variables on which models agree that agree on the counted ones */
} rc_probe_kind;

typedef struct rc_prober rc_prober;

rc_prober *rc_prober_new(rc_pool *pool, rc_draft *draft, rc_probe_kind kind, uint64_t allowance,
                         rc_ticks *ticks);

/* Returns whether it has finished. */
bool rc_prober_run(rc_prober *prober);

#endif
