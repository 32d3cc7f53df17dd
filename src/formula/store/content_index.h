/* Finds live records by content. Equal ones are listed newest first, so any number of copies costs no more.
 */
#ifndef RC_FORMULA_STORE_CONTENT_INDEX_H
#define RC_FORMULA_STORE_CONTENT_INDEX_H

#include "formula/store/constraints.h"

#define RC_NO_RECORD SIZE_MAX

/* Makes the index cover every record. The only function here that can fail. */
void rc_index_cover(rc_constraints *store);

/* Makes it cover no more than the first `records`. */
void rc_index_truncate(rc_constraints *store, size_t records);

/* Takes the newest covered record with this content out of the index; its position or RC_NO_RECORD. */
size_t rc_index_take(rc_constraints *store, rc_constraint content);

/* Puts a record that is live again back in, if it is covered. */
void rc_index_insert(rc_constraints *store, size_t position);

#endif
