/* Rows of bits in 64-bit words, lowest bit first. */
#ifndef RC_BASE_BITS_H
#define RC_BASE_BITS_H

#include "base/vector.h"

#include <stdbool.h>

static inline size_t rc_words_for(size_t bits) { return (bits + 63) / 64; }
static inline bool rc_bit(const uint64_t *row, size_t bit) { return row[bit / 64] >> bit % 64 & 1; }
static inline void rc_bit_set(uint64_t *row, size_t bit) { row[bit / 64] |= UINT64_C(1) << bit % 64; }
static inline void rc_bit_clear(uint64_t *row, size_t bit) { row[bit / 64] &= ~(UINT64_C(1) << bit % 64); }
static inline void rc_bit_flip(uint64_t *row, size_t bit) { row[bit / 64] ^= UINT64_C(1) << bit % 64; }

/* The index of the lowest bit of the `index`th word of a row; that word is not 0. */
static inline uint32_t rc_lowest_bit(size_t index, uint64_t word) {
    return (uint32_t)(64 * index) + (uint32_t)__builtin_ctzll(word);
}

/* The places in a word whose number has this binary digit set, from 0 to 5: a column of a truth table. */
static inline uint64_t rc_digit_lanes(unsigned digit) {
    return ~(UINT64_MAX / ((UINT64_C(1) << (1U << digit)) + 1));
}

/* The lowest set bit, or UINT32_MAX. */
static inline uint32_t rc_bits_first(const uint64_t *row, size_t words) {
    for (size_t i = 0; i < words; i++)
        if (row[i])
            return rc_lowest_bit(i, row[i]);
    return UINT32_MAX;
}

static inline void rc_bits_add(uint64_t *restrict sum, const uint64_t *restrict row, size_t words) {
    for (size_t i = 0; i < words; i++)
        sum[i] ^= row[i];
}

/* The scalar product over GF(2). */
static inline bool rc_bits_dot(const uint64_t *a, const uint64_t *b, size_t words) {
    uint64_t sum = 0;
    for (size_t i = 0; i < words; i++)
        sum ^= a[i] & b[i];
    return __builtin_parityll(sum);
}

/* A set of small numbers that grows as needed. A zeroed one is empty. */
typedef rc_u64s rc_bitset;

static inline bool rc_bitset_has(const rc_bitset *set, size_t member) {
    return member / 64 < set->size && rc_bit(set->items, member);
}

static inline void rc_bitset_add(rc_pool *pool, rc_bitset *set, size_t member) {
    if (member / 64 >= set->size)
        rc_resize(pool, *set, member / 64 + 1);
    rc_bit_set(set->items, member);
}

static inline void rc_bitset_unite(rc_pool *pool, rc_bitset *set, const rc_bitset *other) {
    if (set->size < other->size)
        rc_resize(pool, *set, other->size);
    for (size_t i = 0; i < other->size; i++)
        set->items[i] |= other->items[i];
}

static inline uint64_t rc_bitset_count(const rc_bitset *set) {
    uint64_t count = 0;
    for (size_t i = 0; i < set->size; i++)
        count += (uint64_t)__builtin_popcountll(set->items[i]);
    return count;
}

static inline uint64_t rc_bitset_word(const rc_bitset *set, size_t index) {
    return index < set->size ? set->items[index] : 0;
}

#endif
