/* The roots that come of adding the late clauses to a compiled root, one after another. All are kept, so
 * taking back the latest clause costs nothing, and taking back an earlier one costs those after it. */
#ifndef RC_COUNT_EXACT_LAYERS_H
#define RC_COUNT_EXACT_LAYERS_H

#include "count/exact/circuit/conjunction.h"
#include "count/exact/input/mirror.h"

typedef struct rc_layers {
    const rc_mirror *mirror;
    rc_circuit *circuit;
    rc_u32s clauses, roots;
    rc_pool *pool;               /* of the conjunction; or NULL */
    rc_conjunction *conjunction; /* for the last of `clauses`, while that has no root */
} rc_layers;

/* Keeps the first `count` layers at most, and no unfinished one. */
void rc_layers_cut(rc_layers *layers, size_t count);

/* Whether they are for the beginning of the mirror's late clauses. */
bool rc_layers_are_current(const rc_layers *layers);

/* Drops those that are not. */
void rc_layers_follow(rc_layers *layers);

static inline bool rc_layers_are_complete(const rc_layers *layers) {
    return layers->roots.size == layers->mirror->late.size && rc_layers_are_current(layers);
}

/* Works on the next layer. They are current and not complete. */
void rc_layers_step(rc_layers *layers, uint32_t base, rc_pace *pace);

#endif
