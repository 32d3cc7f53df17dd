/* The values of an input in all trials, 64 to a word. A word is a function of the stream, the variable and
 * its own number, so a trial is the same after any edit and on every path, and need not be stored. */
#ifndef RC_COUNT_SIMULATE_COINS_H
#define RC_COUNT_SIMULATE_COINS_H

#include "base/random.h"
#include "prepare/working.h"

typedef enum rc_coin_kind {
    RC_COIN_FAIR,
    RC_COIN_BIASED,
    RC_COIN_DIGIT /* no coin: one binary digit of the trial's number, to go through all assignments */
} rc_coin_kind;

typedef struct rc_coin {
    rc_coin_kind kind;
    uint64_t key;       /* or the digit */
    uint64_t chance[2]; /* of true, to 128 bits, the high ones first */
} rc_coin;

/* The coin of a projected variable, biased by its weights. */
rc_coin rc_coin_new(const rc_working *working, int32_t variable, uint64_t stream, rc_pool *pool);

/* A fair coin's word is rc_mix(key + tag). With the plain number as tag, close keys would give shifted copies
 * of one sequence. */
static inline uint64_t rc_word_tag(uint64_t word) { return rc_mix(word); }

uint64_t rc_coin_toss(const rc_coin *coin, uint64_t word);

#endif
