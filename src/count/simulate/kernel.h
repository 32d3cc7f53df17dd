/* Runs a program on one block of trials. The portable kernel takes 256 trials through it at a time, AVX2
 * 1,024 and AVX-512 all 2,048. They give the same results and count the same work. */
#ifndef RC_COUNT_SIMULATE_KERNEL_H
#define RC_COUNT_SIMULATE_KERNEL_H

#include "count/simulate/coins.h"
#include "count/simulate/program.h"

enum { RC_BLOCK_WORDS = 32, RC_BLOCK_TRIALS = 64 * RC_BLOCK_WORDS, RC_KERNEL_ALIGNMENT = 64 };

typedef struct rc_block {
    const rc_program *program;
    const rc_coin *coins; /* by input */
    uint64_t words[RC_BLOCK_WORDS];
    uint64_t *slots; /* aligned room for RC_BLOCK_WORDS of each */
    /* RC_BLOCK_WORDS of each output. Those after the target's are good only in words that have a hit. */
    uint64_t *results;
} rc_block;

/* Returns the instructions that it took until no trial was alive, or all. */
typedef size_t rc_kernel(rc_block *block);

typedef enum rc_kernel_kind {
    RC_KERNEL_PORTABLE,
    RC_KERNEL_AVX2,
    RC_KERNEL_AVX512,
    RC_KERNELS
} rc_kernel_kind;

/* NULL if this processor or build lacks it. */
rc_kernel *rc_kernel_of(rc_kernel_kind kind);

/* The widest that there is, or the portable one. */
rc_kernel *rc_kernel_choose(bool vectors);

#endif
