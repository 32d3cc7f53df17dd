#include "sample/decoding.h"

#include <stdlib.h>

typedef struct origin {
    uint32_t variable; /* dense, if the model has its value; else RC_UNNUMBERED */
    bool assumed;
    mpq_srcptr chance; /* that a free variable is true; NULL for a half */
} origin;

struct rc_decoding {
    rc_i32s literals;
    origin *origins;
    mpz_ptr remainder;
};

static mpq_srcptr chance_of(const rc_query *query, int32_t variable) {
    mpq_srcptr positive = rc_formula_weight(query->formula, variable);
    mpq_srcptr negative = rc_formula_weight(query->formula, -variable);
    if (!positive && !negative)
        return NULL;
    mpq_ptr chance = rc_rational_new(query->pool);
    mpq_ptr one = rc_rational_new(query->pool);
    mpq_set_ui(one, 1, 1);
    mpq_add(chance, positive ? positive : one, negative ? negative : one);
    mpq_div(chance, positive ? positive : one, chance);
    return chance;
}

static int by_variable(const void *a, const void *b) {
    return abs(*(const int32_t *)a) - abs(*(const int32_t *)b);
}

rc_decoding *rc_decoding_new(const rc_count *count) {
    const rc_query *query = &count->query;
    const rc_ranges *projection = rc_formula_projection(query->formula);
    rc_decoding *decoding = rc_new(query->pool, rc_decoding, 1);
    decoding->origins = rc_new(query->pool, origin, rc_ranges_count(projection));
    decoding->remainder = rc_integer_new(query->pool);
    decoding->literals.items = rc_new(query->pool, int32_t, rc_ranges_count(projection));
    for (size_t i = 0; i < projection->size; i++)
        for (int32_t variable = (int32_t)projection->items[i].first;
             variable < (int32_t)projection->items[i].end; variable++) {
            bool tied = rc_hashing_variable(&count->hashing, variable) != RC_UNNUMBERED;
            decoding->origins[decoding->literals.size] = (origin){
                .variable = tied ? rc_hashing_variable(count->estimation.hashing, variable) : RC_UNNUMBERED,
                .chance = tied ? NULL : chance_of(query, variable)};
            decoding->literals.items[decoding->literals.size++] = variable;
        }
    for (size_t i = 0; i < query->assumption_count; i++) {
        int32_t *literal = bsearch(&query->assumptions[i], decoding->literals.items, decoding->literals.size,
                                   sizeof *literal, by_variable);
        if (literal) {
            *literal = query->assumptions[i];
            decoding->origins[literal - decoding->literals.items].assumed = true;
        }
    }
    return decoding;
}

/* Compares a random number with the chance, binary digit by digit, so that no chance is too small. */
static bool toss(rc_decoding *decoding, mpq_srcptr chance, rc_random *random) {
    if (!chance)
        return rc_random_word(random) >> 63;
    mpz_set(decoding->remainder, mpq_numref(chance));
    for (;;) {
        mpz_mul_2exp(decoding->remainder, decoding->remainder, 1);
        bool digit = mpz_cmp(decoding->remainder, mpq_denref(chance)) >= 0;
        if (digit != rc_random_word(random) >> 63)
            return digit;
        if (digit)
            mpz_sub(decoding->remainder, decoding->remainder, mpq_denref(chance));
    }
}

void rc_decoding_emit(rc_decoding *decoding, const rc_models *models, size_t model, rc_random *random,
                      rc_sink sink) {
    int32_t *literals = decoding->literals.items;
    for (size_t i = 0; i < decoding->literals.size; i++) {
        const origin *from = &decoding->origins[i];
        if (from->assumed)
            continue;
        bool value = from->variable == RC_UNNUMBERED ? toss(decoding, from->chance, random)
                                                     : rc_models_value(models, model, from->variable);
        literals[i] = value ? abs(literals[i]) : -abs(literals[i]);
    }
    sink.take(sink.context, literals, decoding->literals.size);
}
