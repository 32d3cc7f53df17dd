/* The constructors of terms. They fold values, put operands in one order and apply local identities, so that
 * more terms are shared. What the gates would fold anyway, such as a shift by a value, is left to them. */
#include "format/smtlib/term/terms.h"

#include <assert.h>

static bool is_value(const rc_terms *terms, rc_term term) { return rc_term_is(terms, term, RC_OP_VALUE); }

static bool is_number(const rc_terms *terms, rc_term term, unsigned long number) {
    mpz_t view;
    return is_value(terms, term) && mpz_cmp_ui(rc_term_digits(terms, term, view), number) == 0;
}

static bool is_ones(const rc_terms *terms, rc_term term) {
    mpz_t view;
    return is_value(terms, term) &&
           mpz_scan0(rc_term_digits(terms, term, view), 0) == rc_term_width(terms, term);
}

static rc_term without_not(const rc_terms *terms, rc_term term) {
    return rc_term_is(terms, term, RC_OP_NOT) ? rc_term_operand(terms, term, 0) : term;
}

static rc_term make(rc_terms *terms, rc_term_node shape, const rc_term *operands, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!is_value(terms, operands[i]))
            return rc_term_intern(terms, shape, operands, count);
    return rc_term_fold(terms, shape, operands, count);
}

static rc_term make_binary(rc_terms *terms, rc_term_kind kind, rc_term a, rc_term b) {
    bool compares = kind == RC_OP_EQUAL || kind == RC_OP_LESS || kind == RC_OP_SIGNED_LESS;
    rc_term_node shape = {(uint8_t)kind, .width = compares ? 1 : rc_term_width(terms, a)};
    return make(terms, shape, (rc_term[]){a, b}, 2);
}

rc_term rc_term_not(rc_terms *terms, rc_term term) {
    if (rc_term_is(terms, term, RC_OP_NOT))
        return rc_term_operand(terms, term, 0);
    return make(terms, (rc_term_node){RC_OP_NOT, .width = rc_term_width(terms, term)}, &term, 1);
}

static rc_term not_if(rc_terms *terms, bool negated, rc_term term) {
    return negated ? rc_term_not(terms, term) : term;
}

static bool has_member(const rc_u32s *sorted, rc_term term) {
    size_t low = 0;
    for (size_t high = sorted->size; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(sorted->items[middle] <= term ? &low : &high) = middle;
    }
    return sorted->items[low] == term;
}

rc_term rc_term_all(rc_terms *terms, const rc_term *operands, size_t count) {
    assert(count > 0);
    uint32_t width = rc_term_width(terms, operands[0]);
    rc_u32s *kept = &terms->sorted;
    rc_term mask = 0;
    kept->size = 0;
    rc_terms_spend(terms, count);
    for (size_t i = 0; i < count; i++) {
        if (is_value(terms, operands[i]))
            mask = mask != 0 ? make_binary(terms, RC_OP_AND, mask, operands[i]) : operands[i];
        else
            rc_push(terms->pool, *kept, operands[i]);
    }
    if (kept->size == 0 || (mask != 0 && is_number(terms, mask, 0)))
        return mask;
    if (mask != 0 && !is_ones(terms, mask))
        rc_push(terms->pool, *kept, mask);
    rc_u32s_sort(kept);
    for (size_t i = 0; i < kept->size; i++)
        if (rc_term_is(terms, kept->items[i], RC_OP_NOT) &&
            has_member(kept, without_not(terms, kept->items[i])))
            return rc_term_number(terms, 0, width);
    if (kept->size == 1)
        return kept->items[0];
    return rc_term_intern(terms, (rc_term_node){RC_OP_AND, .width = width}, kept->items, kept->size);
}

rc_term rc_term_concat(rc_terms *terms, const rc_term *operands, size_t count) {
    uint32_t width = 0;
    for (size_t i = 0; i < count; i++)
        width += rc_term_width(terms, operands[i]);
    return count == 1 ? operands[0]
                      : make(terms, (rc_term_node){RC_OP_CONCAT, .width = width}, operands, count);
}

rc_term rc_term_ite(rc_terms *terms, rc_term condition, rc_term then, rc_term otherwise) {
    if (is_value(terms, condition))
        return is_number(terms, condition, 1) ? then : otherwise;
    if (rc_term_is(terms, condition, RC_OP_NOT))
        return rc_term_ite(terms, without_not(terms, condition), otherwise, then);
    if (rc_term_is(terms, then, RC_OP_ITE) && rc_term_operand(terms, then, 0) == condition)
        then = rc_term_operand(terms, then, 1);
    if (rc_term_is(terms, otherwise, RC_OP_ITE) && rc_term_operand(terms, otherwise, 0) == condition)
        otherwise = rc_term_operand(terms, otherwise, 2);
    if (then == otherwise)
        return then;
    rc_term_node shape = {RC_OP_ITE, .width = rc_term_width(terms, then),
                          .index_width = rc_term_at(terms, then)->index_width};
    if (shape.width == 1 && shape.index_width == 0 && is_value(terms, then) && is_value(terms, otherwise))
        return not_if(terms, is_number(terms, then, 0), condition);
    return rc_term_intern(terms, shape, (rc_term[]){condition, then, otherwise}, 3);
}

/* The operand of a concatenation that holds all the wanted bits, with `low` moved into it; or 0. */
static rc_term enclosing_part(rc_terms *terms, rc_term concat, uint32_t *low, uint32_t width) {
    uint32_t start = 0;
    for (uint32_t i = rc_term_arity(terms, concat); i-- > 0 && start <= *low; rc_terms_spend(terms, 1)) {
        rc_term part = rc_term_operand(terms, concat, i);
        if (*low + width <= start + rc_term_width(terms, part)) {
            *low -= start;
            return part;
        }
        start += rc_term_width(terms, part);
    }
    return 0;
}

rc_term rc_term_extract(rc_terms *terms, rc_term term, uint32_t low, uint32_t width) {
    assert(low + width <= rc_term_width(terms, term));
    bool negated = false;
    for (rc_term inner = term; inner != 0;) {
        term = inner;
        if (width == rc_term_width(terms, term))
            return not_if(terms, negated, term);
        if (rc_term_is(terms, term, RC_OP_NOT) || rc_term_is(terms, term, RC_OP_EXTRACT)) {
            negated ^= rc_term_is(terms, term, RC_OP_NOT);
            low += rc_term_at(terms, term)->detail;
            inner = rc_term_operand(terms, term, 0);
        } else {
            inner = rc_term_is(terms, term, RC_OP_CONCAT) ? enclosing_part(terms, term, &low, width) : 0;
        }
    }
    return not_if(terms, negated,
                  make(terms, (rc_term_node){RC_OP_EXTRACT, .width = width, .detail = low}, &term, 1));
}

rc_term rc_term_repeat(rc_terms *terms, rc_term term, uint32_t times) {
    rc_term_node shape = {RC_OP_REPEAT, .width = times * rc_term_width(terms, term)};
    return times == 1 ? term : make(terms, shape, &term, 1);
}

/* ---- Two operands. Those of a commutative operator come in order: a value first, else the older. */

static rc_term make_xor(rc_terms *terms, rc_term a, rc_term b) {
    if (rc_term_is(terms, a, RC_OP_NOT) || rc_term_is(terms, b, RC_OP_NOT))
        return not_if(terms, rc_term_is(terms, a, RC_OP_NOT) != rc_term_is(terms, b, RC_OP_NOT),
                      rc_term_binary(terms, RC_OP_XOR, without_not(terms, a), without_not(terms, b)));
    if (a == b)
        return rc_term_number(terms, 0, rc_term_width(terms, a));
    if (is_number(terms, a, 0) || is_ones(terms, a))
        return not_if(terms, is_ones(terms, a), b);
    return make_binary(terms, RC_OP_XOR, a, b);
}

static rc_term make_equal(rc_terms *terms, rc_term a, rc_term b) {
    if (rc_term_same_polynomial(terms, a, b))
        return rc_term_number(terms, 1, 1);
    if (without_not(terms, a) == without_not(terms, b))
        return rc_term_number(terms, 0, 1);
    if (rc_term_is(terms, b, RC_OP_NOT) && (is_value(terms, a) || rc_term_is(terms, a, RC_OP_NOT)))
        return rc_term_binary(terms, RC_OP_EQUAL, rc_term_not(terms, a), without_not(terms, b));
    if (is_value(terms, a) && rc_term_width(terms, a) == 1)
        return not_if(terms, is_number(terms, a, 0), b);
    return make_binary(terms, RC_OP_EQUAL, a, b);
}

static rc_term make_commutative(rc_terms *terms, rc_term_kind kind, rc_term a, rc_term b) {
    if (is_value(terms, a) != is_value(terms, b) ? is_value(terms, b) : b < a)
        return make_commutative(terms, kind, b, a);
    if (kind == RC_OP_XOR)
        return make_xor(terms, a, b);
    if (kind == RC_OP_EQUAL)
        return make_equal(terms, a, b);
    if (is_number(terms, a, kind == RC_OP_MULTIPLY))
        return b;
    return kind == RC_OP_MULTIPLY && is_number(terms, a, 0) ? a : make_binary(terms, kind, a, b);
}

static rc_term make_less(rc_terms *terms, rc_term_kind kind, rc_term a, rc_term b) {
    if (rc_term_same_polynomial(terms, a, b))
        return rc_term_number(terms, 0, 1);
    if (kind == RC_OP_LESS && rc_term_is(terms, a, RC_OP_REMAINDER) && rc_term_operand(terms, a, 1) == b)
        return rc_term_not(
            terms, rc_term_binary(terms, RC_OP_EQUAL, b, rc_term_number(terms, 0, rc_term_width(terms, b))));
    return make_binary(terms, kind, a, b);
}

rc_term rc_term_binary(rc_terms *terms, rc_term_kind kind, rc_term a, rc_term b) {
    assert(rc_term_width(terms, a) == rc_term_width(terms, b));
    switch (kind) {
    case RC_OP_AND:
        return rc_term_all(terms, (rc_term[]){a, b}, 2);
    case RC_OP_XOR:
    case RC_OP_EQUAL:
    case RC_OP_ADD:
    case RC_OP_MULTIPLY:
        return make_commutative(terms, kind, a, b);
    case RC_OP_LESS:
    case RC_OP_SIGNED_LESS:
        return make_less(terms, kind, a, b);
    case RC_OP_QUOTIENT:
        return is_number(terms, b, 1) ? a : make_binary(terms, kind, a, b);
    case RC_OP_REMAINDER:
        if (a == b || is_number(terms, b, 1))
            return rc_term_number(terms, 0, rc_term_width(terms, a));
        /* fall through */
    default:
        return is_number(terms, a, 0) || is_number(terms, b, 0) ? a : make_binary(terms, kind, a, b);
    }
}

rc_term rc_term_rebuild(rc_terms *terms, rc_term term, const rc_term *operands) {
    rc_term_node node = *rc_term_at(terms, term);
    switch (node.kind) {
    case RC_OP_NOT:
        return rc_term_not(terms, operands[0]);
    case RC_OP_AND:
        return rc_term_all(terms, operands, node.count);
    case RC_OP_CONCAT:
        return rc_term_concat(terms, operands, node.count);
    case RC_OP_ITE:
        return rc_term_ite(terms, operands[0], operands[1], operands[2]);
    case RC_OP_EXTRACT:
        return rc_term_extract(terms, operands[0], node.detail, node.width);
    case RC_OP_REPEAT:
        return rc_term_repeat(terms, operands[0], node.width / rc_term_width(terms, operands[0]));
    case RC_OP_READ:
        return rc_term_select(terms, operands[0], operands[1]);
    case RC_OP_STORE:
        return rc_term_store(terms, operands[0], operands[1], operands[2]);
    case RC_OP_FILL:
        return rc_term_fill(terms, node.index_width, operands[0]);
    default:
        assert(node.count == 2 && node.kind != RC_OP_SELECT);
        return rc_term_binary(terms, node.kind, operands[0], operands[1]);
    }
}
