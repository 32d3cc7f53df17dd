/* Circuits for arithmetic modulo 2^width, as SMT-LIB's theory of bit-vectors defines it.
 * Operands have the same width, and results are new words in the circuit's scratch pool. */
#ifndef RC_FORMAT_LOGIC_WORDS_H
#define RC_FORMAT_LOGIC_WORDS_H

#include "format/logic/gates.h"

typedef struct rc_word {
    rc_signal *bits; /* least significant first */
    uint32_t width;
} rc_word;

typedef rc_signal rc_bit_operation(rc_gates *gates, rc_signal a, rc_signal b);
typedef rc_word rc_word_operation(rc_gates *gates, rc_word a, rc_word b);

static inline rc_signal rc_word_sign(rc_word word) { return word.bits[word.width - 1]; }

rc_word rc_word_filled(rc_gates *gates, uint32_t width, rc_signal fill);
rc_word rc_word_not(rc_gates *gates, rc_word word);
rc_word rc_word_bitwise(rc_gates *gates, rc_bit_operation *operation, rc_word a, rc_word b);
rc_word rc_word_ite(rc_gates *gates, rc_signal condition, rc_word then, rc_word otherwise);

rc_signal rc_word_equal(rc_gates *gates, rc_word a, rc_word b);
rc_signal rc_word_less(rc_gates *gates, rc_word a, rc_word b, bool is_signed);

rc_word_operation rc_word_add, rc_word_multiply;

/* Division by zero gives all ones, and leaves the dividend as the remainder. */
rc_word_operation rc_word_quotient, rc_word_remainder;

rc_word_operation rc_word_shift_left, rc_word_shift_right, rc_word_shift_right_signed;

#endif
