#ifndef RC_SAT_CMS_SETUP_H
#define RC_SAT_CMS_SETUP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A zeroed setup gives a plain incremental solver with full models. What the installed release of
 * CryptoMiniSat lacks is ignored: that changes the time, never a verdict. */
typedef struct rc_cms_setup {
    uint32_t seed;
    bool gauss; /* Gaussian elimination on XORs */
    /* For hashing: the variables that rows and blockers are over, fixed for the solver's life. */
    const int32_t *sampled;
    size_t sampled_count;
    bool extract; /* models cover only `sampled` */
    bool detach;  /* XORs live in the matrix alone; ignored without `extract`, as it breaks full models */
} rc_cms_setup;

#endif
