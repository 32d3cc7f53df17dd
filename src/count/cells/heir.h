/* Finds the cached layer from which a query can go on, and widens it if it lacks a few variables. */
#ifndef RC_COUNT_CELLS_HEIR_H
#define RC_COUNT_CELLS_HEIR_H

#include "count/cells/survey.h"

enum { RC_MOST_LAYERS = 4 };

typedef RC_VECTOR(rc_layer *) rc_layers;

/* A layer that can serve the query, from the last of its first `ancestors` frames. */
typedef struct rc_heir {
    rc_layer *layer;
    size_t ancestors;
} rc_heir;

/* Gives one of the layers, or a new one in the survey's pool; the survey is then of its frame, and its
 * `determined` is for the present constraints. Gives none where a support is better chosen anew. */
rc_heir rc_heir_find(rc_survey *survey, const rc_layers *layers, rc_meter *meter);

#endif
