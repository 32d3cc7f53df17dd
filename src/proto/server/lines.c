#include "proto/server/lines.h"

#include "base/limits.h"

#include <string.h>

enum { KEPT_BYTES = 1 << 20, END_OF_FILE_MARK = 0x1A };

/* Makes every line end from `first` on an LF, and drops what is being skipped. */
static void tidy(rc_lines *lines, size_t first) {
    char *text = lines->text.items;
    if (!lines->after_return && !lines->skipping && !memchr(text + first, '\r', lines->text.size - first))
        return;
    size_t kept = first;
    for (size_t i = first; i < lines->text.size; i++) {
        char c = text[i];
        bool second_half = c == '\n' && lines->after_return, ends = c == '\n' || c == '\r';
        lines->after_return = c == '\r';
        if (lines->skipping)
            lines->skipping = !ends;
        else if (!second_half)
            text[kept++] = (char)(ends ? '\n' : c);
    }
    lines->text.size = kept;
}

static size_t end_line(rc_pool *pool, rc_lines *lines) {
    rc_push(pool, lines->text, '\n');
    return lines->text.size;
}

size_t rc_lines_feed(rc_pool *pool, rc_lines *lines, const char *chunk, size_t size) {
    rc_chars *text = &lines->text;
    size_t first = text->size;
    rc_text_stream_feed(pool, &lines->stream, chunk, size, text);
    if (text->size == 0)
        return 0;
    tidy(lines, first);
    if (size == 0) {
        text->size -= text->size > 0 && rc_last(*text) == END_OF_FILE_MARK;
        return text->size > 0 && rc_last(*text) != '\n' ? end_line(pool, lines) : text->size;
    }
    const char *last_end = memrchr(text->items + first, '\n', text->size - first);
    if (last_end)
        return (size_t)(last_end - text->items) + 1;
    if (text->size <= RC_MAX_LINE_BYTES)
        return 0;
    text->size = RC_MAX_LINE_BYTES + 1;
    lines->skipping = true;
    return end_line(pool, lines);
}

void rc_lines_drop(rc_lines *lines, size_t whole) {
    rc_chars *text = &lines->text;
    if (whole == 0)
        return;
    text->size -= whole;
    memmove(text->items, text->items + whole, text->size);
    if (text->size == 0 && text->capacity > KEPT_BYTES)
        rc_release(*text);
}
