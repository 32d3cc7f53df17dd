/* The statistics by phase: as fields of `stats`, and as the events of `verbosity=2`. */
#ifndef RC_SESSION_QUERY_PHASES_H
#define RC_SESSION_QUERY_PHASES_H

#include "count/statistics.h"

#include <recount/recount.h>

const char *rc_phase_word(rc_phase phase);
bool rc_phase_differs(rc_phase phase, const rc_statistics *a, const rc_statistics *b);

void rc_phase_copy(rc_phase phase, rc_statistics *to, const rc_statistics *from);

/* Whether its figures change with every turn, and not once when it ends. */
bool rc_phase_is_continuous(rc_phase phase);

/* Adds a field for each figure of a phase. */
void rc_put_phase(recount_value *record, rc_phase phase, const rc_statistics *statistics);

/* The same for all phases. */
void rc_put_phases(recount_value *result, const rc_statistics *statistics);

#endif
