/* Spells a point out as a sample: a literal for each projected variable. */
#ifndef RC_SAMPLE_SPELLING_H
#define RC_SAMPLE_SPELLING_H

#include "base/random.h"
#include "count/hash/task.h"

typedef struct rc_spelling rc_spelling;

/* For the points of the task's tally. It lives in the query's pool. */
rc_spelling *rc_spelling_new(const rc_task *task);

/* Variables in no constraint are drawn here, each by its weights. */
void rc_spelling_emit(rc_spelling *spelling, const rc_models *models, size_t model, rc_random *random,
                      rc_sink sink);

#endif
