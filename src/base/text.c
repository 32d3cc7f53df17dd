#include "base/text.h"

#include "base/error.h"

#include <string.h>

enum {
    FIRST_SURROGATE = 0xD800,
    FIRST_LOW_SURROGATE = 0xDC00,
    LAST_SURROGATE = 0xDFFF,
    FIRST_ASTRAL = 0x10000,
    LAST_CODE = 0x10FFFF,
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT = 0xFFFD,
    CONTROL_Z = 0x1A
};

static const char utf8_mark[] = "\xEF\xBB\xBF";

static bool is_character(uint32_t code) {
    return code <= LAST_CODE && (code < FIRST_SURROGATE || code > LAST_SURROGATE);
}

static bool is_continuation(char byte) { return ((unsigned char)byte & 0xC0) == 0x80; }

size_t rc_utf8_read(const char *text, size_t size, uint32_t *code) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, FIRST_ASTRAL};
    if (size == 0)
        return 0;
    uint32_t value = (unsigned char)text[0];
    size_t length = 1;
    if (value >= 0x80) {
        length = (size_t)__builtin_clz(~(value << 24));
        if (length < 2 || length > RC_UTF8_MAX || length > size)
            return 0;
        value &= 0x7FU >> length;
        for (size_t i = 1; i < length; i++) {
            if (!is_continuation(text[i]))
                return 0;
            value = value << 6 | ((unsigned char)text[i] & 0x3FU);
        }
        if (value < smallest[length] || !is_character(value))
            return 0;
    }
    if (code)
        *code = value;
    return length;
}

size_t rc_utf8_write(uint32_t code, char text[RC_UTF8_MAX]) {
    if (code < 0x80) {
        text[0] = (char)code;
        return 1;
    }
    size_t length = 2 + (size_t)(code >= 0x800) + (size_t)(code >= FIRST_ASTRAL);
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        text[i] = (char)(0x80 | (code & 0x3F));
    text[0] = (char)((0xF00U >> length & 0xFF) | code);
    return length;
}

static size_t valid_prefix(const char *text, size_t size) {
    size_t at = 0;
    while (at < size) {
        uint64_t words[4] = {UINT64_MAX};
        if (size - at >= sizeof words)
            memcpy(words, text + at, sizeof words);
        bool ascii = ((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U) == 0;
        size_t length = ascii ? sizeof words : rc_utf8_read(text + at, size - at, NULL);
        if (length == 0)
            break;
        at += length;
    }
    return at;
}

bool rc_utf8_is_valid(const char *text, size_t size) { return valid_prefix(text, size) == size; }

size_t rc_utf8_prefix(const char *text, size_t size, size_t most) {
    if (size <= most)
        return size;
    while (most > 0 && is_continuation(text[most]))
        most--;
    return most;
}

size_t rc_text_blank(const char *text) {
    if ((unsigned char)*text < 0x80)
        return *text == ' ' || (*text >= '\t' && *text <= '\r' && *text != '\n');
    uint32_t code = 0;
    size_t size = rc_utf8_read(text, RC_UTF8_MAX, &code);
    bool blank = code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200B) || code == 0x202F ||
                 code == 0x205F || code == 0x2060 || code == 0x3000 || code == BYTE_ORDER_MARK;
    return blank ? size : 0;
}

const char *rc_text_skip_blanks(const char *text) {
    for (size_t size = rc_text_blank(text); size > 0; size = rc_text_blank(text))
        text += size;
    return text;
}

size_t rc_text_trim(const char *text, size_t size) {
    while (size > 0) {
        size_t last = rc_utf8_prefix(text, size, size - 1);
        if (rc_text_blank(text + last) == 0)
            break;
        size = last;
    }
    return size;
}

bool rc_text_is_word(const char *text, size_t size, const char *word) {
    for (size_t i = 0; i < size; i++) {
        int letter = text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i];
        if (word[i] == '\0' || letter != word[i])
            return false;
    }
    return word[size] == '\0';
}

static void append_character(rc_pool *pool, rc_chars *text, uint32_t code) {
    rc_reserve(pool, *text, text->size + RC_UTF8_MAX);
    text->size += rc_utf8_write(code, text->items + text->size);
}

static void pad(rc_pool *pool, rc_chars *text) {
    if (text->capacity < text->size + RC_TEXT_PADDING) {
        text->items = rc_reallocate(pool, text->items, text->size + RC_TEXT_PADDING, 1);
        text->capacity = text->size + RC_TEXT_PADDING;
    }
    memset(text->items + text->size, 0, RC_TEXT_PADDING);
}

static uint32_t from_windows_1252(unsigned char byte) {
    static const uint16_t from_0x80[] = {0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                         0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D, 0x017D, 0x008F,
                                         0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                         0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

bool rc_text_mend(rc_pool *pool, rc_chars *text) {
    bool guessed = !rc_utf8_is_valid(text->items, text->size);
    if (guessed) {
        rc_chars mended = {0};
        for (size_t at = 0; at < text->size;) {
            size_t valid = valid_prefix(text->items + at, text->size - at);
            rc_append(pool, mended, text->items + at, valid);
            at += valid;
            if (at < text->size)
                append_character(pool, &mended, from_windows_1252((unsigned char)text->items[at++]));
        }
        rc_release(*text);
        *text = mended;
    }
    pad(pool, text);
    return guessed;
}

typedef struct rc_wide_encoding {
    size_t unit; /* in bytes */
    bool big_endian;
    const char *name;
} wide_encoding;

static uint32_t unit_at(const char *bytes, const wide_encoding *encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding->unit; i++)
        unit = unit << 8 | (unsigned char)bytes[encoding->big_endian ? i : encoding->unit - 1 - i];
    return unit;
}

/* Each of our formats starts with an ASCII character, which gives away a wide encoding that has no mark. */
static const wide_encoding *find_wide_encoding(const char *bytes, size_t size) {
    static const wide_encoding encodings[] = {
        {4, false, "UTF-32"}, {4, true, "UTF-32"}, {2, false, "UTF-16"}, {2, true, "UTF-16"}};
    for (size_t i = 0; i < RC_COUNT_OF(encodings); i++) {
        uint32_t first = size >= encodings[i].unit ? unit_at(bytes, &encodings[i]) : 0;
        if (first == BYTE_ORDER_MARK || (first >= '\t' && first < 0x7F))
            return &encodings[i];
    }
    return NULL;
}

/* The size of the first character, or 0 if it needs more bytes. A broken one has a code that is none. */
static size_t read_wide(const char *bytes, size_t size, const wide_encoding *encoding, uint32_t *code) {
    if (size < encoding->unit)
        return 0;
    *code = unit_at(bytes, encoding);
    if (encoding->unit != 2 || *code < FIRST_SURROGATE || *code >= FIRST_LOW_SURROGATE)
        return encoding->unit;
    if (size < 4)
        return 0;
    uint32_t low = unit_at(bytes + 2, encoding);
    if (low < FIRST_LOW_SURROGATE || low > LAST_SURROGATE)
        return 2;
    *code = FIRST_ASTRAL + ((*code - FIRST_SURROGATE) << 10) + (low - FIRST_LOW_SURROGATE);
    return 4;
}

static void drop_held(rc_text_stream *stream, size_t size) {
    stream->held_size -= size;
    memmove(stream->held, stream->held + size, stream->held_size);
}

static void start_stream(rc_text_stream *stream) {
    stream->started = true;
    stream->wide = find_wide_encoding(stream->held, stream->held_size);
    if (stream->wide && unit_at(stream->held, stream->wide) == BYTE_ORDER_MARK)
        drop_held(stream, stream->wide->unit);
    else if (stream->held_size >= strlen(utf8_mark) &&
             memcmp(stream->held, utf8_mark, strlen(utf8_mark)) == 0)
        drop_held(stream, strlen(utf8_mark));
}

static void release_held(rc_pool *pool, rc_text_stream *stream, rc_chars *text) {
    if (!stream->wide) {
        rc_append(pool, *text, stream->held, stream->held_size);
        stream->held_size = 0;
        return;
    }
    uint32_t code = 0;
    for (size_t size; (size = read_wide(stream->held, stream->held_size, stream->wide, &code)) > 0;) {
        append_character(pool, text, is_character(code) ? code : REPLACEMENT);
        drop_held(stream, size);
    }
}

static bool shows_encoding(const rc_text_stream *stream) {
    return stream->held_size == sizeof stream->held ||
           (stream->held_size == 2 && (signed char)stream->held[0] > 0 && stream->held[1] != 0);
}

void rc_text_stream_feed(rc_pool *pool, rc_text_stream *stream, const char *bytes, size_t size,
                         rc_chars *text) {
    size_t at = 0;
    while (at < size && (!stream->started || stream->wide)) {
        stream->held[stream->held_size++] = bytes[at++];
        if (!stream->started && shows_encoding(stream))
            start_stream(stream);
        if (stream->started)
            release_held(pool, stream, text);
    }
    if (size > 0) {
        rc_append(pool, *text, bytes + at, size - at);
        return;
    }
    if (!stream->started)
        start_stream(stream);
    release_held(pool, stream, text);
    if (stream->held_size > 0)
        append_character(pool, text, REPLACEMENT);
    stream->held_size = 0;
}

/* A block has a fixed length, and a sum that fits a byte, so that compilers use vector registers. */
size_t rc_text_line_feeds(const char *text, size_t size) {
    enum { BLOCK = 240 };
    size_t count = 0, at = 0;
    for (; at + BLOCK <= size; at += BLOCK) {
        unsigned char found = 0;
        for (size_t i = 0; i < BLOCK; i++)
            found = (unsigned char)(found + (text[at + i] == '\n'));
        count += found;
    }
    for (; at < size; at++)
        count += text[at] == '\n';
    return count;
}

/* Returns false if it had to stop at a broken character. */
static bool narrow(rc_pool *pool, rc_chars *text, const wide_encoding *encoding) {
    rc_chars narrowed = {0};
    size_t at = 0;
    uint32_t code = 0;
    while (at < text->size) {
        size_t size = read_wide(text->items + at, text->size - at, encoding, &code);
        if (size == 0 || !is_character(code))
            break;
        append_character(pool, &narrowed, code);
        at += size;
    }
    bool whole = at == text->size;
    rc_release(*text);
    *text = narrowed;
    return whole;
}

static void unify_line_ends(rc_chars *text) {
    char *kept = memchr(text->items, '\r', text->size);
    if (!kept)
        return;
    for (const char *at = kept, *end = text->items + text->size; at < end; at++) {
        if (*at != '\r')
            *kept++ = *at;
        else if (at[1] != '\n')
            *kept++ = '\n';
    }
    text->size = (size_t)(kept - text->items);
}

static void drop_mark(rc_chars *text) {
    size_t size = strlen(utf8_mark);
    if (strncmp(text->items, utf8_mark, size) == 0) {
        text->size -= size;
        memmove(text->items, text->items + size, text->size + RC_TEXT_PADDING);
    }
}

/* Where the last character starts, or the CR before it. That keeps characters and CRLF in one piece, and a
 * final Ctrl-Z in the last. */
static size_t settled_size(const rc_chars *piece, const wide_encoding *wide) {
    static const wide_encoding single = {.unit = 1};
    const wide_encoding *encoding = wide ? wide : &single;
    size_t unit = encoding->unit, size = piece->size - piece->size % unit - unit;
    uint32_t code = unit_at(piece->items + size, encoding);
    if (code == '\n' && unit_at(piece->items + size - unit, encoding) == '\r')
        return size - unit;
    if (wide) {
        uint32_t before = unit_at(piece->items + size - unit, encoding);
        return before >= FIRST_SURROGATE && before < FIRST_LOW_SURROGATE ? size - unit : size;
    }
    for (size_t back = 0; back < RC_UTF8_MAX; back++)
        if (!is_continuation(piece->items[size - back]))
            return size - back;
    return size;
}

size_t rc_text_decoder_resume(const rc_text_decoder *decoder, char *piece) {
    memcpy(piece, decoder->held, decoder->held_size);
    return decoder->held_size;
}

void rc_text_decode_piece(rc_pool *pool, const char *label, rc_text_decoder *decoder, rc_chars *piece,
                          bool last) {
    if (!decoder->started)
        decoder->wide = find_wide_encoding(piece->items, piece->size);
    decoder->held_size = last ? 0 : piece->size - settled_size(piece, decoder->wide);
    piece->size -= decoder->held_size;
    if (!last)
        memcpy(decoder->held, piece->items + piece->size, decoder->held_size);
    bool whole = !decoder->wide || narrow(pool, piece, decoder->wide);
    pad(pool, piece);
    if (!decoder->started)
        drop_mark(piece);
    decoder->started = true;
    if (last && piece->size > 0 && rc_last(*piece) == CONTROL_Z)
        piece->size--;
    unify_line_ends(piece);
    size_t before_zero = strnlen(piece->items, piece->size);
    decoder->line_feeds += rc_text_line_feeds(piece->items, before_zero);
    if (before_zero < piece->size)
        rc_fail(RECOUNT_ERROR_FORMAT, "%s, line %zu: a zero byte; the file is damaged, or is not text", label,
                decoder->line_feeds + 1);
    if (!whole)
        rc_fail(RECOUNT_ERROR_FORMAT, "%s, line %zu: the %s text is damaged or cut short", label,
                decoder->line_feeds + 1, decoder->wide->name);
    decoder->guessed = rc_text_mend(pool, piece) || decoder->guessed;
}

bool rc_text_decode(rc_pool *pool, const char *label, rc_chars *text) {
    rc_text_decoder decoder = {0};
    rc_text_decode_piece(pool, label, &decoder, text, true);
    return decoder.guessed;
}
