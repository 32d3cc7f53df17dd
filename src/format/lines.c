#include "format/lines.h"

#include <string.h>

static void pad(rc_lines *lines) {
    rc_reserve(lines->pool, lines->window, lines->window.size + RC_TEXT_PADDING);
    memset(lines->window.items + lines->window.size, 0, RC_TEXT_PADDING);
}

static void append(rc_lines *lines, const rc_chars *text) {
    rc_reserve(lines->pool, lines->window, lines->window.size + text->size + RC_TEXT_PADDING);
    rc_append(lines->pool, lines->window, text->items, text->size);
    pad(lines);
}

static void append_piece(rc_lines *lines) {
    rc_chars *piece = &lines->piece;
    rc_reserve(lines->pool, *piece, lines->piece_size + RC_TEXT_PADDING);
    size_t held = rc_text_decoder_resume(&lines->decoder, piece->items);
    piece->size = held + rc_bytes_read(lines->bytes, piece->items + held, lines->piece_size - held);
    lines->last = piece->size < lines->piece_size;
    rc_text_decode_piece(lines->pool, lines->bytes->label, &lines->decoder, piece, lines->last);
    append(lines, piece);
}

static void take_back_after(rc_lines *lines) {
    append(lines, &lines->after);
    lines->after.size = 0;
}

/* Returns the length at which to look at the line again. Doubling it keeps the looks linear in all. */
static size_t shorten_if_idle(rc_lines *lines, size_t start) {
    const char *line = lines->window.items + start;
    if (!lines->is_idle(line))
        return 2 * (lines->window.size - start);
    lines->window.size = (size_t)(rc_text_skip_blanks(line) - lines->window.items) + 1;
    rc_append(lines->pool, lines->window, " -", 2);
    return lines->piece_size;
}

void rc_lines_advance(rc_lines *lines, size_t kept) {
    rc_chars *window = &lines->window;
    window->size -= kept;
    if (window->size > 0)
        memmove(window->items, window->items + kept, window->size);
    lines->first_line =
        (uint32_t)(lines->decoder.line_feeds - rc_text_line_feeds(window->items, window->size)) + 1;
    /* What is kept will be read again, so the window at least doubles. */
    size_t whole = window->size, wanted = 2 * whole, long_line = lines->piece_size;
    take_back_after(lines);
    while (!lines->last && whole <= wanted) {
        if (window->size - whole >= long_line)
            long_line = shorten_if_idle(lines, whole);
        size_t before = window->size;
        append_piece(lines);
        const char *end = memrchr(window->items + before, '\n', window->size - before);
        whole = end ? (size_t)(end - window->items) + 1 : whole;
    }
    if (lines->last)
        return;
    rc_append(lines->pool, lines->after, window->items + whole, window->size - whole);
    window->size = whole;
    pad(lines);
}

void rc_lines_widen(rc_lines *lines, size_t most) {
    take_back_after(lines);
    while (!lines->last && lines->window.size < most)
        append_piece(lines);
}

void rc_lines_restore_empty(rc_lines *lines) {
    size_t count = lines->first_line - 1;
    if (count == 0)
        return;
    rc_reserve(lines->pool, lines->window, lines->window.size + count + RC_TEXT_PADDING);
    memmove(lines->window.items + count, lines->window.items, lines->window.size + RC_TEXT_PADDING);
    memset(lines->window.items, '\n', count);
    lines->window.size += count;
    lines->first_line = 1;
}
