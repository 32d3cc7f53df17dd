/* Appends JSON to a buffer. Replies do not go through Jansson's trees, which would take an allocation for
 * each literal of a million samples, refuse a path that is not UTF-8, and print 0.8 with 17 digits. */
#ifndef RC_PROTO_LINE_TEXT_JSON_H
#define RC_PROTO_LINE_TEXT_JSON_H

#include "base/vector.h"

#include <recount/recount.h>

typedef struct rc_json {
    rc_pool *pool;
    rc_chars *out;
} rc_json;

void rc_json_raw(const rc_json *json, const char *text);

/* A comma, unless an object or array has just been opened. */
void rc_json_comma(const rc_json *json);

/* The comma, the key and its colon. */
void rc_json_key(const rc_json *json, const char *key);

/* Bytes that are not UTF-8 become U+FFFD. */
void rc_json_text(const rc_json *json, const char *text);
void rc_json_integer(const rc_json *json, int64_t integer);

/* Literals are strings if there is a session to take names from. */
void rc_json_value(const rc_json *json, const recount_value *value, const recount_session *names);

/* The fields of a record, into an object that is open. */
void rc_json_fields(const rc_json *json, const recount_value *record, const recount_session *names);

#endif
