#include "format/smtlib/term/terms.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/random.h"

#include <assert.h>
#include <string.h>

/* Negations and slices cost no gates, so there may be more terms than gates. */
enum { MOST_NODES = 2 * RC_MAX_GATES, MOST_PARTS = 8 * RC_MAX_GATES, MOST_STEPS = 32 * RC_MAX_GATES };

__attribute__((noreturn)) static void refuse_size(void) {
    rc_fail(RECOUNT_ERROR_LIMIT, "the terms are past the limit of %d gates", RC_MAX_GATES);
}

void rc_terms_spend(rc_terms *terms, uint64_t steps) {
    terms->steps += steps;
    if (terms->steps > MOST_STEPS)
        refuse_size();
}

/* A node's operands or limbs, as bytes. */
typedef struct content {
    const void *bytes;
    size_t size;
} content;

static content content_of(const rc_terms *terms, const rc_term_node *node) {
    if (node->count == 0)
        return (content){"", 0};
    if (node->kind == RC_OP_VALUE)
        return (content){terms->limbs.items + node->first, node->count * sizeof(mp_limb_t)};
    return (content){terms->operands.items + node->first, node->count * sizeof(rc_term)};
}

static uint32_t hash_of(const rc_term_node *node, content parts) {
    uint64_t shape = (uint64_t)node->detail << 32 ^ (uint64_t)node->index_width << 24 ^
                     (uint64_t)node->width << 6 ^ node->kind;
    return (uint32_t)rc_mix(shape) + rc_hash_bytes(parts.bytes, parts.size);
}

/* An equal term, or 0. */
static rc_term find(const rc_terms *terms, const rc_term_node *node, content parts) {
    rc_probe probe = rc_hash_probe(&terms->index, hash_of(node, parts));
    for (rc_term term; (term = rc_probe_next(&probe)) != RC_NONE;) {
        const rc_term_node *held = rc_term_at(terms, term);
        if (held->kind == node->kind && held->width == node->width && held->detail == node->detail &&
            held->index_width == node->index_width && held->count == node->count &&
            (parts.size == 0 || memcmp(content_of(terms, held).bytes, parts.bytes, parts.size) == 0))
            return term;
    }
    return 0;
}

static rc_term share(rc_terms *terms, rc_term_node node, content parts) {
    rc_terms_spend(terms, 1 + node.count);
    rc_term term = find(terms, &node, parts);
    if (term != 0)
        return term;
    uint32_t hash = hash_of(&node, parts);
    rc_hash_reserve(terms->pool, &terms->index, terms->nodes.size);
    if (terms->nodes.size >= MOST_NODES || terms->operands.size + terms->limbs.size + node.count > MOST_PARTS)
        refuse_size();
    if (node.kind == RC_OP_VALUE) {
        node.first = (uint32_t)terms->limbs.size;
        rc_append(terms->pool, terms->limbs, parts.bytes, node.count);
    } else {
        node.first = (uint32_t)terms->operands.size;
        rc_append(terms->pool, terms->operands, parts.bytes, node.count);
    }
    rc_push(terms->pool, terms->nodes, node);
    terms->stores += node.kind == RC_OP_STORE;
    term = (rc_term)terms->nodes.size - 1;
    rc_hash_insert(terms->pool, &terms->index, hash, term);
    rc_last(terms->nodes).fingerprint = rc_term_fingerprint(terms, term);
    return term;
}

static rc_term_node plain_node(rc_term_node shape, size_t count) {
    return (rc_term_node){.kind = shape.kind,
                          .open = shape.kind == RC_OP_PARAMETER,
                          .width = shape.width,
                          .index_width = shape.index_width,
                          .detail = shape.detail,
                          .count = (uint32_t)count};
}

rc_term rc_term_intern(rc_terms *terms, rc_term_node shape, const rc_term *operands, size_t count) {
    assert(shape.kind != RC_OP_VALUE && shape.width > 0);
    rc_term_node node = plain_node(shape, count);
    node.nonlinear =
        shape.kind == RC_OP_MULTIPLY || shape.kind == RC_OP_QUOTIENT || shape.kind == RC_OP_REMAINDER;
    for (size_t i = 0; i < count; i++) {
        node.open = node.open || rc_term_at(terms, operands[i])->open;
        node.nonlinear = node.nonlinear || rc_term_at(terms, operands[i])->nonlinear;
    }
    return share(terms, node, (content){operands, count * sizeof *operands});
}

rc_term rc_term_find(rc_terms *terms, rc_term_node shape, const rc_term *operands, size_t count) {
    rc_term_node node = plain_node(shape, count);
    rc_terms_spend(terms, 1);
    return find(terms, &node, (content){operands, count * sizeof *operands});
}

rc_term rc_term_value(rc_terms *terms, mpz_ptr number, uint32_t width) {
    assert(width > 0);
    mpz_fdiv_r_2exp(number, number, width);
    rc_term_node node = {.kind = RC_OP_VALUE, .width = width, .count = (uint32_t)mpz_size(number)};
    return share(terms, node, (content){mpz_limbs_read(number), node.count * sizeof(mp_limb_t)});
}

rc_term rc_term_number(rc_terms *terms, long number, uint32_t width) {
    mpz_set_si(terms->result, number);
    return rc_term_value(terms, terms->result, width);
}

mpz_srcptr rc_term_digits(const rc_terms *terms, rc_term value, mpz_ptr view) {
    static const mp_limb_t zero = 0;
    const rc_term_node *node = rc_term_at(terms, value);
    assert(node->kind == RC_OP_VALUE);
    return mpz_roinit_n(view, node->count > 0 ? terms->limbs.items + node->first : &zero, node->count);
}

rc_term rc_term_variable(rc_terms *terms, uint32_t width, uint32_t index_width) {
    rc_term_node shape = {RC_OP_VARIABLE, .width = width, .index_width = index_width,
                          .detail = (uint32_t)terms->nodes.size};
    return rc_term_intern(terms, shape, NULL, 0);
}

void rc_term_take_note(rc_terms *terms, rc_term term, rc_term_note note, uint32_t value) {
    rc_push(terms->pool, terms->trail, (rc_term_change){term, note, rc_term_noted(terms, term, note)});
    rc_term_at(terms, term)->notes[note] = value;
}

rc_terms rc_terms_new(rc_pool *pool) {
    rc_terms terms = {.pool = pool, .result = rc_integer_new(pool), .spare = rc_integer_new(pool)};
    rc_resize(pool, terms.nodes, 1);
    rc_term_variable(&terms, 1, 0);
    assert(terms.nodes.size == RC_ELSEWHERE + 1);
    return terms;
}

rc_terms_mark rc_terms_position(const rc_terms *terms) {
    return (rc_terms_mark){terms->nodes.size, terms->operands.size, terms->limbs.size, terms->trail.size,
                           terms->stores,     terms->awaited.size,  terms->steps};
}

void rc_terms_restore(rc_terms *terms, const rc_terms_mark *mark) {
    while (terms->trail.size > mark->trail) {
        rc_term_change change = rc_pop(terms->trail);
        rc_term_at(terms, change.term)->notes[change.note] = change.old;
    }
    for (; terms->nodes.size > mark->nodes; terms->nodes.size--)
        rc_hash_remove(&terms->index,
                       hash_of(&rc_last(terms->nodes), content_of(terms, &rc_last(terms->nodes))),
                       (rc_term)terms->nodes.size - 1);
    terms->operands.size = mark->operands;
    terms->limbs.size = mark->limbs;
    terms->stores = mark->stores;
    terms->steps = mark->steps;
    terms->awaited.size = mark->awaited;
}
