/* Turns one batch of constraints into gates of the netlist. It is the inside of extraction.h. */
#ifndef RC_PREPARE_NETLIST_BATCH_H
#define RC_PREPARE_NETLIST_BATCH_H

#include "prepare/netlist/extraction.h"

typedef struct rc_batch_reader rc_batch_reader;

rc_batch_reader *rc_batch_reader_new(rc_pool *pool);

/* Gives a signal to each variable of these constraints that has none, and appends what they require. Returns
 * false, with that half done, if the query stops. */
bool rc_batch_read(rc_extraction *extraction, const rc_ranges *ids, rc_ticks *ticks);

#endif
