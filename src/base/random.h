/* Seeded random numbers: xoshiro256** (Blackman and Vigna), seeded through SplitMix64. */
#ifndef RC_BASE_RANDOM_H
#define RC_BASE_RANDOM_H

#include <stdint.h>

typedef struct rc_random {
    uint64_t state[4];
} rc_random;

/* rc_mix for a variable that holds a word or a vector of words. It overwrites the variable. */
#define RC_MIX(word) \
    ((word) = ((word) ^ ((word) >> 30)) * 0xBF58476D1CE4E5B9U, \
     (word) = ((word) ^ ((word) >> 27)) * 0x94D049BB133111EBU, (word) ^ ((word) >> 31))

/* Scrambles a word, one to one. Also the hash function for integer keys. */
static inline uint64_t rc_mix(uint64_t word) { return RC_MIX(word); }

/* The seed of the `index`th stream below `seed`. Chain it to give each purpose a stream of its own. */
uint64_t rc_seed_derive(uint64_t seed, uint64_t index);

rc_random rc_random_new(uint64_t seed);
uint64_t rc_random_word(rc_random *random);

/* Exactly uniform in [0, bound); bound > 0. */
uint64_t rc_random_below(rc_random *random, uint64_t bound);

/* Uniform in [0, 1), in steps of 2^-53. */
double rc_random_real(rc_random *random);

#endif
