/* The numbers of a circuit: digits times a power of the limb base. They are whole and exact, or for weights
 * rounded down to at least 128 bits. None is negative, so sums never cancel and the relative error of a
 * result is at most 2^-128 times the number of operations behind it.
 *
 * Millions are stored, so they lie in plain slots of limbs; only the few being computed are GMP's. */
#ifndef RC_COUNT_EXACT_CIRCUIT_VALUE_H
#define RC_COUNT_EXACT_CIRCUIT_VALUE_H

#include "base/number.h"
#include "base/vector.h"

/* A slot has the number of limbs, the shift, and the limbs. A zeroed slot holds 0. */
enum { RC_SLOT_HEAD = 2, RC_ROUNDED_LIMBS = 3, RC_ROUNDED_SLOT = RC_SLOT_HEAD + RC_ROUNDED_LIMBS };

typedef RC_VECTOR(mp_limb_t) rc_limbs;

/* A view of a slot or an accumulator. */
typedef struct rc_circuit_value {
    const mp_limb_t *limbs;
    size_t size;
    int64_t shift;
} rc_circuit_value;

typedef struct rc_accumulator {
    mpz_ptr digits, spare;
    int64_t shift;
    bool rounded;
} rc_accumulator;

static inline rc_circuit_value rc_value_at(const mp_limb_t *slot) {
    return (rc_circuit_value){slot + RC_SLOT_HEAD, slot[0], (int64_t)slot[1]};
}

static inline rc_circuit_value rc_accumulator_value(const rc_accumulator *accumulator) {
    return (rc_circuit_value){mpz_limbs_read(accumulator->digits), mpz_size(accumulator->digits),
                              accumulator->shift};
}

void rc_value_store(mp_limb_t *slot, rc_circuit_value value);
bool rc_value_same(rc_circuit_value a, rc_circuit_value b);
void rc_value_export(rc_circuit_value value, bool rounded, rc_number *number);

rc_accumulator rc_accumulator_new(rc_pool *pool, bool rounded);
void rc_accumulator_set(rc_accumulator *accumulator, rc_circuit_value value);
void rc_accumulator_set_small(rc_accumulator *accumulator, unsigned long small);
/* Takes its magnitude. */
void rc_accumulator_set_fraction(rc_accumulator *accumulator, mpq_srcptr fraction);
void rc_accumulator_add(rc_accumulator *accumulator, rc_circuit_value value);
void rc_accumulator_multiply(rc_accumulator *accumulator, rc_circuit_value value);
/* Multiplies by the values that `factor` gives for the indices from `first` to `end`. Many long ones are
 * multiplied as a balanced tree, since one by one would take quadratic time. */
typedef rc_circuit_value (*rc_factor_at)(const void *context, size_t index);
void rc_accumulator_multiply_all(rc_accumulator *accumulator, rc_factor_at factor, const void *context,
                                 size_t first, size_t end);

void rc_accumulator_double(rc_accumulator *accumulator, uint64_t times);

/* Unless the accumulator is rounded, the division must leave no remainder. */
void rc_accumulator_divide(rc_accumulator *accumulator, rc_circuit_value divisor);

/* Spoils the accumulator; `b` is not 0. */
bool rc_value_is_at_least(rc_accumulator *accumulator, rc_circuit_value a, rc_circuit_value b);

/* The 64 bits of part / whole that come after the first 64 * place; part is less than whole. Spoils the
 * accumulator. */
uint64_t rc_accumulator_fraction_word(rc_accumulator *accumulator, rc_circuit_value part,
                                      rc_circuit_value whole, uint64_t place);

#endif
