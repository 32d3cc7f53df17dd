/* One row for each operator: what it takes, what it gives, and how its term is made. */
#include "base/suggest.h"
#include "format/smtlib/script.h"
#include "format/smtlib/term/derived.h"

#include <string.h>

typedef enum signature {
    BOOLS,     /* to Bool */
    ALIKE,     /* of any one sort, to Bool */
    WORDS,     /* of one width, to a bit-vector */
    PREDICATE, /* the same, to Bool */
    ANY_WORDS, /* of any widths, to a bit-vector */
    SPECIAL    /* `make` checks the sorts, and sets that of the result */
} signature;

enum {
    SWAPPED = 1,  /* the two operands */
    NEGATED = 2,  /* the result of each step */
    INVERTED = 4, /* the operands, for De Morgan's law */
    SIGNED = 8,
    BY_ZERO = 16, /* the second operand is 0 */
    WEIGHTED = 32 /* it has a further index for each argument */
};

#define MANY UINT32_MAX

typedef struct application application;

/* Without `make`, the term is `unary`, `binary` or the operator `kind`, applied from the left. */
typedef struct operator_row {
    const char *name;
    signature signature;
    uint32_t fewest, most;
    rc_term_kind kind;
    unsigned flags;
    uint32_t indices;
    rc_term_unary *unary;
    rc_term_operation *binary;
    rc_term (*make)(application *call);
} operator_row;

struct application {
    rc_smt_script *script;
    rc_terms *terms;
    const operator_row *row;
    uint32_t open;
    const rc_smt_typed *arguments;
    rc_term *operands; /* their terms, which `make` may overwrite */
    size_t count;
    rc_smt_sort sort;
};

static uint32_t argument_token(const application *call, size_t position) {
    uint32_t at = rc_smt_next(call->script, call->open + 1);
    for (; position > 0; position--)
        at = rc_smt_next(call->script, at);
    return at;
}

static void require_sort(const application *call, size_t position, rc_smt_sort wanted) {
    if (!rc_smt_fits_sort(call->arguments[position].sort, wanted))
        rc_smt_require_sort(call->script, argument_token(call, position), call->arguments[position].sort,
                            wanted);
}

static void require_that(const application *call, size_t position, bool holds, const char *wanted) {
    if (!holds)
        rc_smt_refuse(call->script, RECOUNT_ERROR_FORMAT, argument_token(call, position),
                      "is of sort %s, where %s is needed",
                      rc_smt_sort_text(call->script, call->arguments[position].sort), wanted);
}

static uint32_t index_at(const application *call, uint32_t position) {
    return rc_smt_number(call->script, call->open + 4 + position);
}

static uint32_t first_width(const application *call) { return call->arguments[0].sort.width; }

static rc_term negate_if(const application *call, unsigned flag, rc_term term) {
    return call->row->flags & flag ? rc_term_not(call->terms, term) : term;
}

/* ---- Logic */

static rc_term make_all(application *call) {
    for (size_t i = 0; i < call->count; i++)
        call->operands[i] = negate_if(call, INVERTED, call->operands[i]);
    rc_term all = call->count > 0 ? rc_term_all(call->terms, call->operands, call->count)
                                  : rc_term_number(call->terms, 1, 1);
    return negate_if(call, NEGATED, all);
}

static rc_term make_implication(application *call) {
    call->operands[call->count - 1] = rc_term_not(call->terms, call->operands[call->count - 1]);
    return make_all(call);
}

static rc_term make_equation(application *call) {
    for (size_t i = 0; i + 1 < call->count; i++)
        call->operands[i] =
            rc_term_binary(call->terms, RC_OP_EQUAL, call->operands[i], call->operands[i + 1]);
    return rc_term_all(call->terms, call->operands, call->count - 1);
}

static rc_term make_distinct(application *call) {
    rc_terms *terms = call->terms;
    rc_u32s pairs = {0};
    rc_push(call->script->reading->scratch, pairs, rc_term_number(terms, 1, 1));
    rc_terms_spend(terms, (uint64_t)call->count * call->count);
    for (size_t i = 0; i < call->count; i++)
        for (size_t j = i + 1; j < call->count; j++)
            rc_push(
                call->script->reading->scratch, pairs,
                rc_term_not(terms, rc_term_binary(terms, RC_OP_EQUAL, call->operands[i], call->operands[j])));
    rc_term all = rc_term_all(terms, pairs.items, pairs.size);
    rc_release(pairs);
    return all;
}

static rc_term make_ite(application *call) {
    require_sort(call, 0, RC_SMT_BOOL);
    require_sort(call, 2, call->sort = call->arguments[1].sort);
    return rc_term_ite(call->terms, call->operands[0], call->operands[1], call->operands[2]);
}

/* Z3's pseudo-Boolean constraints: a tree of adders that is wide enough for the largest sum, against a bound.
 */
static rc_term make_threshold(application *call) {
    rc_terms *terms = call->terms;
    bool weighted = call->row->flags & WEIGHTED;
    uint64_t total = 0;
    for (uint32_t i = 0; i < call->count; i++)
        total += weighted ? index_at(call, i + 1) : 1;
    uint32_t width = (uint32_t)(64 - __builtin_clzll(total | index_at(call, 0) | 1));
    rc_term zero = rc_term_number(terms, 0, width);
    for (uint32_t i = 0; i < call->count; i++) {
        mpz_set_ui(terms->spare, weighted ? index_at(call, i + 1) : 1);
        call->operands[i] =
            rc_term_ite(terms, call->operands[i], rc_term_value(terms, terms->spare, width), zero);
    }
    for (size_t step = 1; step < call->count; step *= 2)
        for (size_t i = 0; i + step < call->count; i += 2 * step)
            call->operands[i] = rc_term_binary(terms, RC_OP_ADD, call->operands[i], call->operands[i + step]);
    mpz_set_ui(terms->spare, index_at(call, 0));
    rc_term sides[] = {call->operands[0], rc_term_value(terms, terms->spare, width)};
    bool swapped = call->row->flags & SWAPPED;
    return negate_if(call, NEGATED, rc_term_binary(terms, call->row->kind, sides[swapped], sides[!swapped]));
}

/* ---- Widths */

static rc_term make_concat(application *call) {
    uint64_t width = 0;
    for (size_t i = 0; i < call->count; i++)
        width += call->arguments[i].sort.width;
    rc_smt_word_sort(call->script, call->open, width);
    return rc_term_concat(call->terms, call->operands, call->count);
}

/* With one index, it is that bit. */
static rc_term make_extract(application *call) {
    uint32_t high = index_at(call, 0), low = index_at(call, call->row->indices - 1);
    if (high < low || high >= first_width(call))
        rc_smt_refuse(call->script, RECOUNT_ERROR_FORMAT, call->open + 1,
                      "does not fit its argument, whose bits go from %u down to 0", first_width(call) - 1);
    return rc_term_extract(call->terms, call->operands[0], low, high - low + 1);
}

static rc_term make_extension(application *call) {
    rc_smt_word_sort(call->script, call->open, (uint64_t)index_at(call, 0) + first_width(call));
    return rc_term_extend(call->terms, call->operands[0], index_at(call, 0), call->row->flags & SIGNED);
}

static rc_term make_repeat(application *call) {
    rc_smt_word_sort(call->script, call->open, (uint64_t)index_at(call, 0) * first_width(call));
    return rc_term_repeat(call->terms, call->operands[0], index_at(call, 0));
}

static rc_term make_rotation(application *call) {
    uint32_t distance = index_at(call, 0) % first_width(call);
    return rc_term_rotate_left(call->terms, call->operands[0],
                               call->row->flags & NEGATED ? first_width(call) - distance : distance);
}

/* ---- Arrays */

static rc_term make_access(application *call) {
    rc_smt_sort array = call->arguments[0].sort;
    require_that(call, 0, array.index_width > 0, "an array");
    require_sort(call, 1, rc_smt_index_sort(array));
    call->sort = call->count == 2 ? rc_smt_element_sort(array) : array;
    if (call->count == 2)
        return rc_term_select(call->terms, call->operands[0], call->operands[1]);
    require_sort(call, 2, rc_smt_element_sort(array));
    return rc_term_store(call->terms, call->operands[0], call->operands[1], call->operands[2]);
}

static const operator_row operators[] = {
    {"not", BOOLS, 1, 1, .unary = rc_term_not},
    {"and", BOOLS, 0, MANY, .make = make_all},
    {"or", BOOLS, 0, MANY, .flags = INVERTED | NEGATED, .make = make_all},
    {"xor", BOOLS, 1, MANY, .kind = RC_OP_XOR},
    {"=>", BOOLS, 2, MANY, .flags = NEGATED, .make = make_implication},
    {"=", ALIKE, 2, MANY, .make = make_equation},
    {"distinct", ALIKE, 1, MANY, .make = make_distinct},
    {"ite", SPECIAL, 3, 3, .make = make_ite},
    {"select", SPECIAL, 2, 2, .make = make_access},
    {"store", SPECIAL, 3, 3, .make = make_access},

    {"concat", ANY_WORDS, 1, MANY, .make = make_concat},
    {"extract", WORDS, 1, 1, .indices = 2, .make = make_extract},
    {"repeat", WORDS, 1, 1, .indices = 1, .make = make_repeat},
    {"zero_extend", WORDS, 1, 1, .indices = 1, .make = make_extension},
    {"sign_extend", WORDS, 1, 1, .flags = SIGNED, .indices = 1, .make = make_extension},
    {"rotate_left", WORDS, 1, 1, .indices = 1, .make = make_rotation},
    {"rotate_right", WORDS, 1, 1, .flags = NEGATED, .indices = 1, .make = make_rotation},

    {"bvnot", WORDS, 1, 1, .unary = rc_term_not},
    {"bvand", WORDS, 1, MANY, .make = make_all},
    {"bvor", WORDS, 1, MANY, .flags = INVERTED | NEGATED, .make = make_all},
    {"bvnand", WORDS, 2, 2, .flags = NEGATED, .make = make_all},
    {"bvnor", WORDS, 2, 2, .flags = INVERTED, .make = make_all},
    {"bvxor", WORDS, 1, MANY, .kind = RC_OP_XOR},
    {"bvxnor", WORDS, 1, MANY, .kind = RC_OP_XOR, .flags = NEGATED},
    {"bvcomp", WORDS, 2, 2, .kind = RC_OP_EQUAL},
    {"bvneg", WORDS, 1, 1, .unary = rc_term_negate},
    {"bvadd", WORDS, 1, MANY, .kind = RC_OP_ADD},
    {"bvsub", WORDS, 2, MANY, .binary = rc_term_subtract},
    {"bvmul", WORDS, 1, MANY, .kind = RC_OP_MULTIPLY},
    {"bvudiv", WORDS, 2, 2, .kind = RC_OP_QUOTIENT},
    {"bvurem", WORDS, 2, 2, .kind = RC_OP_REMAINDER},
    {"bvsdiv", WORDS, 2, 2, .binary = rc_term_signed_quotient},
    {"bvsrem", WORDS, 2, 2, .binary = rc_term_signed_remainder},
    {"bvsmod", WORDS, 2, 2, .binary = rc_term_signed_modulus},
    {"bvshl", WORDS, 2, 2, .kind = RC_OP_SHIFT_LEFT},
    {"bvlshr", WORDS, 2, 2, .kind = RC_OP_SHIFT_RIGHT},
    {"bvashr", WORDS, 2, 2, .kind = RC_OP_SHIFT_RIGHT_SIGNED},

    {"bvult", PREDICATE, 2, 2, .kind = RC_OP_LESS},
    {"bvugt", PREDICATE, 2, 2, .kind = RC_OP_LESS, .flags = SWAPPED},
    {"bvuge", PREDICATE, 2, 2, .kind = RC_OP_LESS, .flags = NEGATED},
    {"bvule", PREDICATE, 2, 2, .kind = RC_OP_LESS, .flags = SWAPPED | NEGATED},
    {"bvslt", PREDICATE, 2, 2, .kind = RC_OP_SIGNED_LESS},
    {"bvsgt", PREDICATE, 2, 2, .kind = RC_OP_SIGNED_LESS, .flags = SWAPPED},
    {"bvsge", PREDICATE, 2, 2, .kind = RC_OP_SIGNED_LESS, .flags = NEGATED},
    {"bvsle", PREDICATE, 2, 2, .kind = RC_OP_SIGNED_LESS, .flags = SWAPPED | NEGATED},

    {"bvnego", PREDICATE, 1, 1, .unary = rc_term_negation_overflows},
    {"bvuaddo", PREDICATE, 2, 2, .binary = rc_term_sum_overflows},
    {"bvsaddo", PREDICATE, 2, 2, .binary = rc_term_signed_sum_overflows},
    {"bvusubo", PREDICATE, 2, 2, .kind = RC_OP_LESS},
    {"bvssubo", PREDICATE, 2, 2, .binary = rc_term_signed_difference_overflows},
    {"bvumulo", PREDICATE, 2, 2, .binary = rc_term_product_overflows},
    {"bvsmulo", PREDICATE, 2, 2, .binary = rc_term_signed_product_overflows},
    {"bvsdivo", PREDICATE, 2, 2, .binary = rc_term_signed_quotient_overflows},

    /* Z3's */
    {"implies", BOOLS, 2, MANY, .flags = NEGATED, .make = make_implication},
    {"iff", BOOLS, 2, MANY, .make = make_equation},
    {"equiv", BOOLS, 2, MANY, .make = make_equation},
    {"equals", ALIKE, 2, MANY, .make = make_equation},
    {"&&", BOOLS, 0, MANY, .make = make_all},
    {"if", SPECIAL, 3, 3, .make = make_ite},
    {"if_then_else", SPECIAL, 3, 3, .make = make_ite},
    {"at-most", BOOLS, 1, MANY, RC_OP_LESS, SWAPPED | NEGATED, 1, .make = make_threshold},
    {"at-least", BOOLS, 1, MANY, RC_OP_LESS, NEGATED, 1, .make = make_threshold},
    {"pble", BOOLS, 1, MANY, RC_OP_LESS, WEIGHTED | SWAPPED | NEGATED, 1, .make = make_threshold},
    {"pbge", BOOLS, 1, MANY, RC_OP_LESS, WEIGHTED | NEGATED, 1, .make = make_threshold},
    {"pbeq", BOOLS, 1, MANY, RC_OP_EQUAL, WEIGHTED, 1, .make = make_threshold},
    {"bit2bool", PREDICATE, 1, 1, .indices = 1, .make = make_extract},
    {"bvredand", WORDS, 1, 1, .unary = rc_term_all_set},
    {"bvredor", WORDS, 1, 1, .unary = rc_term_any_set},
    {"ext_rotate_left", WORDS, 2, 2, .binary = rc_term_rotate_left_by},
    {"ext_rotate_right", WORDS, 2, 2, .binary = rc_term_rotate_right_by},
    {"bvumul_noovfl", PREDICATE, 2, 2, .flags = NEGATED, .binary = rc_term_product_overflows},
    {"bvsmul_noovfl", PREDICATE, 2, 2, .flags = NEGATED, .binary = rc_term_signed_product_too_large},
    {"bvsmul_noudfl", PREDICATE, 2, 2, .flags = NEGATED, .binary = rc_term_signed_product_too_small},
    {"bvudiv_i", WORDS, 2, 2, .kind = RC_OP_QUOTIENT},
    {"bvurem_i", WORDS, 2, 2, .kind = RC_OP_REMAINDER},
    {"bvsdiv_i", WORDS, 2, 2, .binary = rc_term_signed_quotient},
    {"bvsrem_i", WORDS, 2, 2, .binary = rc_term_signed_remainder},
    {"bvsmod_i", WORDS, 2, 2, .binary = rc_term_signed_modulus},
    {"bvudiv0", WORDS, 1, 1, .kind = RC_OP_QUOTIENT, .flags = BY_ZERO},
    {"bvurem0", WORDS, 1, 1, .kind = RC_OP_REMAINDER, .flags = BY_ZERO},
    {"bvsdiv0", WORDS, 1, 1, .flags = BY_ZERO, .binary = rc_term_signed_quotient},
    {"bvsrem0", WORDS, 1, 1, .flags = BY_ZERO, .binary = rc_term_signed_remainder},
    {"bvsmod0", WORDS, 1, 1, .flags = BY_ZERO, .binary = rc_term_signed_modulus},

    /* Bitwuzla's */
    {"bvredxor", WORDS, 1, 1, .unary = rc_term_parity},
    {"bvrol", WORDS, 2, 2, .binary = rc_term_rotate_left_by},
    {"bvror", WORDS, 2, 2, .binary = rc_term_rotate_right_by},
};

void rc_smt_add_operators(rc_smt_script *script) {
    for (size_t i = 0; i < RC_COUNT_OF(operators); i++)
        rc_smt_add_symbol(script, (rc_slice){operators[i].name, strlen(operators[i].name)});
}

/* ---- Applying one */

static uint32_t name_in(const rc_smt_script *script, uint32_t head) {
    bool indexed = rc_smt_length(script, head) >= 2 && rc_smt_is(script, head + 1, "_");
    return indexed ? head + 2 : head;
}

/* What the name belongs to, if that is beyond recount; else NULL. */
static const char *foreign_subject(const char *name) {
    static const struct {
        const char *subject, *names; /* each between blanks */
    } known[] = {{"quantifiers", " forall exists lambda "},
                 {"integers and reals",
                  " + - * / < <= > >= div mod rem abs to_real to_int is_int divisible bv2nat bv2int "
                  "nat2bv int2bv ubv_to_int sbv_to_int int_to_bv "},
                 {"floating-point numbers", " fp fp. to_fp to_fp_unsigned "},
                 {"strings and sequences", " str. re. seq. "},
                 {"datatypes", " match is "},
                 {"Z3's further operators on arrays", " map as-array default "}};
    size_t size = strcspn(name, ".");
    size += name[size] == '.';
    for (size_t i = 0; i < RC_COUNT_OF(known); i++)
        for (const char *at = known[i].names; at[1] != '\0'; at = strchr(at + 1, ' '))
            if (strcspn(at + 1, " ") == size && strncmp(at + 1, name, size) == 0)
                return known[i].subject;
    return NULL;
}

__attribute__((noreturn)) static void refuse_operator(rc_smt_script *script, uint32_t at) {
    rc_slice name = script->symbols.texts.items[script->tokens.items[at].symbol];
    if (rc_smt_meaning_of(script, at)->binding != 0 || rc_smt_meaning_of(script, at)->local != 0)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at,
                      "takes no arguments, so it stands without parentheses");
    if (foreign_subject(name.start))
        rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, at, "needs %s, which are not supported",
                      foreign_subject(name.start));
    rc_suggestion suggestion = rc_suggestion_for(name.start, name.size);
    for (size_t i = 0; i < RC_COUNT_OF(operators); i++)
        rc_suggestion_offer(&suggestion, operators[i].name);
    if (suggestion.best)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "is an unknown function; did you mean %s?",
                      suggestion.best);
    rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "is an unknown function");
}

void rc_smt_check_operator(rc_smt_script *script, uint32_t head) {
    uint32_t at = name_in(script, head);
    if (rc_smt_kind_at(script, at) != RC_SMT_SYMBOL)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, head, "is not a function");
    if (script->tokens.items[at].symbol >= RC_COUNT_OF(operators))
        refuse_operator(script, at);
}

static void check_arity(const application *call) {
    const operator_row *row = call->row;
    uint32_t head = call->open + 1;
    size_t indices = row->indices + (row->flags & WEIGHTED ? call->count : 0);
    if (rc_smt_length(call->script, head) != (indices > 0 ? indices + 2 : 0))
        rc_smt_refuse(call->script, RECOUNT_ERROR_FORMAT, head, "takes %zu %s%s", indices,
                      indices == 1 ? "index" : "indices",
                      indices > 0 ? ", in the form (_ NAME INDEX...)" : "");
    if (call->count < row->fewest || call->count > row->most)
        rc_smt_refuse(call->script, RECOUNT_ERROR_FORMAT, head, "takes %s%u argument%s, not %zu",
                      row->most == MANY ? "at least " : "", row->fewest, row->fewest == 1 ? "" : "s",
                      call->count);
}

static void check_sorts(const application *call) {
    signature kind = call->row->signature;
    for (size_t i = 0; i < call->count && kind != SPECIAL; i++) {
        rc_smt_sort sort = call->arguments[i].sort;
        if (kind != BOOLS && kind != ALIKE)
            require_that(call, i, sort.index_width == 0, "a bit-vector");
        if (kind != ANY_WORDS)
            require_sort(call, i, kind == BOOLS ? RC_SMT_BOOL : call->arguments[0].sort);
    }
}

static rc_term make_step(const application *call, rc_term a, rc_term b) {
    const operator_row *row = call->row;
    bool swapped = row->flags & SWAPPED;
    return negate_if(call, NEGATED,
                     row->binary ? row->binary(call->terms, a, b)
                                 : rc_term_binary(call->terms, row->kind, swapped ? b : a, swapped ? a : b));
}

static rc_term make_from_the_left(const application *call) {
    rc_term term = call->operands[0];
    if (call->row->unary)
        return call->row->unary(call->terms, term);
    if (call->row->flags & BY_ZERO)
        return make_step(call, term, rc_term_number(call->terms, 0, first_width(call)));
    for (size_t i = 1; i < call->count; i++)
        term = make_step(call, term, call->operands[i]);
    return term;
}

rc_smt_typed rc_smt_apply_operator(rc_smt_script *script, uint32_t open, const rc_smt_typed *arguments,
                                   size_t count) {
    const operator_row *row = &operators[script->tokens.items[name_in(script, open + 1)].symbol];
    application call = {script, &script->terms, row, open, arguments, .count = count, .sort = RC_SMT_BOOL};
    check_arity(&call);
    check_sorts(&call);
    call.operands = rc_new(script->reading->scratch, rc_term, count + 1);
    for (size_t i = 0; i < count; i++)
        call.operands[i] = arguments[i].term;
    rc_term term = row->make ? row->make(&call) : make_from_the_left(&call);
    rc_free(call.operands);
    if (row->signature == WORDS || row->signature == ANY_WORDS)
        call.sort = (rc_smt_sort){.width = rc_term_width(call.terms, term)};
    return (rc_smt_typed){term, call.sort};
}
