#ifndef RC_FORMAT_LOGIC_CARDINALITY_H
#define RC_FORMAT_LOGIC_CARDINALITY_H

#include "format/logic/gates.h"

/* Requires that at most `most` of the signals hold, unless `excuse` does. */
void rc_require_at_most(rc_gates *gates, const rc_signal *signals, size_t count, size_t most,
                        rc_signal excuse);

#endif
