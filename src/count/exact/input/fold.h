/* In a circuit whose gates are projected too, the inputs alone have the same count. Folding takes such gates
 * out of the catalog's projection, so that the search can leave out those that no constraint needs.
 *
 * The compiled circuit then says nothing about them: an assumption on one, or its marginal, costs a search
 * and not a pass. So only formulas that are almost all gates are folded. */
#ifndef RC_COUNT_EXACT_INPUT_FOLD_H
#define RC_COUNT_EXACT_INPUT_FOLD_H

#include "count/exact/input/gates.h"
#include "count/exact/input/mirror.h"

/* Which variables are inputs is not given. Encoders number them first or last, so it tries both. A zeroed
 * folder is at its start. */
typedef struct rc_folder {
    unsigned tries;
    bool running;
    size_t best_percent; /* of all literals, those in the definitions that the best try found */
    rc_u32s best;        /* the projected variables that it determined */
} rc_folder;

/* Returns whether it has finished. Spoils the finder's results. */
bool rc_folder_run(rc_folder *folder, rc_mirror *mirror, rc_gate_finder *finder, rc_pace *pace);

#endif
