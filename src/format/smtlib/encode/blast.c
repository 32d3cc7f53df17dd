/* Bit-blasting: each term becomes a word of gates, once. */
#include "format/smtlib/encode/encode.h"

#include <assert.h>
#include <string.h>

rc_word rc_smt_word_of(const rc_smt_script *script, rc_term term) {
    uint32_t place = rc_term_noted(&script->terms, term, RC_NOTE_WORD);
    assert(place != 0);
    return (rc_word){script->encoding.bits.items + place - 1, rc_term_width(&script->terms, term)};
}

void rc_smt_keep_word(rc_smt_script *script, rc_term term, rc_word word) {
    assert(word.width == rc_term_width(&script->terms, term));
    size_t first = script->encoding.bits.size;
    rc_append(script->pool, script->encoding.bits, word.bits, word.width);
    rc_term_take_note(&script->terms, term, RC_NOTE_WORD, (uint32_t)first + 1);
}

static rc_word operand_word(const rc_smt_script *script, rc_term term, uint32_t index) {
    return rc_smt_word_of(script, rc_term_operand(&script->terms, term, index));
}

static void blast_and(rc_smt_script *script, rc_term term, rc_word result) {
    rc_gates *gates = &script->encoding.gates;
    rc_word column = rc_word_filled(gates, rc_term_arity(&script->terms, term), RC_FALSE);
    for (uint32_t bit = 0; bit < result.width; bit++) {
        for (uint32_t i = 0; i < column.width; i++)
            column.bits[i] = operand_word(script, term, i).bits[bit];
        result.bits[bit] = column.width == 2 ? rc_and(gates, column.bits[0], column.bits[1])
                                             : rc_all(gates, column.bits, column.width);
    }
    rc_free(column.bits);
}

/* The kinds whose bits are values or those of their operands, and `and`. */
static rc_word blast_bit_by_bit(rc_smt_script *script, rc_term term) {
    const rc_term_node *node = rc_term_at(&script->terms, term);
    rc_word result = rc_word_filled(&script->encoding.gates, node->width, RC_FALSE);
    if (node->kind == RC_OP_VALUE) {
        mpz_t view;
        mpz_srcptr number = rc_term_digits(&script->terms, term, view);
        for (uint32_t bit = 0; bit < result.width; bit++)
            result.bits[bit] = mpz_tstbit(number, bit) ? RC_TRUE : RC_FALSE;
    } else if (node->kind == RC_OP_AND) {
        blast_and(script, term, result);
    } else if (node->kind == RC_OP_CONCAT) {
        for (uint32_t i = 0, end = result.width; i < node->count; i++) {
            rc_word part = operand_word(script, term, i);
            end -= part.width;
            memcpy(result.bits + end, part.bits, part.width * sizeof *part.bits);
        }
    } else {
        assert(node->kind == RC_OP_EXTRACT || node->kind == RC_OP_REPEAT);
        rc_word whole = operand_word(script, term, 0);
        for (uint32_t bit = 0; bit < result.width; bit++)
            result.bits[bit] = whole.bits[(node->detail + bit) % whole.width];
    }
    return result;
}

static rc_word blast_operator(rc_smt_script *script, rc_term term) {
    static rc_word_operation *const arithmetic[RC_OP_SELECT] = {[RC_OP_ADD] = rc_word_add,
                                                                [RC_OP_MULTIPLY] = rc_word_multiply,
                                                                [RC_OP_QUOTIENT] = rc_word_quotient,
                                                                [RC_OP_REMAINDER] = rc_word_remainder,
                                                                [RC_OP_SHIFT_LEFT] = rc_word_shift_left,
                                                                [RC_OP_SHIFT_RIGHT] = rc_word_shift_right,
                                                                [RC_OP_SHIFT_RIGHT_SIGNED] =
                                                                    rc_word_shift_right_signed};
    rc_gates *gates = &script->encoding.gates;
    rc_term_kind kind = rc_term_at(&script->terms, term)->kind;
    if (kind == RC_OP_VALUE || kind == RC_OP_AND || kind == RC_OP_CONCAT || kind == RC_OP_EXTRACT ||
        kind == RC_OP_REPEAT)
        return blast_bit_by_bit(script, term);
    rc_word a = operand_word(script, term, 0);
    rc_word b = kind == RC_OP_NOT ? a : operand_word(script, term, 1);
    switch (kind) {
    case RC_OP_NOT:
        return rc_word_not(gates, a);
    case RC_OP_XOR:
        return rc_word_bitwise(gates, rc_xor, a, b);
    case RC_OP_ITE:
        return rc_word_ite(gates, rc_word_sign(a), b, operand_word(script, term, 2));
    case RC_OP_EQUAL:
        return rc_word_filled(gates, 1, rc_word_equal(gates, a, b));
    case RC_OP_LESS:
    case RC_OP_SIGNED_LESS:
        return rc_word_filled(gates, 1, rc_word_less(gates, a, b, kind == RC_OP_SIGNED_LESS));
    default:
        return arithmetic[kind](gates, a, b);
    }
}

static bool is_encoded(const rc_terms *terms, rc_term term) {
    return term == RC_ELSEWHERE || rc_term_is_array(terms, term) ||
           rc_term_noted(terms, term, RC_NOTE_WORD) != 0;
}

/* Of operands that are not both encoded, so that a step tries it only once. */
static bool is_comparison(const rc_terms *terms, rc_term term) {
    return (rc_term_is(terms, term, RC_OP_EQUAL) || rc_term_is(terms, term, RC_OP_LESS) ||
            rc_term_is(terms, term, RC_OP_SIGNED_LESS)) &&
           !(is_encoded(terms, rc_term_operand(terms, term, 0)) &&
             is_encoded(terms, rc_term_operand(terms, term, 1)));
}

static void blast(void *context, rc_term term) {
    rc_smt_script *script = context;
    rc_terms *terms = &script->terms;
    if (is_encoded(terms, term))
        return;
    assert(!rc_term_at(terms, term)->open && !rc_term_is(terms, term, RC_OP_VARIABLE));
    bool truth;
    if (is_comparison(terms, term) && rc_term_decide_by_cases(terms, term, &truth)) {
        rc_smt_keep_word(script, term, (rc_word){&(rc_signal){truth ? RC_TRUE : RC_FALSE}, 1});
        return;
    }
    size_t awaited = terms->awaited.size;
    for (uint32_t i = rc_term_arity(terms, term); i-- > 0;)
        if (!is_encoded(terms, rc_term_operand(terms, term, i)))
            rc_term_await(terms, rc_term_operand(terms, term, i));
    if (terms->awaited.size > awaited)
        return;
    if (rc_term_is(terms, term, RC_OP_READ)) {
        rc_smt_blast_read(script, term);
    } else if (rc_term_is(terms, term, RC_OP_EQUAL) &&
               rc_term_is_array(terms, rc_term_operand(terms, term, 0))) {
        rc_smt_blast_equation(script, term);
    } else {
        rc_word word = blast_operator(script, term);
        rc_smt_keep_word(script, term, word);
        rc_free(word.bits);
    }
}

rc_word rc_smt_blast(rc_smt_script *script, rc_term term) {
    rc_term_walk(&script->terms, term, blast, script);
    return rc_smt_word_of(script, term);
}

rc_word rc_smt_encode(rc_smt_script *script, rc_term term) {
    rc_smt_blast(script, term);
    rc_smt_spell_out_equations(script);
    return rc_smt_word_of(script, term);
}
