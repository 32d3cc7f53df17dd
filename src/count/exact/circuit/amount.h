/* The numbers of a circuit: digits times a power of the limb base. They are whole and exact, or for weights
 * rounded down to at least 128 bits. None is negative, so sums never cancel and the relative error of a
 * result is at most 2^-128 times the number of operations behind it.
 *
 * Millions are stored, so they lie in plain slots of limbs; only the few being computed are GMP's. */
#ifndef RC_COUNT_EXACT_CIRCUIT_AMOUNT_H
#define RC_COUNT_EXACT_CIRCUIT_AMOUNT_H

#include "base/number.h"
#include "base/vector.h"

/* A slot has the number of limbs, the shift, and the limbs. A zeroed slot holds 0. */
enum { RC_SLOT_HEAD = 2, RC_ROUNDED_LIMBS = 3, RC_ROUNDED_SLOT = RC_SLOT_HEAD + RC_ROUNDED_LIMBS };

typedef RC_VECTOR(mp_limb_t) rc_limbs;

/* A view of a slot or a figure. */
typedef struct rc_amount {
    const mp_limb_t *limbs;
    size_t size;
    int64_t shift;
} rc_amount;

typedef struct rc_figure {
    mpz_ptr digits, spare;
    int64_t shift;
    bool rounded;
} rc_figure;

static inline rc_amount rc_amount_at(const mp_limb_t *slot) {
    return (rc_amount){slot + RC_SLOT_HEAD, slot[0], (int64_t)slot[1]};
}

static inline rc_amount rc_figure_amount(const rc_figure *figure) {
    return (rc_amount){mpz_limbs_read(figure->digits), mpz_size(figure->digits), figure->shift};
}

void rc_amount_store(mp_limb_t *slot, rc_amount amount);
bool rc_amount_same(rc_amount a, rc_amount b);
void rc_amount_export(rc_amount amount, bool rounded, rc_number *number);

rc_figure rc_figure_new(rc_pool *pool, bool rounded);
void rc_figure_set(rc_figure *figure, rc_amount amount);
void rc_figure_set_small(rc_figure *figure, unsigned long value);
void rc_figure_set_fraction(rc_figure *figure, mpq_srcptr fraction);
void rc_figure_add(rc_figure *figure, rc_amount amount);
void rc_figure_multiply(rc_figure *figure, rc_amount amount);
void rc_figure_double(rc_figure *figure, uint64_t times);

/* Unless the figure is rounded, the division must leave no remainder. */
void rc_figure_divide(rc_figure *figure, rc_amount divisor);

/* Spoils the figure; `b` is not 0. */
bool rc_amount_is_at_least(rc_figure *figure, rc_amount a, rc_amount b);

/* The 64 bits of part / whole that come after the first 64 * place; part is less than whole. Spoils the
 * figure. */
uint64_t rc_figure_fraction_word(rc_figure *figure, rc_amount part, rc_amount whole, uint64_t place);

#endif
