#include "format/logic/words.h"

#include <string.h>

/* Multipliers and dividers take about two gates for each pair of operand bits. Saying so at the start refuses
 * one that is too large before it is built. */
enum { STEPS_PER_BIT_PAIR = 2 * RC_STEPS_PER_GATE };

rc_word rc_word_filled(rc_gates *gates, uint32_t width, rc_signal fill) {
    rc_gates_spend(gates, width);
    rc_word word = {rc_new(gates->scratch, rc_signal, width), width};
    for (uint32_t i = 0; i < width; i++)
        word.bits[i] = fill;
    return word;
}

rc_word rc_word_bitwise(rc_gates *gates, rc_bit_operation *operation, rc_word a, rc_word b) {
    rc_word result = rc_word_filled(gates, a.width, RC_FALSE);
    for (uint32_t i = 0; i < a.width; i++)
        result.bits[i] = operation(gates, a.bits[i], b.bits[i]);
    return result;
}

rc_word rc_word_not(rc_gates *gates, rc_word word) {
    rc_word result = rc_word_filled(gates, word.width, RC_FALSE);
    for (uint32_t i = 0; i < word.width; i++)
        result.bits[i] = -word.bits[i];
    return result;
}

rc_word rc_word_ite(rc_gates *gates, rc_signal condition, rc_word then, rc_word otherwise) {
    rc_word result = rc_word_filled(gates, then.width, RC_FALSE);
    for (uint32_t i = 0; i < then.width; i++)
        result.bits[i] = rc_ite(gates, condition, then.bits[i], otherwise.bits[i]);
    return result;
}

rc_signal rc_word_equal(rc_gates *gates, rc_word a, rc_word b) {
    rc_word same = rc_word_not(gates, rc_word_bitwise(gates, rc_xor, a, b));
    return rc_all(gates, same.bits, same.width);
}

static rc_signal majority(rc_gates *gates, rc_signal a, rc_signal b, rc_signal c) {
    if (c == RC_TRUE || c == RC_FALSE)
        return rc_ite(gates, c, rc_or(gates, a, b), rc_and(gates, a, b));
    if (a == RC_TRUE || a == RC_FALSE)
        return majority(gates, b, c, a);
    if (b == RC_TRUE || b == RC_FALSE)
        return majority(gates, a, c, b);
    return rc_ite(gates, rc_xor(gates, a, b), c, a);
}

/* a < b is the borrow out of a - b. */
rc_signal rc_word_less(rc_gates *gates, rc_word a, rc_word b, bool is_signed) {
    rc_gates_spend(gates, a.width);
    rc_signal less = RC_FALSE;
    for (uint32_t i = 0; i < a.width; i++) {
        rc_signal sign = is_signed && i + 1 == a.width ? -1 : 1;
        less = majority(gates, -sign * a.bits[i], sign * b.bits[i], less);
    }
    return less;
}

/* Adds one bit to another in place, and returns the carry. */
static rc_signal add_bit(rc_gates *gates, rc_signal *sum, rc_signal bit, rc_signal carry) {
    rc_signal carry_out = majority(gates, *sum, bit, carry);
    *sum = rc_xor(gates, rc_xor(gates, *sum, bit), carry);
    return carry_out;
}

rc_word rc_word_add(rc_gates *gates, rc_word a, rc_word b) {
    rc_word sum = rc_word_filled(gates, a.width, RC_FALSE);
    rc_signal carry = RC_FALSE;
    for (uint32_t i = 0; i < a.width; i++) {
        sum.bits[i] = a.bits[i];
        carry = add_bit(gates, &sum.bits[i], b.bits[i], carry);
    }
    return sum;
}

static uint32_t count_zeros(rc_word word) {
    uint32_t zeros = 0;
    for (uint32_t i = 0; i < word.width; i++)
        zeros += word.bits[i] == RC_FALSE;
    return zeros;
}

/* Each bit of `b` that may be set costs a row of adders, so `b` is the operand with fewer. A tie is broken by
 * content, which makes a * b and b * a one circuit. */
rc_word rc_word_multiply(rc_gates *gates, rc_word a, rc_word b) {
    uint32_t zeros = count_zeros(b);
    uint32_t other_zeros = count_zeros(a);
    if (other_zeros > zeros || (other_zeros == zeros && memcmp(a.bits, b.bits, a.width * sizeof *a.bits) > 0))
        return rc_word_multiply(gates, b, a);
    rc_gates_spend(gates, (uint64_t)(b.width - zeros) * a.width * STEPS_PER_BIT_PAIR);
    rc_word product = rc_word_filled(gates, a.width, RC_FALSE);
    for (uint32_t row = 0; row < b.width; row++) {
        rc_signal carry = RC_FALSE;
        for (uint32_t i = row; i < a.width && b.bits[row] != RC_FALSE; i++)
            carry = add_bit(gates, &product.bits[i], rc_and(gates, a.bits[i - row], b.bits[row]), carry);
    }
    return product;
}

/* Long division. After k steps the remainder has k bits, so only the low k bits of the divisor are
 * subtracted, and it fits only if its higher bits are 0. A divisor of 0 always fits, as the standard wants.
 */
static rc_word divide(rc_gates *gates, rc_word a, rc_word b, rc_word *quotient) {
    rc_gates_spend(gates, (uint64_t)a.width * a.width * STEPS_PER_BIT_PAIR);
    rc_word high_zero = rc_word_filled(gates, a.width, RC_TRUE);
    for (uint32_t i = a.width - 1; i > 0; i--)
        high_zero.bits[i - 1] = rc_and(gates, high_zero.bits[i], -b.bits[i]);
    *quotient = rc_word_filled(gates, a.width, RC_FALSE);
    rc_word difference = rc_word_filled(gates, a.width, RC_FALSE);
    rc_word remainder = rc_word_filled(gates, a.width, RC_FALSE);
    memcpy(remainder.bits, a.bits, a.width * sizeof *a.bits);
    for (uint32_t used = 1; used <= a.width; used++) {
        rc_signal *rest = remainder.bits + a.width - used;
        rc_signal carry = RC_TRUE;
        for (uint32_t i = 0; i < used; i++) {
            difference.bits[i] = rest[i];
            carry = add_bit(gates, &difference.bits[i], -b.bits[i], carry);
        }
        rc_signal fits = rc_and(gates, carry, high_zero.bits[used - 1]);
        quotient->bits[a.width - used] = fits;
        for (uint32_t i = 0; i < used; i++)
            rest[i] = rc_ite(gates, fits, difference.bits[i], rest[i]);
    }
    return remainder;
}

/* Operands that were widened with zeros, as C promotes them, need only the narrow divider. */
static rc_word divide_narrowly(rc_gates *gates, rc_word a, rc_word b, rc_word *quotient) {
    uint32_t width = a.width;
    while (a.width > 1 && rc_word_sign(a) == RC_FALSE && rc_word_sign(b) == RC_FALSE)
        b.width = --a.width;
    rc_word low_quotient, low_remainder = divide(gates, a, b, &low_quotient);
    rc_word remainder = rc_word_filled(gates, width, RC_FALSE);
    *quotient =
        rc_word_filled(gates, width, rc_word_equal(gates, b, rc_word_filled(gates, b.width, RC_FALSE)));
    memcpy(quotient->bits, low_quotient.bits, a.width * sizeof *a.bits);
    memcpy(remainder.bits, low_remainder.bits, a.width * sizeof *a.bits);
    return remainder;
}

rc_word rc_word_quotient(rc_gates *gates, rc_word a, rc_word b) {
    rc_word quotient;
    divide_narrowly(gates, a, b, &quotient);
    return quotient;
}

rc_word rc_word_remainder(rc_gates *gates, rc_word a, rc_word b) {
    rc_word quotient;
    return divide_narrowly(gates, a, b, &quotient);
}

/* A barrel shifter: one stage for each bit of the distance that is less than the width, and one for the rest.
 */
static rc_word shift(rc_gates *gates, rc_word word, rc_word distance, bool left, rc_signal fill) {
    uint32_t stage = 0;
    for (uint32_t step = 1; step < word.width; step *= 2, stage++) {
        rc_word moved = rc_word_filled(gates, word.width, fill);
        memcpy(moved.bits + (left ? step : 0), word.bits + (left ? 0 : step),
               (word.width - step) * sizeof *word.bits);
        word = rc_word_ite(gates, distance.bits[stage], moved, word);
    }
    rc_signal near = rc_all(gates, rc_word_not(gates, distance).bits + stage, distance.width - stage);
    return rc_word_ite(gates, near, word, rc_word_filled(gates, word.width, fill));
}

rc_word rc_word_shift_left(rc_gates *gates, rc_word a, rc_word b) {
    return shift(gates, a, b, true, RC_FALSE);
}
rc_word rc_word_shift_right(rc_gates *gates, rc_word a, rc_word b) {
    return shift(gates, a, b, false, RC_FALSE);
}

rc_word rc_word_shift_right_signed(rc_gates *gates, rc_word a, rc_word b) {
    return shift(gates, a, b, false, rc_word_sign(a));
}
