/* What a query's formula has, beyond a frame that is cached. All variables are dense. */
#ifndef RC_COUNT_CELLS_SURVEY_H
#define RC_COUNT_CELLS_SURVEY_H

#include "count/cells/layer.h"

/* Zeroed but for the first two members, it is ready. It lasts from query to query. */
typedef struct rc_survey {
    rc_pool *pool;
    rc_numbering *numbering;
    const rc_query *query;
    rc_u32s assumptions; /* sorted literals */
    rc_ranges projection;
    rc_bitset projected;
    uint32_t projected_size; /* the variables below it are in `projected` if they belong there */
    rc_ranges difference;
    rc_constraints added;
    rc_bitset mentioned, determined;
    rc_u32s missing;
} rc_survey;

/* Returns false if the query's assumptions contradict each other. */
bool rc_survey_begin(rc_survey *survey, const rc_query *query);

/* Brings `projected` up to date, also with newly numbered variables. Returns whether the projection changed.
 */
bool rc_survey_projection(rc_survey *survey);

/* Reads the constraints that the frame lacks into `added`, and all that is mentioned now into `mentioned`. */
void rc_survey_difference(rc_survey *survey, const rc_frame *frame);

/* Lists in `missing` the projected variables that are mentioned, but that the frame's support does not
 * determine. Returns how many there are. */
size_t rc_survey_missing(rc_survey *survey, const rc_frame *frame);

/* How many projected variables are neither mentioned nor hashed. */
uint64_t rc_survey_free(const rc_survey *survey, const rc_bitset *hashed);

/* Appends those to `list`, if they are few. Hashing them costs little, whereas each that joins later costs
 * the complete cells. */
void rc_survey_add_few_free(rc_survey *survey, const rc_bitset *hashed, rc_u32s *list);

#endif
