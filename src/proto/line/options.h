/* What the fronts read of the library's options and results. */
#ifndef RC_PROTO_LINE_OPTIONS_H
#define RC_PROTO_LINE_OPTIONS_H

#include "base/pool.h"
#include "base/suggest.h"

#include <recount/recount.h>

typedef enum rc_switch { RC_NO_SWITCH, RC_SWITCH_OFF, RC_SWITCH_ON } rc_switch;

/* What a word means as the value of an option that is on or off. */
rc_switch rc_switch_of(const char *word);

/* A place for a result, which is released with the pool. */
recount_value **rc_result_slot(rc_pool *pool);

/* The result of recount_describe, which lives in the pool. Fails only for memory. */
const recount_value *rc_description(rc_pool *pool);

/* Offers the names of the description's options. */
void rc_option_suggest(const recount_value *description, rc_suggestion *suggestion);

/* An entry of the description's "options", by its name in any letter case; NULL if there is none. */
const recount_value *rc_option_find(const recount_value *description, const char *name, size_t size);

/* Whether such an entry takes `on` and `off`. */
bool rc_option_is_switch(const recount_value *option);

static inline const char *rc_text_field(const recount_value *record, const char *key) {
    return recount_value_text(recount_value_field(record, key));
}

static inline bool rc_boolean_field(const recount_value *record, const char *key) {
    return recount_value_boolean(recount_value_field(record, key));
}

static inline double rc_real_field(const recount_value *record, const char *key) {
    return recount_value_real(recount_value_field(record, key));
}

#endif
