#include "count/exact/circuit/amount.h"

_Static_assert(GMP_NUMB_BITS == 64, "a limb is taken to be a 64-bit word");

static mpz_srcptr digits_of(mpz_ptr view, rc_amount amount) {
    return mpz_roinit_n(view, amount.limbs, (mp_size_t)amount.size);
}

static mp_bitcnt_t bits_of(int64_t limbs) { return (mp_bitcnt_t)limbs * GMP_NUMB_BITS; }

void rc_amount_store(mp_limb_t *slot, rc_amount amount) {
    slot[0] = amount.size;
    slot[1] = (mp_limb_t)amount.shift;
    for (size_t i = 0; i < amount.size; i++)
        slot[RC_SLOT_HEAD + i] = amount.limbs[i];
}

bool rc_amount_same(rc_amount a, rc_amount b) {
    return a.size == b.size && a.shift == b.shift && mpn_cmp(a.limbs, b.limbs, (mp_size_t)a.size) == 0;
}

void rc_amount_export(rc_amount amount, bool rounded, rc_number *number) {
    mpz_t view;
    if (!rounded) {
        rc_number_set_integer(number, digits_of(view, amount));
        return;
    }
    number->kind = RC_REAL;
    mpf_set_z(number->real, digits_of(view, amount));
    if (amount.shift >= 0)
        mpf_mul_2exp(number->real, number->real, bits_of(amount.shift));
    else
        mpf_div_2exp(number->real, number->real, bits_of(-amount.shift));
}

rc_figure rc_figure_new(rc_pool *pool, bool rounded) {
    return (rc_figure){.digits = rc_integer_new(pool), .spare = rc_integer_new(pool), .rounded = rounded};
}

static void round_down(rc_figure *figure) {
    int64_t excess = (int64_t)mpz_size(figure->digits) - RC_ROUNDED_LIMBS;
    if (!figure->rounded || excess <= 0)
        return;
    mpz_tdiv_q_2exp(figure->digits, figure->digits, bits_of(excess));
    figure->shift += excess;
}

void rc_figure_set(rc_figure *figure, rc_amount amount) {
    mpz_t view;
    mpz_set(figure->digits, digits_of(view, amount));
    figure->shift = amount.shift;
}

void rc_figure_set_small(rc_figure *figure, unsigned long value) {
    mpz_set_ui(figure->digits, value);
    figure->shift = 0;
}

void rc_figure_set_fraction(rc_figure *figure, mpq_srcptr fraction) {
    mpz_srcptr denominator = mpq_denref(fraction);
    mpz_set(figure->digits, mpq_numref(fraction));
    figure->shift = 0;
    rc_figure_divide(figure, (rc_amount){mpz_limbs_read(denominator), mpz_size(denominator), 0});
}

void rc_figure_add(rc_figure *figure, rc_amount amount) {
    enum { NEGLIGIBLE = 2 * RC_ROUNDED_LIMBS };
    int64_t gap = amount.shift - figure->shift;
    if (amount.size == 0)
        return;
    if (mpz_sgn(figure->digits) == 0 || gap > NEGLIGIBLE) {
        rc_figure_set(figure, amount);
        return;
    }
    if (gap < -NEGLIGIBLE)
        return;
    mpz_t view;
    mpz_srcptr addend = digits_of(view, amount);
    if (gap > 0) {
        mpz_mul_2exp(figure->spare, addend, bits_of(gap));
        addend = figure->spare;
    } else if (gap < 0) {
        mpz_mul_2exp(figure->digits, figure->digits, bits_of(-gap));
        figure->shift = amount.shift;
    }
    mpz_add(figure->digits, figure->digits, addend);
    round_down(figure);
}

void rc_figure_multiply(rc_figure *figure, rc_amount amount) {
    mpz_t view;
    if (amount.size == 1)
        mpz_mul_ui(figure->digits, figure->digits, amount.limbs[0]);
    else {
        mpz_mul(figure->spare, figure->digits, digits_of(view, amount));
        mpz_swap(figure->spare, figure->digits);
    }
    figure->shift += amount.shift;
    round_down(figure);
}

void rc_figure_double(rc_figure *figure, uint64_t times) {
    if (times == 0)
        return;
    mpz_mul_2exp(figure->digits, figure->digits, times);
    round_down(figure);
}

void rc_figure_divide(rc_figure *figure, rc_amount divisor) {
    mpz_t view;
    if (!figure->rounded) {
        mpz_divexact(figure->digits, figure->digits, digits_of(view, divisor));
        return;
    }
    int64_t padding = RC_ROUNDED_LIMBS + (int64_t)divisor.size;
    mpz_mul_2exp(figure->spare, figure->digits, bits_of(padding));
    mpz_tdiv_q(figure->digits, figure->spare, digits_of(view, divisor));
    figure->shift -= padding + divisor.shift;
    round_down(figure);
}

/* Leaves the whole part of 2^(64 * limbs) * part / whole in the digits. */
static void scale_fraction(rc_figure *figure, rc_amount part, rc_amount whole, int64_t limbs) {
    mpz_t view;
    int64_t shift = part.shift - whole.shift + limbs;
    if (shift >= 0)
        mpz_mul_2exp(figure->spare, digits_of(view, part), bits_of(shift));
    else
        mpz_tdiv_q_2exp(figure->spare, digits_of(view, part), bits_of(-shift));
    mpz_tdiv_q(figure->digits, figure->spare, digits_of(view, whole));
}

bool rc_amount_is_at_least(rc_figure *figure, rc_amount a, rc_amount b) {
    scale_fraction(figure, a, b, 0);
    return mpz_sgn(figure->digits) > 0;
}

uint64_t rc_figure_fraction_word(rc_figure *figure, rc_amount part, rc_amount whole, uint64_t place) {
    scale_fraction(figure, part, whole, (int64_t)place + 1);
    return mpz_getlimbn(figure->digits, 0);
}
