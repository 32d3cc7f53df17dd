#include "proto/lsp/rpc/frames.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_HEADER_BYTES = 8192, ESCAPE_SIZE = 6 };

/* The line ends with a line feed, which stops the number. */
static void read_field(const char *line, size_t size, long long *length) {
    const char *colon = memchr(line, ':', size);
    if (!colon)
        rc_fail(RECOUNT_ERROR_SYNTAX,
                "expected a header such as Content-Length; this command is for editors");
    if (!rc_text_is_word(line, (size_t)(colon - line), "content-length"))
        return;
    const char *digits = colon + 1 + strspn(colon + 1, " \t"), *end = digits + strspn(digits, "0123456789");
    if (end == digits || end[strspn(end, " \t\r")] != '\n')
        rc_fail(RECOUNT_ERROR_SYNTAX, "Content-Length is not a number");
    *length = strtoll(digits, NULL, 10);
    if (*length > RC_MAX_FILE_BYTES)
        rc_fail(RECOUNT_ERROR_LIMIT, "a message has more than %lld bytes", (long long)RC_MAX_FILE_BYTES);
}

/* The size of the header, or 0 if it is not all there. */
static size_t read_header(const char *bytes, size_t size, long long *length) {
    bool started = false;
    size_t limit = RC_MIN(size, MOST_HEADER_BYTES);
    for (const char *line = bytes, *end; (end = memchr(line, '\n', limit - (size_t)(line - bytes)));
         line = end + 1) {
        bool blank = line[*line == '\r'] == '\n';
        if (blank && started && *length < 0)
            rc_fail(RECOUNT_ERROR_SYNTAX, "a message has no Content-Length");
        if (blank && started)
            return (size_t)(end + 1 - bytes);
        if (!blank)
            read_field(line, (size_t)(end - line), length);
        started = !blank;
    }
    if (size >= MOST_HEADER_BYTES)
        rc_fail(RECOUNT_ERROR_LIMIT, "a header has more than %d bytes", MOST_HEADER_BYTES);
    return 0;
}

bool rc_frames_next(rc_frames *frames, char **body, size_t *size) {
    size_t left = frames->bytes.size - frames->taken;
    long long length = -1;
    size_t header = left > 0 ? read_header(frames->bytes.items + frames->taken, left, &length) : 0;
    if (header > 0 && left - header >= (size_t)length) {
        *body = frames->bytes.items + frames->taken + header;
        *size = (size_t)length;
        frames->taken += header + *size;
        return true;
    }
    if (frames->taken > 0)
        memmove(frames->bytes.items, frames->bytes.items + frames->taken, left);
    frames->bytes.size = left;
    frames->taken = 0;
    return false;
}

/* Whether an escape \uDxyz starts here, with x among `digits`. */
static bool is_surrogate(const char *at, const char *end, const char *digits) {
    return end - at >= ESCAPE_SIZE && at[0] == '\\' && at[1] == 'u' && (at[2] == 'd' || at[2] == 'D') &&
           at[3] != '\0' && strchr(digits, at[3]) && isxdigit((unsigned char)at[4]) &&
           isxdigit((unsigned char)at[5]);
}

/* Returns the place after the closing quote. */
static char *mend_string(char *at, const char *end) {
    static const char high[] = "89abAB", low[] = "cdefCDEF", replacement[] = {'F', 'F', 'F', 'D'};
    while (at < end && *at != '"') {
        size_t size = 1;
        if (*at == '\\' && is_surrogate(at, end, high) && is_surrogate(at + ESCAPE_SIZE, end, low)) {
            size = 2 * ESCAPE_SIZE;
        } else if (*at == '\\') {
            if (is_surrogate(at, end, high) || is_surrogate(at, end, low))
                memcpy(at + 2, replacement, sizeof replacement);
            size = at + 1 < end ? 2 : 1;
        } else if ((unsigned char)*at > 0x7F && (size = rc_utf8_read(at, (size_t)(end - at), NULL)) == 0) {
            *at = '?';
        }
        at += size;
    }
    return at + (at < end);
}

json_t *rc_frame_parse(char *body, size_t size) {
    long depth = 0;
    for (char *at = body, *end = body + size; at < end;) {
        char c = *at++;
        depth += (c == '[' || c == '{') - (c == ']' || c == '}');
        if (depth > RC_MAX_NESTING)
            rc_fail(RECOUNT_ERROR_LIMIT, "JSON is past the limit of %d levels of nesting", RC_MAX_NESTING);
        if (c == '"')
            at = mend_string(at, end);
    }
    json_error_t error;
    json_t *message = json_loadb(body, size, JSON_ALLOW_NUL | JSON_DECODE_ANY, &error);
    if (!message && json_error_code(&error) == json_error_out_of_memory)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    if (!message)
        rc_fail(RECOUNT_ERROR_SYNTAX, "not JSON at byte %d: %s", error.position, error.text);
    return message;
}
