#include "count/simulate/coins.h"

enum { CHANCE_BITS = 128, DIGITS_IN_A_WORD = 6 };

rc_coin rc_coin_new(const rc_working *working, int32_t variable, uint64_t stream, rc_pool *pool) {
    rc_coin coin = {RC_COIN_FAIR, rc_seed_derive(stream, (uint64_t)variable), {0}};
    if (!rc_working_is_biased(working, variable))
        return coin;
    mpq_ptr chance = rc_rational_new(pool);
    rc_working_chance(working, variable, pool, chance);
    if (mpq_cmp_ui(chance, 1, 2) != 0) {
        mpz_ptr bits = mpq_numref(chance);
        mpz_mul_2exp(bits, bits, CHANCE_BITS);
        mpz_fdiv_q(bits, bits, mpq_denref(chance));
        bool certain = mpz_tstbit(bits, CHANCE_BITS);
        for (unsigned bit = 0; bit < CHANCE_BITS; bit++)
            coin.chance[bit < 64] |= (uint64_t)(certain || mpz_tstbit(bits, bit)) << bit % 64;
        coin.kind = RC_COIN_BIASED;
    }
    rc_free(chance);
    return coin;
}

/* Compares 64 uniform numbers with the chance, highest digit first. Each digit settles half of the rest. */
static uint64_t toss_biased(const rc_coin *coin, uint64_t seed) {
    uint64_t below = 0;
    uint64_t equal = UINT64_MAX;
    for (uint64_t digit = 0; digit < CHANCE_BITS && equal != 0; digit++) {
        uint64_t drawn = rc_mix(seed + digit * 0x9E3779B97F4A7C15U);
        uint64_t wanted = -(coin->chance[digit / 64] >> (63 - digit % 64) & 1);
        below |= equal & wanted & ~drawn;
        equal &= ~(wanted ^ drawn);
    }
    return below;
}

uint64_t rc_coin_toss(const rc_coin *coin, uint64_t word) {
    if (coin->kind == RC_COIN_DIGIT)
        return coin->key < DIGITS_IN_A_WORD ? rc_digit_lanes((unsigned)coin->key)
                                            : -(word >> (coin->key - DIGITS_IN_A_WORD) & 1);
    uint64_t fair = rc_mix(coin->key + rc_word_tag(word));
    return coin->kind == RC_COIN_FAIR ? fair : toss_biased(coin, fair);
}
