#include "count/exact/circuit/value.h"

_Static_assert(GMP_NUMB_BITS == 64, "a limb is taken to be a 64-bit word");

static mpz_srcptr digits_of(mpz_ptr view, rc_circuit_value value) {
    return mpz_roinit_n(view, value.limbs, (mp_size_t)value.size);
}

static mp_bitcnt_t bits_of(int64_t limbs) { return (mp_bitcnt_t)limbs * GMP_NUMB_BITS; }

void rc_value_store(mp_limb_t *slot, rc_circuit_value value) {
    slot[0] = value.size;
    slot[1] = (mp_limb_t)value.shift;
    for (size_t i = 0; i < value.size; i++)
        slot[RC_SLOT_HEAD + i] = value.limbs[i];
}

bool rc_value_same(rc_circuit_value a, rc_circuit_value b) {
    return a.size == b.size && a.shift == b.shift && mpn_cmp(a.limbs, b.limbs, (mp_size_t)a.size) == 0;
}

void rc_value_export(rc_circuit_value value, bool rounded, rc_number *number) {
    mpz_t view;
    if (!rounded) {
        rc_number_set_integer(number, digits_of(view, value));
        return;
    }
    number->kind = RC_REAL;
    mpf_set_z(number->real, digits_of(view, value));
    if (value.shift >= 0)
        mpf_mul_2exp(number->real, number->real, bits_of(value.shift));
    else
        mpf_div_2exp(number->real, number->real, bits_of(-value.shift));
}

rc_accumulator rc_accumulator_new(rc_pool *pool, bool rounded) {
    return (rc_accumulator){
        .digits = rc_integer_new(pool), .spare = rc_integer_new(pool), .rounded = rounded};
}

static void round_down(rc_accumulator *accumulator) {
    int64_t excess = (int64_t)mpz_size(accumulator->digits) - RC_ROUNDED_LIMBS;
    if (!accumulator->rounded || excess <= 0)
        return;
    mpz_tdiv_q_2exp(accumulator->digits, accumulator->digits, bits_of(excess));
    accumulator->shift += excess;
}

void rc_accumulator_set(rc_accumulator *accumulator, rc_circuit_value value) {
    mpz_t view;
    mpz_set(accumulator->digits, digits_of(view, value));
    accumulator->shift = value.shift;
}

void rc_accumulator_set_small(rc_accumulator *accumulator, unsigned long small) {
    mpz_set_ui(accumulator->digits, small);
    accumulator->shift = 0;
}

void rc_accumulator_set_fraction(rc_accumulator *accumulator, mpq_srcptr fraction) {
    mpz_srcptr denominator = mpq_denref(fraction);
    mpz_abs(accumulator->digits, mpq_numref(fraction));
    accumulator->shift = 0;
    rc_accumulator_divide(accumulator,
                          (rc_circuit_value){mpz_limbs_read(denominator), mpz_size(denominator), 0});
}

void rc_accumulator_add(rc_accumulator *accumulator, rc_circuit_value value) {
    enum { NEGLIGIBLE = 2 * RC_ROUNDED_LIMBS };
    int64_t gap = value.shift - accumulator->shift;
    if (value.size == 0)
        return;
    if (mpz_sgn(accumulator->digits) == 0 || gap > NEGLIGIBLE) {
        rc_accumulator_set(accumulator, value);
        return;
    }
    if (gap < -NEGLIGIBLE)
        return;
    mpz_t view;
    mpz_srcptr addend = digits_of(view, value);
    if (gap > 0) {
        mpz_mul_2exp(accumulator->spare, addend, bits_of(gap));
        addend = accumulator->spare;
    } else if (gap < 0) {
        mpz_mul_2exp(accumulator->digits, accumulator->digits, bits_of(-gap));
        accumulator->shift = value.shift;
    }
    mpz_add(accumulator->digits, accumulator->digits, addend);
    round_down(accumulator);
}

void rc_accumulator_multiply(rc_accumulator *accumulator, rc_circuit_value value) {
    mpz_t view;
    if (value.size == 1)
        mpz_mul_ui(accumulator->digits, accumulator->digits, value.limbs[0]);
    else {
        mpz_mul(accumulator->spare, accumulator->digits, digits_of(view, value));
        mpz_swap(accumulator->spare, accumulator->digits);
    }
    accumulator->shift += value.shift;
    round_down(accumulator);
}

void rc_accumulator_multiply_all(rc_accumulator *accumulator, rc_factor_at factor, const void *context,
                                 size_t first, size_t end) {
    enum { FEW_FACTORS = 32 };
    while (first < end && (accumulator->rounded || end - first <= FEW_FACTORS))
        rc_accumulator_multiply(accumulator, factor(context, first++));
    if (first == end)
        return;
    mpz_t digits, spare;
    mpz_init_set_ui(digits, 1);
    mpz_init(spare);
    rc_accumulator half = {digits, spare, 0, false};
    rc_accumulator_multiply_all(accumulator, factor, context, first, first + (end - first) / 2);
    rc_accumulator_multiply_all(&half, factor, context, first + (end - first) / 2, end);
    rc_accumulator_multiply(accumulator, rc_accumulator_value(&half));
    mpz_clears(digits, spare, NULL);
}

void rc_accumulator_double(rc_accumulator *accumulator, uint64_t times) {
    if (times == 0)
        return;
    mpz_mul_2exp(accumulator->digits, accumulator->digits, times);
    round_down(accumulator);
}

void rc_accumulator_divide(rc_accumulator *accumulator, rc_circuit_value divisor) {
    mpz_t view;
    if (!accumulator->rounded) {
        mpz_divexact(accumulator->digits, accumulator->digits, digits_of(view, divisor));
        return;
    }
    int64_t padding = RC_ROUNDED_LIMBS + (int64_t)divisor.size;
    mpz_mul_2exp(accumulator->spare, accumulator->digits, bits_of(padding));
    mpz_tdiv_q(accumulator->digits, accumulator->spare, digits_of(view, divisor));
    accumulator->shift -= padding + divisor.shift;
    round_down(accumulator);
}

/* Leaves the whole part of 2^(64 * limbs) * part / whole in the digits. */
static void scale_fraction(rc_accumulator *accumulator, rc_circuit_value part, rc_circuit_value whole,
                           int64_t limbs) {
    mpz_t view;
    int64_t shift = part.shift - whole.shift + limbs;
    if (shift >= 0)
        mpz_mul_2exp(accumulator->spare, digits_of(view, part), bits_of(shift));
    else
        mpz_tdiv_q_2exp(accumulator->spare, digits_of(view, part), bits_of(-shift));
    mpz_tdiv_q(accumulator->digits, accumulator->spare, digits_of(view, whole));
}

bool rc_value_is_at_least(rc_accumulator *accumulator, rc_circuit_value a, rc_circuit_value b) {
    scale_fraction(accumulator, a, b, 0);
    return mpz_sgn(accumulator->digits) > 0;
}

uint64_t rc_accumulator_fraction_word(rc_accumulator *accumulator, rc_circuit_value part,
                                      rc_circuit_value whole, uint64_t place) {
    scale_fraction(accumulator, part, whole, (int64_t)place + 1);
    return mpz_getlimbn(accumulator->digits, 0);
}
