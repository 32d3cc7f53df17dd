#include "proto/lsp/model/content.h"

#include "base/error.h"

#include <string.h>

static const char byte_order_mark[] = "\xEF\xBB\xBF";

static void find_lines(rc_pool *pool, rc_content *content) {
    const char *bytes = content->bytes.items;
    content->starts.size = 0;
    rc_push(pool, content->starts, 0);
    for (size_t at = 0; (at += strcspn(bytes + at, "\r\n")) < content->bytes.size; at++)
        if (bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n'))
            rc_push(pool, content->starts, at + 1);
}

static void replace(rc_pool *pool, rc_content *content, rc_extent old, const char *bytes, size_t size) {
    size_t tail = content->bytes.size - old.end, total = old.start + size + tail;
    rc_reserve(pool, content->bytes, total + 1);
    memmove(content->bytes.items + old.start + size, content->bytes.items + old.end, tail);
    memcpy(content->bytes.items + old.start, bytes, size);
    content->bytes.items[total] = '\0';
    content->bytes.size = total;
    find_lines(pool, content);
}

void rc_content_set(rc_pool *pool, rc_content *content, const char *bytes, size_t size) {
    replace(pool, content, (rc_extent){0}, bytes, size);
}

void rc_content_change(rc_pool *pool, rc_content *content, const json_t *change) {
    const json_t *text = json_object_get(change, "text"), *range = json_object_get(change, "range");
    if (!json_is_string(text))
        rc_fail(RECOUNT_ERROR_SYNTAX, "a change has no text");
    rc_extent old = {0, content->bytes.size};
    if (range && !json_is_null(range)) {
        size_t start = rc_content_offset(content, json_object_get(range, "start"));
        size_t end = rc_content_offset(content, json_object_get(range, "end"));
        old = (rc_extent){RC_MIN(start, end), RC_MAX(start, end)};
    }
    replace(pool, content, old, json_string_value(text), json_string_length(text));
}

rc_extent rc_content_line(const rc_content *content, size_t line) {
    const char *bytes = content->bytes.items;
    if (line >= content->starts.size)
        return (rc_extent){content->bytes.size, content->bytes.size};
    rc_extent extent = {content->starts.items[line], line + 1 < content->starts.size
                                                         ? content->starts.items[line + 1]
                                                         : content->bytes.size};
    while (extent.end > extent.start && (bytes[extent.end - 1] == '\n' || bytes[extent.end - 1] == '\r'))
        extent.end--;
    if (line == 0 && strncmp(bytes, byte_order_mark, strlen(byte_order_mark)) == 0)
        extent.start = strlen(byte_order_mark);
    return extent;
}

size_t rc_content_line_at(const rc_content *content, size_t offset) {
    size_t low = 0, high = content->starts.size;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(content->starts.items[middle] <= offset ? &low : &high) = middle;
    }
    return low;
}

/* A character's units are all charged to its first byte. */
static int units_of(char byte) {
    unsigned char bits = (unsigned char)byte;
    return ((bits & 0xC0) != 0x80) + (bits >= 0xF0);
}

static json_int_t coordinate(const json_t *position, const char *key) {
    const json_t *number = json_object_get(position, key);
    if (!json_is_integer(number) || json_integer_value(number) < 0)
        rc_fail(RECOUNT_ERROR_SYNTAX, "a position needs a \"%s\" of 0 or more", key);
    return json_integer_value(number);
}

size_t rc_content_offset(const rc_content *content, const json_t *position) {
    size_t line = (size_t)coordinate(position, "line");
    json_int_t left = coordinate(position, "character");
    rc_extent extent = rc_content_line(content, line);
    size_t at = line == 0 ? 0 : extent.start;
    while (at < extent.end && (left -= units_of(content->bytes.items[at])) >= 0)
        at++;
    return at;
}

json_t *rc_content_position(const rc_content *content, size_t offset) {
    size_t line = rc_content_line_at(content, offset);
    json_int_t character = 0;
    for (size_t at = content->starts.items[line]; at < offset; at++)
        character += units_of(content->bytes.items[at]);
    return json_pack("{sIsI}", "line", (json_int_t)line, "character", character);
}

json_t *rc_content_range(const rc_content *content, rc_extent extent) {
    return json_pack("{soso}", "start", rc_content_position(content, extent.start), "end",
                     rc_content_position(content, extent.end));
}
