#include "base/number.h"

#include <math.h>
#include <string.h>

static void clear_integer(void *block) { mpz_clear(block); }
static void clear_rational(void *block) { mpq_clear(block); }
static void clear_real(void *block) { mpf_clear(block); }

static void clear_number(void *block) {
    rc_number *number = block;
    mpz_clear(number->integer);
    mpf_clear(number->real);
    mpq_clear(number->fraction);
}

mpz_ptr rc_integer_new(rc_pool *pool) {
    mpz_ptr integer = rc_allocate_owner(pool, sizeof(mpz_t), clear_integer);
    mpz_init(integer);
    return integer;
}

mpq_ptr rc_rational_new(rc_pool *pool) {
    mpq_ptr rational = rc_allocate_owner(pool, sizeof(mpq_t), clear_rational);
    mpq_init(rational);
    return rational;
}

mpf_ptr rc_real_new(rc_pool *pool) {
    mpf_ptr real = rc_allocate_owner(pool, sizeof(mpf_t), clear_real);
    mpf_init2(real, RC_REAL_BITS);
    return real;
}

rc_number *rc_number_new(rc_pool *pool) {
    rc_number *number = rc_allocate_owner(pool, sizeof *number, clear_number);
    mpz_init(number->integer);
    mpf_init2(number->real, RC_REAL_BITS);
    mpq_init(number->fraction);
    return number;
}

void rc_number_set(rc_number *number, const rc_number *value) {
    number->kind = value->kind;
    if (value->kind == RC_INTEGER)
        mpz_set(number->integer, value->integer);
    else if (value->kind != RC_NO_NUMBER)
        mpf_set(number->real, value->real);
    if (value->kind == RC_FRACTION)
        mpq_set(number->fraction, value->fraction);
}

void rc_number_set_integer(rc_number *number, mpz_srcptr value) {
    number->kind = RC_INTEGER;
    mpz_set(number->integer, value);
}

void rc_number_set_real(rc_number *number, mpf_srcptr value) {
    number->kind = RC_REAL;
    mpf_set(number->real, value);
}

void rc_number_set_fraction(rc_number *number, mpq_srcptr value) {
    number->kind = RC_FRACTION;
    mpq_set(number->fraction, value);
    mpf_set_q(number->real, value);
}

void rc_number_get_real(const rc_number *number, mpf_ptr value) {
    if (number->kind == RC_INTEGER)
        mpf_set_z(value, number->integer);
    else
        mpf_set(value, number->real);
}

int rc_number_sign(const rc_number *number) {
    if (number->kind == RC_INTEGER)
        return mpz_sgn(number->integer);
    return number->kind == RC_NO_NUMBER ? 0 : mpf_sgn(number->real);
}

bool rc_number_is_zero(const rc_number *number) {
    return number->kind != RC_NO_NUMBER && rc_number_sign(number) == 0;
}

void rc_number_scale(rc_number *number, mpq_srcptr factor) {
    if (number->kind == RC_INTEGER && mpz_cmp_ui(mpq_denref(factor), 1) == 0) {
        mpz_mul(number->integer, number->integer, mpq_numref(factor));
    } else if (number->kind == RC_INTEGER || number->kind == RC_FRACTION) {
        if (number->kind == RC_INTEGER)
            mpq_set_z(number->fraction, number->integer);
        mpq_mul(number->fraction, number->fraction, factor);
        rc_number_set_fraction(number, number->fraction);
    } else if (number->kind == RC_REAL) {
        mpf_t real;
        mpf_init2(real, RC_REAL_BITS);
        mpf_set_q(real, factor);
        mpf_mul(number->real, number->real, real);
        mpf_clear(real);
    }
}

int rc_number_compare(const rc_number *a, const rc_number *b) {
    return a->kind == RC_INTEGER ? mpz_cmp(a->integer, b->integer) : mpf_cmp(a->real, b->real);
}

static double mantissa_of(const rc_number *number, long *exponent) {
    return number->kind == RC_INTEGER ? mpz_get_d_2exp(exponent, number->integer)
                                      : mpf_get_d_2exp(exponent, number->real);
}

double rc_number_log10(const rc_number *number) {
    enum { SAFE_EXPONENT = 1000 };
    long exponent;
    double mantissa = fabs(mantissa_of(number, &exponent));
    if (exponent > -SAFE_EXPONENT && exponent < SAFE_EXPONENT)
        return log10(scalbln(mantissa, exponent));
    return log10(mantissa) + (double)exponent * log10(2);
}

double rc_number_ratio(const rc_number *part, const rc_number *whole) {
    long part_exponent;
    long whole_exponent;
    double ratio = mantissa_of(part, &part_exponent) / mantissa_of(whole, &whole_exponent);
    return scalbln(ratio, part_exponent - whole_exponent);
}

static char *real_text(rc_pool *pool, mpf_srcptr real) {
    static const char zeros[] = "00000000000000000";
    char buffer[RC_REAL_DIGITS + 2];
    mp_exp_t point; /* the value is 0.DIGITS times 10^point */
    mpf_get_str(buffer, &point, 10, RC_REAL_DIGITS, real);
    const char *sign = buffer[0] == '-' ? "-" : "";
    const char *digits = buffer + strlen(sign);
    int size = (int)strlen(digits);
    if (size == 0)
        return rc_format(pool, "0");
    if (point < -3 || point > RC_REAL_DIGITS)
        return rc_format(pool, "%s%c%s%se%+03ld", sign, digits[0], size > 1 ? "." : "", digits + 1,
                         point - 1);
    if (point <= 0)
        return rc_format(pool, "%s0.%.*s%s", sign, (int)-point, zeros, digits);
    if (point >= size)
        return rc_format(pool, "%s%s%.*s", sign, digits, (int)point - size, zeros);
    return rc_format(pool, "%s%.*s.%s", sign, (int)point, digits, digits + point);
}

char *rc_fraction_text(rc_pool *pool, const rc_number *number) {
    mpq_srcptr fraction = number->fraction;
    size_t digits = mpz_sizeinbase(mpq_numref(fraction), 10) + mpz_sizeinbase(mpq_denref(fraction), 10);
    return mpq_get_str(rc_new(pool, char, digits + 3), 10, fraction);
}

char *rc_number_text(rc_pool *pool, const rc_number *number) {
    if (number->kind == RC_FRACTION && mpz_cmp_ui(mpq_denref(number->fraction), 1) == 0)
        return rc_fraction_text(pool, number);
    if (number->kind != RC_INTEGER)
        return real_text(pool, number->real);
    return mpz_get_str(rc_new(pool, char, mpz_sizeinbase(number->integer, 10) + 2), 10, number->integer);
}

double rc_round_up_two_digits(double value) {
    double exponent = floor(log10(value)) - 1;
    double unit = round(pow(10, fabs(exponent)));
    double digits = floor((exponent < 0 ? value * unit : value / unit) * (1 + 1e-9)) + 1;
    return exponent < 0 ? digits / unit : digits * unit;
}

double rc_rational_log2(mpq_srcptr value) {
    long above, below;
    double ratio = mpz_get_d_2exp(&above, mpq_numref(value)) / mpz_get_d_2exp(&below, mpq_denref(value));
    return log2(ratio) + (double)(above - below);
}
