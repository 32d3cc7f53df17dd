#include "base/random.h"

#define GOLDEN_STEP 0x9E3779B97F4A7C15U

uint64_t rc_seed_derive(uint64_t seed, uint64_t index) {
    return rc_mix(rc_mix(seed + GOLDEN_STEP) + (index + 1) * GOLDEN_STEP);
}

rc_random rc_random_new(uint64_t seed) {
    rc_random random;
    for (unsigned i = 0; i < 4; i++)
        random.state[i] = rc_mix(seed + (i + 1) * GOLDEN_STEP);
    return random;
}

static uint64_t rotate(uint64_t word, unsigned bits) { return word << bits | word >> (64 - bits); }

uint64_t rc_random_word(rc_random *random) {
    uint64_t *state = random->state;
    uint64_t word = rotate(state[1] * 5, 7) * 9;
    uint64_t shifted = state[1] << 17;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 45);
    return word;
}

uint64_t rc_random_below(rc_random *random, uint64_t bound) {
    uint64_t surplus = -bound % bound;
    uint64_t word;
    do
        word = rc_random_word(random);
    while (word < surplus);
    return word % bound;
}

double rc_random_real(rc_random *random) { return (double)(rc_random_word(random) >> 11) * 0x1p-53; }
