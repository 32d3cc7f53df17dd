/* Three encodings, each used until it grows too large. The first needs no helpers, the second has small
 * separators, which is what an exact counter lives on, and the third is linear in size. */
#include "format/logic/cardinality.h"

#include "format/logic/words.h"

enum { MOST_DIRECT_LITERALS = 1000, MOST_COUNTER_CELLS = 100000 };

static bool has_few_subsets(size_t count, size_t size) {
    double literals = (double)size;
    for (size_t i = 0; i < RC_MIN(size, count - size) && literals <= MOST_DIRECT_LITERALS; i++)
        literals *= (double)(count - i) / (double)(i + 1);
    return size == 1 || size == count || literals <= MOST_DIRECT_LITERALS;
}

/* One clause against each subset of `size` signals. */
static void forbid_subsets(rc_gates *gates, const rc_signal *signals, size_t count, size_t size,
                           rc_signal excuse) {
    size_t *chosen = rc_new(gates->scratch, size_t, size);
    rc_signal *clause = rc_new(gates->scratch, rc_signal, size + 1);
    clause[size] = excuse;
    for (size_t moved = 1; moved > 0;) {
        for (size_t i = moved; i < size; i++)
            chosen[i] = chosen[i - 1] + 1;
        for (size_t i = 0; i < size; i++)
            clause[i] = -signals[chosen[i]];
        rc_gates_require_any(gates, clause, size + 1);
        for (moved = size; moved > 0 && chosen[moved - 1] == count - size + moved - 1;)
            moved--;
        if (moved > 0)
            chosen[moved - 1]++;
    }
    rc_free(chosen);
    rc_free(clause);
}

/* Sinz's sequential counter. reached[j] says that j of the signals so far hold; it is kept up only while the
 * signals that are left could still take it past `most`. */
static void count_in_unary(rc_gates *gates, const rc_signal *signals, size_t count, size_t most,
                           rc_signal excuse) {
    rc_signal *reached = rc_word_filled(gates, (uint32_t)most + 1, RC_FALSE).bits;
    reached[0] = RC_TRUE;
    for (size_t i = 0; i < count; i++) {
        rc_gates_require_any(gates, (rc_signal[]){-reached[most], -signals[i], excuse}, 3);
        for (size_t j = RC_MIN(most, i + 1); j > 0 && j + (count - 1 - i) > most; j--)
            reached[j] = rc_or(gates, reached[j], rc_and(gates, reached[j - 1], signals[i]));
    }
}

static rc_word sum_of(rc_gates *gates, const rc_signal *signals, size_t count, uint32_t width) {
    if (count > 1) {
        rc_word half = sum_of(gates, signals, count / 2, width);
        return rc_word_add(gates, half, sum_of(gates, signals + count / 2, count - count / 2, width));
    }
    rc_word one = rc_word_filled(gates, width, RC_FALSE);
    one.bits[0] = signals[0];
    return one;
}

static void count_in_binary(rc_gates *gates, const rc_signal *signals, size_t count, size_t most,
                            rc_signal excuse) {
    rc_word bound = rc_word_filled(gates, (uint32_t)(64 - __builtin_clzll(count)), RC_FALSE);
    for (uint32_t i = 0; i < bound.width; i++)
        bound.bits[i] = most >> i & 1 ? RC_TRUE : RC_FALSE;
    rc_signal too_many = rc_word_less(gates, bound, sum_of(gates, signals, count, bound.width), false);
    rc_gates_require_any(gates, (rc_signal[]){-too_many, excuse}, 2);
}

void rc_require_at_most(rc_gates *gates, const rc_signal *signals, size_t count, size_t most,
                        rc_signal excuse) {
    if (most >= count)
        return;
    if (has_few_subsets(count, most + 1))
        forbid_subsets(gates, signals, count, most + 1, excuse);
    else if (most == 1 || most * (count - most) <= MOST_COUNTER_CELLS)
        count_in_unary(gates, signals, count, most, excuse);
    else
        count_in_binary(gates, signals, count, most, excuse);
}
