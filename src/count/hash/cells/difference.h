/* What a query's formula has, beyond a frame that is cached. All variables are the working formula's. */
#ifndef RC_COUNT_HASH_CELLS_DIFFERENCE_H
#define RC_COUNT_HASH_CELLS_DIFFERENCE_H

#include "count/hash/cells/entry.h"

/* Zeroed but for the first two members, it is ready. It lasts from query to query. */
typedef struct rc_difference {
    rc_pool *pool;
    const rc_working *working;
    const rc_query *query;
    rc_question question;
    rc_u32s assumptions;      /* sorted literals, of the variables that have a number */
    uint64_t assumed_outside; /* the other assumptions that are projected */
    rc_ranges ids;
    rc_constraint_list added;
    rc_bitset mentioned, determined;
    rc_u32s missing;
} rc_difference;

/* Returns false if the query's assumptions contradict each other. */
bool rc_difference_begin(rc_difference *difference, const rc_query *query);

/* Reads the constraints that the frame lacks into `added`, and all that is mentioned now into `mentioned`. */
void rc_difference_from(rc_difference *difference, const rc_frame *frame);

/* Lists in `missing` the projected variables that are mentioned, but that the frame's support does not
 * determine. Returns how many there are. */
size_t rc_difference_missing(rc_difference *difference, const rc_frame *frame);

/* How many projected variables are neither mentioned nor hashed. */
uint64_t rc_difference_free(const rc_difference *difference, const rc_bitset *hashed);

/* Appends those to `list`, if they are few. Hashing them costs little, whereas each that joins later costs
 * the complete cells. */
void rc_difference_add_few_free(const rc_difference *difference, const rc_bitset *hashed, rc_u32s *list);

#endif
