/* Text as people save it. Every reader decodes here, and then sees only UTF-8 whose lines end in LF. */
#ifndef RC_BASE_TEXT_H
#define RC_BASE_TEXT_H

#include "base/vector.h"

#include <stdbool.h>

/* Decoded text is followed by this many zero bytes, so a scanner may look a word ahead. */
enum { RC_TEXT_PADDING = 8, RC_UTF8_MAX = 4 };

/* Decodes a whole text in place. UTF-16 and UTF-32 are found by their byte-order mark or their zero bytes.
 * A leading mark and a final Ctrl-Z go, and CRLF and CR become LF. A byte that is not UTF-8 is taken as
 * Windows-1252, which includes Latin-1; the result says whether that guess was needed.
 *
 * Fails with `format`, naming `label`, for broken UTF-16 or UTF-32 and for a zero character. */
bool rc_text_decode(rc_pool *pool, const char *label, rc_chars *text);

enum { RC_TEXT_LEAST_PIECE = 16 };

/* The same decoding a piece at a time, with the same outcome. A zeroed decoder is at the start. */
typedef struct rc_text_decoder {
    bool started, guessed;
    const struct rc_wide_encoding *wide; /* NULL for an encoding of single bytes */
    size_t line_feeds;                   /* given so far */
    char held[RC_TEXT_LEAST_PIECE];      /* the end of a piece, which may depend on what follows */
    size_t held_size;
} rc_text_decoder;

/* Writes the bytes that the next piece must start with, and returns their number. */
size_t rc_text_decoder_resume(const rc_text_decoder *decoder, char *piece);

/* Every piece but the last has at least RC_TEXT_LEAST_PIECE bytes. */
void rc_text_decode_piece(rc_pool *pool, const char *label, rc_text_decoder *decoder, rc_chars *piece,
                          bool last);

size_t rc_text_line_feeds(const char *text, size_t size);

/* Decodes a conversation, in which nothing is an error and no line may wait for the next. A zeroed stream is
 * at its start. */
typedef struct rc_text_stream {
    bool started;
    const struct rc_wide_encoding *wide; /* NULL for an encoding of single bytes */
    char held[RC_UTF8_MAX];              /* the start of the input, or of a character */
    size_t held_size;
} rc_text_stream;

/* Appends to `text`; a `size` of 0 says that the input has ended. It drops a leading mark and turns UTF-16
 * and UTF-32 into UTF-8, with U+FFFD for what is broken. Other bytes and line ends pass as they are, and a
 * line that has a word is never held back. */
void rc_text_stream_feed(rc_pool *pool, rc_text_stream *stream, const char *bytes, size_t size,
                         rc_chars *text);

/* Only the Windows-1252 step, for one line of a stream. It pads the text too. */
bool rc_text_mend(rc_pool *pool, rc_chars *text);

/* The size of the blank at the start of terminated UTF-8, or 0. Blanks are space, tab, CR, form feed and
 * vertical tab, Unicode's other spaces (no-break, ideographic, zero-width), and a stray byte-order mark. */
size_t rc_text_blank(const char *text);
const char *rc_text_skip_blanks(const char *text);

/* The size of the text without its final blanks. */
size_t rc_text_trim(const char *text, size_t size);

/* Whether the text is `word`, which is in lower case, whatever the case of its ASCII letters. */
bool rc_text_is_word(const char *text, size_t size, const char *word);

/* The size of the first character, or 0 if there is no well-formed one. `code` may be NULL. */
size_t rc_utf8_read(const char *text, size_t size, uint32_t *code);
size_t rc_utf8_write(uint32_t code, char text[RC_UTF8_MAX]);
bool rc_utf8_is_valid(const char *text, size_t size);

/* The size of the longest start of valid text that has whole characters and at most `most` bytes. */
size_t rc_utf8_prefix(const char *text, size_t size, size_t most);

#endif
