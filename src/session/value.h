/* Building results. A result and all its parts are carved from a few blocks, so a reply takes two
 * allocations. A step that fails leaves the result as it was. */
#ifndef RC_SESSION_VALUE_H
#define RC_SESSION_VALUE_H

#include <recount/recount.h>

/* An empty record, to be released with recount_value_free. */
recount_value *rc_result_new(void);

/* A copy that lives as long as the result that `part` belongs to. */
const char *rc_keep_text(recount_value *part, const char *text);

/* Each appends to a record, under a key that outlives the result, or to a list, where the key is NULL. */
void rc_put_null(recount_value *parent, const char *key);
void rc_put_boolean(recount_value *parent, const char *key, bool boolean);
void rc_put_integer(recount_value *parent, const char *key, int64_t integer);
void rc_put_size(recount_value *parent, const char *key, uint64_t size);
void rc_put_real(recount_value *parent, const char *key, double real);
void rc_put_literals(recount_value *parent, const char *key, const int32_t *literals, size_t size);
recount_value *rc_put_list(recount_value *parent, const char *key);
recount_value *rc_put_record(recount_value *parent, const char *key);

/* NULL gives null. A word is borrowed like a key; text is copied. */
void rc_put_word(recount_value *parent, const char *key, const char *word);
void rc_put_text(recount_value *parent, const char *key, const char *text);

/* Drops all but the first `size` items of a list. */
void rc_value_truncate(recount_value *list, size_t size);

/* These hand a value to a callback without copying it. */
void rc_lend_text(recount_callback callback, void *context, const char *text);
void rc_lend_literals(recount_callback callback, void *context, const int32_t *literals, size_t size);

#endif
