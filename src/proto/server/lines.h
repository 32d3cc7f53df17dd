/* Turns the chunks that are read into whole lines of UTF-8 that end in LF, however the script was saved. */
#ifndef RC_PROTO_SERVER_LINES_H
#define RC_PROTO_SERVER_LINES_H

#include "base/text.h"

/* Starts zeroed. */
typedef struct rc_lines {
    rc_chars text; /* whole lines, then the start of one */
    rc_text_stream stream;
    bool after_return; /* an LF that comes next belongs to the CR before it */
    bool skipping;     /* the rest of a line that is too long */
} rc_lines;

/* Returns how many bytes of `text` are whole lines; a `size` of 0 is the end of input. A line that passes
 * the limit is given at once, cut to one byte more than the limit. Fails only for memory. */
size_t rc_lines_feed(rc_pool *pool, rc_lines *lines, const char *chunk, size_t size);

/* Call it with that number before the next chunk. */
void rc_lines_drop(rc_lines *lines, size_t whole);

#endif
