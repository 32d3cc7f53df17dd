/* The words of a line. Blanks part them, except between double quotes; `#` at the start of one ends the line.
 * Words point into the line, so reading them allocates nothing. */
#ifndef RC_PROTO_LINE_TEXT_WORDS_H
#define RC_PROTO_LINE_TEXT_WORDS_H

#include "base/text.h"

#include <stdbool.h>

/* As written, with any quotes. */
typedef struct rc_word {
    const char *text;
    size_t size;
} rc_word;

/* What is left to read of a line. */
typedef struct rc_words {
    const char *at, *end;
} rc_words;

/* Skips blanks, and says whether a word follows. */
bool rc_words_remain(rc_words *words);

/* False at the end. A quote that is not closed runs to the end of the line. */
bool rc_words_next(rc_words *words, rc_word *word);

/* Cuts `word` at its first `mark` outside quotes: `head` gets what is before, and `word` keeps what is after.
 * Without a mark it changes nothing and returns false. */
bool rc_word_split(rc_word *word, char mark, rc_word *head);

static inline rc_word rc_word_tail(rc_word word) { return (rc_word){word.text + 1, word.size - 1}; }

static inline bool rc_word_starts(rc_word word, char c) { return word.size > 0 && word.text[0] == c; }

/* Its text with quotes and escapes resolved. Fails with `syntax` if they are malformed. */
char *rc_word_text(rc_pool *pool, rc_word word);

/* False unless it is all digits. A number too large for 64 bits gives UINT64_MAX. */
bool rc_word_number(rc_word word, uint64_t *number);

/* A number from 1 on, or a range A..B of such. Fails with `syntax` for anything else. */
void rc_word_range(rc_word word, uint64_t *first, uint64_t *last);

/* Whether it is quoted, or starts with a letter of any script or `_`. */
bool rc_word_is_name(rc_word word);

/* A path with its leading `~/`, if it has one, replaced by the home folder. */
const char *rc_path_from_home(rc_pool *pool, const char *path);

bool rc_name_needs_quotes(const char *name);

/* In the constraint of a `require`. */
bool rc_name_needs_quotes_in_uvl(const char *name);

/* Appends the word that stands for a literal: its name, or its number if `name` is NULL. */
void rc_literal_write(rc_pool *pool, rc_chars *out, int32_t literal, const char *name);

/* Whether it is this lower-case keyword, in any letter case. */
static inline bool rc_word_is(rc_word word, const char *keyword) {
    return rc_text_is_word(word.text, word.size, keyword);
}

/* The arguments of a "%.*s" that quotes a word in a message, or the start of a long one. */
enum { RC_SHOWN_BYTES = 80 };
#define RC_SHOWN(word) (int)rc_utf8_prefix((word).text, (word).size, RC_SHOWN_BYTES), (word).text

#endif
