#ifndef RC_FORMAT_LOGIC_LINEAR_H
#define RC_FORMAT_LOGIC_LINEAR_H

#include "format/logic/gates.h"

typedef struct rc_summand {
    rc_signal signal;
    mpz_ptr weight; /* of either sign */
} rc_summand;

/* Whether the weights of the signals that hold add up to at least `bound`. It overwrites its arguments. */
rc_signal rc_sum_reaches(rc_gates *gates, rc_summand *summands, size_t count, mpz_ptr bound);

#endif
