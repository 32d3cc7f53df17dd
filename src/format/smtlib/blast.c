#include "base/limits.h"

#ifdef RECOUNT_HAVE_Z3

#include "format/smtlib/blast.h"

#include <string.h>

/* One application, whose operands have been blasted. */
typedef struct application {
    rc_blaster *blaster;
    rc_gates *gates;
    Z3_ast term;
    Z3_func_decl declaration;
    Z3_decl_kind kind;
    const rc_word *operands;
    size_t count;
    uint32_t width;
} application;

static const char *name_of(const application *call) {
    const rc_z3 *z3 = call->blaster->z3;
    return z3->get_symbol_string(z3->context, z3->get_decl_name(z3->context, call->declaration));
}

__attribute__((noreturn)) static void refuse(const application *call) {
    rc_fail(RECOUNT_ERROR_UNSUPPORTED,
            "\"%s\" is not supported here; only the sorts and operators of QF_BV are", name_of(call));
}

static uint32_t parameter(const application *call, unsigned index) {
    const rc_z3 *z3 = call->blaster->z3;
    return (uint32_t)z3->get_decl_int_parameter(z3->context, call->declaration, index);
}

static rc_word one_bit(const application *call, rc_signal signal) {
    return rc_word_filled(call->gates, 1, signal);
}

static const rc_smt_meaning *meaning_of(const application *call) {
    const rc_smt_script *script = call->blaster->script;
    const char *name = name_of(call);
    uint32_t symbol = rc_symbols_find(&script->symbols, (rc_slice){name, strlen(name)});
    if (symbol == RC_NO_SYMBOL || script->meanings.items[symbol].width != call->width)
        refuse(call);
    return &script->meanings.items[symbol];
}

static rc_word blast_constant(const application *call) {
    int32_t first = meaning_of(call)->first;
    if (first == 0)
        refuse(call);
    rc_word word = rc_word_filled(call->gates, call->width, RC_FALSE);
    for (uint32_t i = 0; i < word.width; i++)
        word.bits[i] = first + (int32_t)i;
    return word;
}

static rc_word blast_numeral(const application *call) {
    const rc_z3 *z3 = call->blaster->z3;
    rc_word word = rc_word_filled(call->gates, call->width, RC_FALSE);
    mpz_ptr value = rc_integer_new(call->gates->scratch);
    if (mpz_set_str(value, z3->get_numeral_string(z3->context, call->term), 10) != 0)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory in Z3");
    for (uint32_t i = 0; i < word.width; i++)
        word.bits[i] = mpz_tstbit(value, i) ? RC_TRUE : RC_FALSE;
    rc_free(value);
    return word;
}

static rc_word blast_leaf(const application *call) {
    if (call->kind == Z3_OP_TRUE || call->kind == Z3_OP_FALSE)
        return one_bit(call, call->kind == Z3_OP_TRUE ? RC_TRUE : RC_FALSE);
    if (call->kind != Z3_OP_BNUM && call->kind != Z3_OP_UNINTERPRETED)
        refuse(call);
    return call->kind == Z3_OP_BNUM ? blast_numeral(call) : blast_constant(call);
}

/* For `sign` 1 a conjunction, for -1 a disjunction. */
static rc_word blast_junction(const application *call, rc_signal sign) {
    rc_word inputs = rc_word_filled(call->gates, (uint32_t)call->count, RC_FALSE);
    for (size_t i = 0; i < call->count; i++)
        inputs.bits[i] = sign * call->operands[i].bits[0];
    if (call->kind == Z3_OP_IMPLIES)
        for (size_t i = 0; i + 1 < call->count; i++)
            inputs.bits[i] = -inputs.bits[i];
    return one_bit(call, sign * rc_all(call->gates, inputs.bits, inputs.width));
}

/* Equality holds between neighbours, and distinctness between all pairs. */
static rc_word blast_equality(const application *call, bool distinct) {
    rc_i32s facts = {0};
    for (size_t i = 1; i < call->count; i++) {
        for (size_t other = distinct ? 0 : i - 1; other < i; other++) {
            rc_signal equal = rc_word_equal(call->gates, call->operands[other], call->operands[i]);
            rc_push(call->gates->scratch, facts, distinct ? -equal : equal);
        }
    }
    return one_bit(call, rc_all(call->gates, facts.items, facts.size));
}

static rc_word blast_concatenation(const application *call) {
    rc_word word = rc_word_filled(call->gates, call->width, RC_FALSE);
    rc_signal *bits = word.bits;
    for (size_t i = call->count; i-- > 0; bits += call->operands[i].width)
        memcpy(bits, call->operands[i].bits, call->operands[i].width * sizeof *bits);
    return word;
}

/* Takes the operand's bits from `start` on, round and round: extraction, repetition and rotation. */
static rc_word blast_cycle(const application *call, uint32_t start) {
    rc_word operand = call->operands[0];
    rc_word word = rc_word_filled(call->gates, call->width, RC_FALSE);
    for (uint32_t i = 0; i < word.width; i++)
        word.bits[i] = operand.bits[(start % operand.width + i) % operand.width];
    return word;
}

static rc_word blast_extension(const application *call, rc_signal fill) {
    rc_word word = rc_word_filled(call->gates, call->width, fill);
    memcpy(word.bits, call->operands[0].bits, call->operands[0].width * sizeof *word.bits);
    return word;
}

static bool blast_comparison(const application *call, rc_word *result) {
    static const struct {
        Z3_decl_kind kind;
        bool is_signed, swapped, negated;
    } comparisons[] = {
        {Z3_OP_ULT, false, false, false}, {Z3_OP_UGT, false, true, false}, {Z3_OP_UGEQ, false, false, true},
        {Z3_OP_ULEQ, false, true, true},  {Z3_OP_SLT, true, false, false}, {Z3_OP_SGT, true, true, false},
        {Z3_OP_SGEQ, true, false, true},  {Z3_OP_SLEQ, true, true, true},
    };
    for (size_t i = 0; i < RC_COUNT_OF(comparisons); i++) {
        if (comparisons[i].kind != call->kind || call->count != 2)
            continue;
        rc_signal less = rc_word_less(call->gates, call->operands[comparisons[i].swapped],
                                      call->operands[!comparisons[i].swapped], comparisons[i].is_signed);
        *result = one_bit(call, comparisons[i].negated ? -less : less);
        return true;
    }
    return false;
}

static bool blast_left_fold(const application *call, rc_word *result) {
    static const struct {
        Z3_decl_kind kind;
        bool negated;
        rc_bit_operation *on_bits;
        rc_word_operation *on_words;
    } folds[] = {
        {Z3_OP_BAND, .on_bits = rc_and},
        {Z3_OP_BOR, .on_bits = rc_or},
        {Z3_OP_BXOR, .on_bits = rc_xor},
        {Z3_OP_XOR, .on_bits = rc_xor},
        {Z3_OP_BNAND, .negated = true, .on_bits = rc_and},
        {Z3_OP_BNOR, .negated = true, .on_bits = rc_or},
        {Z3_OP_BXNOR, .negated = true, .on_bits = rc_xor},
        {Z3_OP_BADD, .on_words = rc_word_add},
        {Z3_OP_BSUB, .on_words = rc_word_subtract},
        {Z3_OP_BMUL, .on_words = rc_word_multiply},
        {Z3_OP_BUDIV, .on_words = rc_word_quotient},
        {Z3_OP_BUREM, .on_words = rc_word_remainder},
        {Z3_OP_BSDIV, .on_words = rc_word_signed_quotient},
        {Z3_OP_BSREM, .on_words = rc_word_signed_remainder},
        {Z3_OP_BSMOD, .on_words = rc_word_signed_modulus},
        {Z3_OP_BSHL, .on_words = rc_word_shift_left},
        {Z3_OP_BLSHR, .on_words = rc_word_shift_right},
        {Z3_OP_BASHR, .on_words = rc_word_shift_right_signed},
    };
    for (size_t i = 0; i < RC_COUNT_OF(folds); i++) {
        if (folds[i].kind != call->kind)
            continue;
        *result = call->operands[0];
        for (size_t next = 1; next < call->count; next++) {
            *result = folds[i].on_bits
                          ? rc_word_bitwise(call->gates, folds[i].on_bits, *result, call->operands[next])
                          : folds[i].on_words(call->gates, *result, call->operands[next]);
            if (folds[i].negated)
                *result = rc_word_not(call->gates, *result);
        }
        return true;
    }
    return false;
}

static rc_word blast_operator(const application *call) {
    rc_gates *gates = call->gates;
    rc_word first = call->operands[0];
    rc_word result;
    switch (call->kind) {
    case Z3_OP_NOT:
    case Z3_OP_BNOT:
        return rc_word_not(gates, first);
    case Z3_OP_BNEG:
        return rc_word_negate(gates, first);
    case Z3_OP_AND:
        return blast_junction(call, 1);
    case Z3_OP_OR:
    case Z3_OP_IMPLIES:
        return blast_junction(call, -1);
    case Z3_OP_EQ:
    case Z3_OP_IFF:
    case Z3_OP_BCOMP:
    case Z3_OP_DISTINCT:
        return blast_equality(call, call->kind == Z3_OP_DISTINCT);
    case Z3_OP_ITE:
        return rc_word_ite(gates, first.bits[0], call->operands[1], call->operands[2]);
    case Z3_OP_CONCAT:
        return blast_concatenation(call);
    case Z3_OP_EXTRACT:
        return blast_cycle(call, parameter(call, 1));
    case Z3_OP_REPEAT:
        return blast_cycle(call, 0);
    case Z3_OP_ROTATE_LEFT:
        return blast_cycle(call, first.width - parameter(call, 0) % first.width);
    case Z3_OP_ROTATE_RIGHT:
        return blast_cycle(call, parameter(call, 0));
    case Z3_OP_ZERO_EXT:
        return blast_extension(call, RC_FALSE);
    case Z3_OP_SIGN_EXT:
        return blast_extension(call, rc_word_sign(first));
    case Z3_OP_BREDAND:
        return one_bit(call, rc_all(gates, first.bits, first.width));
    case Z3_OP_BREDOR:
        return one_bit(call, -rc_all(gates, rc_word_not(gates, first).bits, first.width));
    default:
        if (!blast_left_fold(call, &result) && !blast_comparison(call, &result))
            refuse(call);
        return result;
    }
}

static rc_word blast(const application *call) {
    return call->count == 0 ? blast_leaf(call) : blast_operator(call);
}

static uint32_t width_of(const application *call) {
    const rc_z3 *z3 = call->blaster->z3;
    Z3_sort sort = z3->get_sort(z3->context, call->term);
    Z3_sort_kind kind = z3->get_sort_kind(z3->context, sort);
    if (kind == Z3_BOOL_SORT)
        return 1;
    if (kind != Z3_BV_SORT)
        refuse(call);
    uint32_t width = z3->get_bv_sort_size(z3->context, sort);
    if (width == 0 || width > RC_MAX_BIT_WIDTH)
        rc_fail(RECOUNT_ERROR_LIMIT, "a term's width of %u bits is not from 1 to %d", width,
                RC_MAX_BIT_WIDTH);
    return width;
}

static rc_word *word_of(rc_blaster *blaster, Z3_ast term) {
    size_t id = blaster->z3->get_ast_id(blaster->z3->context, term);
    if (id >= blaster->words.size)
        rc_resize(blaster->gates.scratch, blaster->words, id + 1);
    return &blaster->words.items[id];
}

/* The term that a name abbreviates, or NULL. */
static Z3_ast find_definition(const application *call) {
    const rc_z3 *z3 = call->blaster->z3;
    uint32_t definition =
        call->kind == Z3_OP_UNINTERPRETED && call->count == 0 ? meaning_of(call)->definition : 0;
    if (definition == 0)
        return NULL;
    Z3_ast equation = z3->ast_vector_get(z3->context, z3->assertions, definition - 1);
    return z3->get_app_arg(z3->context, z3->to_app(z3->context, equation), 1);
}

/* Blasts the term if its operands are ready, and otherwise queues those. */
static bool try_to_blast(rc_blaster *blaster, Z3_ast term) {
    const rc_z3 *z3 = blaster->z3;
    if (!z3->is_app(z3->context, term))
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "quantifiers are not supported");
    Z3_app applied = z3->to_app(z3->context, term);
    application call = {.blaster = blaster,
                        .gates = &blaster->gates,
                        .term = term,
                        .declaration = z3->get_app_decl(z3->context, applied),
                        .count = z3->get_app_num_args(z3->context, applied)};
    call.kind = z3->get_decl_kind(z3->context, call.declaration);
    call.width = width_of(&call);
    Z3_ast definition = find_definition(&call);
    call.count += definition != NULL;
    size_t waiting = blaster->pending.size;
    rc_reserve(call.gates->scratch, blaster->operands, call.count);
    for (unsigned i = (unsigned)call.count; i-- > 0;) {
        Z3_ast operand = definition ? definition : z3->get_app_arg(z3->context, applied, i);
        blaster->operands.items[i] = *word_of(blaster, operand);
        if (blaster->operands.items[i].width == 0)
            rc_push(call.gates->scratch, blaster->pending, operand);
    }
    if (blaster->pending.size > waiting)
        return false;
    call.operands = blaster->operands.items;
    rc_word word = definition ? call.operands[0] : blast(&call);
    *word_of(blaster, term) = word;
    return true;
}

rc_word rc_blast(rc_blaster *blaster, Z3_ast term) {
    blaster->pending.size = 0;
    rc_push(blaster->gates.scratch, blaster->pending, term);
    while (blaster->pending.size > 0)
        if (word_of(blaster, rc_last(blaster->pending))->width > 0 ||
            try_to_blast(blaster, rc_last(blaster->pending)))
            blaster->pending.size--;
    return *word_of(blaster, term);
}

#endif
