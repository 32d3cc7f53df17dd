/* Vivification with a solver as the oracle (Korhonen and Järvisalo, SharpSAT-TD, 2021). A literal goes if no
 * model needs it to satisfy its clause, and then a clause goes if the others imply it. Either leaves the
 * models as they are and takes edges out of the formula's graph. It gives up on what its allowance does not
 * cover. */
#ifndef RC_PREPARE_PREPROCESS_SPARSIFIER_H
#define RC_PREPARE_PREPROCESS_SPARSIFIER_H

#include "prepare/preprocess/draft.h"

typedef struct rc_sparsifier rc_sparsifier;

/* Each of the two stages gets the allowance. */
rc_sparsifier *rc_sparsifier_new(rc_pool *pool, rc_draft *draft, uint64_t allowance, rc_ticks *ticks);

/* Returns whether it has finished, and has changed the draft. */
bool rc_sparsifier_run(rc_sparsifier *sparsifier);

#endif
