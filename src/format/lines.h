/* Decoded text in windows of whole lines, so that a reader need not hold a file. */
#ifndef RC_FORMAT_LINES_H
#define RC_FORMAT_LINES_H

#include "base/text.h"
#include "format/input.h"

typedef struct rc_lines {
    rc_pool *pool;
    rc_bytes *bytes;
    size_t piece_size; /* at least RC_TEXT_LEAST_PIECE */
    /* Whether a long line that starts so is a comment that says nothing, and still is if all but its first
     * letter is replaced by " -" and other text. */
    bool (*is_idle)(const char *start);

    rc_chars window; /* padded; it ends with a line feed unless it is the last */
    uint32_t first_line;
    bool last;

    rc_text_decoder decoder;
    rc_chars piece, after; /* `after` is the unfinished line that follows the window */
} rc_lines;

/* Moves the window on, so that it starts with what it had from `kept` on. */
void rc_lines_advance(rc_lines *lines, size_t kept);

/* Makes the window reach the end of the text, or have at least `most` bytes. It shortens no line. */
void rc_lines_widen(rc_lines *lines, size_t most);

/* Puts a line feed before the window for each line that it has left behind. */
void rc_lines_restore_empty(rc_lines *lines);

#endif
