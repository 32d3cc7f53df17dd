/* A document's text. The server counts in bytes of UTF-8, and the editor in lines and UTF-16 units. */
#ifndef RC_PROTO_LSP_MODEL_CONTENT_H
#define RC_PROTO_LSP_MODEL_CONTENT_H

#include "base/vector.h"

#include <jansson.h>
#include <stdbool.h>

/* Offsets in bytes; the end is excluded. */
typedef struct rc_extent {
    size_t start, end;
} rc_extent;

typedef struct rc_content {
    rc_chars bytes;           /* valid UTF-8, followed by a zero */
    RC_VECTOR(size_t) starts; /* of the lines, which end at LF, CRLF or CR */
} rc_content;

/* `content` starts zeroed. */
void rc_content_set(rc_pool *pool, rc_content *content, const char *bytes, size_t size);

/* Applies one of the editor's changes: a "text" for a "range", or for the whole. */
void rc_content_change(rc_pool *pool, rc_content *content, const json_t *change);

/* Lines count from 0. The extent leaves out the line end and a byte-order mark; past the last it is empty. */
rc_extent rc_content_line(const rc_content *content, size_t line);
size_t rc_content_line_at(const rc_content *content, size_t offset);

/* A position past the end of its line, or of the text, means that end. Fails with `syntax` if it is none. */
size_t rc_content_offset(const rc_content *content, const json_t *position);

json_t *rc_content_position(const rc_content *content, size_t offset);
json_t *rc_content_range(const rc_content *content, rc_extent extent);

#endif
