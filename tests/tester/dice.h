/* Small random choices for writing scripts. */
#ifndef TESTS_TESTER_DICE_H
#define TESTS_TESTER_DICE_H

#include "base/random.h"

#include <stdbool.h>

static inline int32_t below(rc_random *dice, int32_t bound) {
    return (int32_t)rc_random_below(dice, (uint64_t)bound);
}

static inline int32_t between(rc_random *dice, int32_t least, int32_t most) {
    return least + below(dice, most - least + 1);
}

/* From 1 to 2^bits, with small numbers as likely as large ones. */
static inline int32_t of_any_size(rc_random *dice, int32_t bits) {
    return 1 + below(dice, 1 << below(dice, bits + 1));
}

static inline bool one_in(rc_random *dice, int32_t odds) { return below(dice, odds) == 0; }

static inline int32_t signed_at_random(rc_random *dice, int32_t variable) {
    return one_in(dice, 2) ? variable : -variable;
}

#define PICK(dice, array) ((array)[below(dice, sizeof(array) / sizeof *(array))])

#endif
