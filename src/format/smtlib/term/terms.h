/* Bit-vector and array terms as a shared graph: equal terms have one number.
 *
 * A Bool is a bit-vector of width 1 here, and SMT-LIB's operators are spelled with the few below. The
 * constructors rewrite, but only to a term that has the same value under every assignment, so counts are
 * kept. Terms are as deep as they are large, so nothing recurses over them. */
#ifndef RC_FORMAT_SMTLIB_TERM_TERMS_H
#define RC_FORMAT_SMTLIB_TERM_TERMS_H

#include "base/hash_table.h"
#include "base/number.h"
#include "base/vector.h"

/* Above those of its operands. 0 is no term. */
typedef uint32_t rc_term;

typedef enum rc_term_kind {
    RC_OP_VALUE,
    RC_OP_VARIABLE,
    RC_OP_PARAMETER, /* `detail` is its position in a definition */
    RC_OP_NOT,
    RC_OP_AND, /* of any number of operands */
    RC_OP_XOR,
    RC_OP_ITE,
    RC_OP_EQUAL,
    RC_OP_LESS,
    RC_OP_SIGNED_LESS,
    RC_OP_ADD,
    RC_OP_MULTIPLY,
    RC_OP_QUOTIENT,
    RC_OP_REMAINDER,
    RC_OP_SHIFT_LEFT,
    RC_OP_SHIFT_RIGHT,
    RC_OP_SHIFT_RIGHT_SIGNED,
    RC_OP_CONCAT,  /* of any number of operands, most significant first */
    RC_OP_EXTRACT, /* `detail` is the lowest bit */
    RC_OP_REPEAT,
    RC_OP_READ, /* of an array that is a variable or parameter, at an index */
    RC_OP_STORE,
    RC_OP_FILL,  /* the array that has one value everywhere */
    RC_OP_SELECT /* no term, but the memo of a `select`: its result is the note RC_NOTE_DEFINITION */
} rc_term_kind;

/* What is known of a term besides its shape. A note starts as 0, and rc_terms_restore takes it back. */
typedef enum rc_term_note {
    RC_NOTE_WORD,        /* where the encoding keeps its bits */
    RC_NOTE_REPLACEMENT, /* a term that the assertions make equal to it */
    RC_NOTE_DEFINITION,  /* of an array variable: the array that `select` reads in its place */
    RC_NOTE_DECLARATION, /* of a variable: the binding that made it, plus 1 */
    RC_NOTE_IS_INDEX,    /* equations of arrays are spelled out at it */
    RC_NOTE_COUNT
} rc_term_note;

typedef struct rc_term_node {
    uint8_t kind;
    bool open;            /* it has a parameter in it */
    bool nonlinear;       /* it has a product, quotient or remainder in it */
    uint32_t width;       /* of an array, that of its elements */
    uint32_t index_width; /* 0 unless it is an array */
    uint32_t detail;
    uint32_t first, count; /* its operands, or the limbs of a value */
    uint32_t notes[RC_NOTE_COUNT];
    uint32_t pass; /* in which `image` was set */
    rc_term image;
    uint64_t fingerprint;
} rc_term_node;

typedef struct rc_term_change {
    rc_term term;
    rc_term_note note;
    uint32_t old;
} rc_term_change;

typedef struct rc_terms_mark {
    size_t nodes, operands, limbs, trail, stores, awaited;
    uint64_t steps;
} rc_terms_mark;

typedef struct rc_terms {
    rc_pool *pool;
    RC_VECTOR(rc_term_node) nodes;
    rc_u32s operands;
    RC_VECTOR(mp_limb_t) limbs;
    rc_hash_table index; /* of the terms */
    RC_VECTOR(rc_term_change) trail;
    size_t stores; /* nodes of that kind */
    uint64_t steps;
    uint32_t pass;
    rc_u32s awaited, gathered, sorted;
    mpz_ptr result, spare;
} rc_terms;

/* ---- terms.c */

rc_terms rc_terms_new(rc_pool *pool);

rc_terms_mark rc_terms_position(const rc_terms *terms);

/* Drops the terms and notes that came after the mark. It cannot fail. */
void rc_terms_restore(rc_terms *terms, const rc_terms_mark *mark);

/* Announces work. Too much of it, like too many terms, fails with `limit`. */
void rc_terms_spend(rc_terms *terms, uint64_t steps);

/* Valid until the next term is made. */
static inline rc_term_node *rc_term_at(const rc_terms *terms, rc_term term) {
    return &terms->nodes.items[term];
}

static inline bool rc_term_is(const rc_terms *terms, rc_term term, rc_term_kind kind) {
    return rc_term_at(terms, term)->kind == kind;
}

static inline uint32_t rc_term_width(const rc_terms *terms, rc_term term) {
    return rc_term_at(terms, term)->width;
}

static inline bool rc_term_is_array(const rc_terms *terms, rc_term term) {
    return rc_term_at(terms, term)->index_width > 0;
}

static inline uint32_t rc_term_arity(const rc_terms *terms, rc_term term) {
    return rc_term_is(terms, term, RC_OP_VALUE) ? 0 : rc_term_at(terms, term)->count;
}

static inline rc_term rc_term_operand(const rc_terms *terms, rc_term term, uint32_t index) {
    return terms->operands.items[rc_term_at(terms, term)->first + index];
}

static inline uint32_t rc_term_noted(const rc_terms *terms, rc_term term, rc_term_note note) {
    return rc_term_at(terms, term)->notes[note];
}

void rc_term_take_note(rc_terms *terms, rc_term term, rc_term_note note, uint32_t value);

/* The term of this kind, widths and detail over the operands, without rewriting. `operands` must lie outside
 * `terms->operands`. The second only looks for it, and may give 0. */
rc_term rc_term_intern(rc_terms *terms, rc_term_node shape, const rc_term *operands, size_t count);
rc_term rc_term_find(rc_terms *terms, rc_term_node shape, const rc_term *operands, size_t count);

/* Both are modulo 2^width. The first changes `number`. */
rc_term rc_term_value(rc_terms *terms, mpz_ptr number, uint32_t width);
rc_term rc_term_number(rc_terms *terms, long number, uint32_t width);

/* The number in a value, through `view`. Valid until the next term is made. */
mpz_srcptr rc_term_digits(const rc_terms *terms, rc_term value, mpz_ptr view);

/* A new one each time. */
rc_term rc_term_variable(rc_terms *terms, uint32_t width, uint32_t index_width);

/* ---- walk.c */

/* Calls `step` on the root. A step that awaits other terms is taken again after theirs, and one that awaits
 * none is done. Walks may nest. */
void rc_term_walk(rc_terms *terms, rc_term root, void (*step)(void *context, rc_term term), void *context);
void rc_term_await(rc_terms *terms, rc_term term);

/* A pass maps terms to images, and forgets those of the pass before it. An image is 0 until it is set. */
void rc_terms_start_pass(rc_terms *terms);
rc_term rc_term_image(const rc_terms *terms, rc_term term);
void rc_term_set_image(rc_terms *terms, rc_term term, rc_term image);

/* For a step: the term over what `map` gives for its operands. If that is 0 for some, it awaits them and
 * gives 0. */
rc_term rc_term_map(rc_terms *terms, rc_term term, rc_term (*map)(const rc_terms *terms, rc_term term));

/* The body of a definition with arguments for its parameters. */
rc_term rc_term_instantiate(rc_terms *terms, rc_term body, const rc_term *arguments);

/* ---- fold.c */

/* The value of an operator whose operands are all values. */
rc_term rc_term_fold(rc_terms *terms, rc_term_node shape, const rc_term *operands, size_t count);

/* ---- polynomial.c */

uint64_t rc_term_fingerprint(const rc_terms *terms, rc_term term);

/* True only if the terms are equal as polynomials; it gives up on large ones. */
bool rc_term_same_polynomial(rc_terms *terms, rc_term a, rc_term b);

/* ---- cases.c */

/* Whether a few cases show that a Bool is constant. It starts passes, and leaves no terms behind. */
bool rc_term_decide_by_cases(rc_terms *terms, rc_term term, bool *truth);

/* ---- rewrite.c */

rc_term rc_term_not(rc_terms *terms, rc_term term);
rc_term rc_term_all(rc_terms *terms, const rc_term *operands, size_t count);
rc_term rc_term_concat(rc_terms *terms, const rc_term *operands, size_t count);
rc_term rc_term_ite(rc_terms *terms, rc_term condition, rc_term then, rc_term otherwise);
rc_term rc_term_extract(rc_terms *terms, rc_term term, uint32_t low, uint32_t width);
rc_term rc_term_repeat(rc_terms *terms, rc_term term, uint32_t times);

/* For the kinds that have two operands of one sort. */
rc_term rc_term_binary(rc_terms *terms, rc_term_kind kind, rc_term a, rc_term b);

/* The term with other operands, of the same sorts. */
rc_term rc_term_rebuild(rc_terms *terms, rc_term term, const rc_term *operands);

/* ---- select.c */

/* Stands for an index at which nothing is stored, where an array has its default. */
enum { RC_ELSEWHERE = 1 };

/* A term over reads: it goes through `store`, `ite` and definitions. */
rc_term rc_term_select(rc_terms *terms, rc_term array, rc_term index);
rc_term rc_term_store(rc_terms *terms, rc_term array, rc_term index, rc_term element);
rc_term rc_term_fill(rc_terms *terms, uint32_t index_width, rc_term element);

/* The read of an array variable, whatever its definition. The second only looks for it, and may give 0. */
rc_term rc_term_read(rc_terms *terms, rc_term array, rc_term index);
rc_term rc_term_find_read(rc_terms *terms, rc_term array, rc_term index);

#endif
