#include "count/simulate/kernel.h"

#include <string.h>

/* Copies the first `outputs` of one pass, in which a slot has `words` words, to the results from `first` on.
 */
static inline void store_outputs(const rc_block *block, size_t outputs, size_t first, size_t words) {
    for (size_t output = 0; output < outputs; output++) {
        rc_lit operand = block->program->outputs.items[output];
        if (operand == RC_NONE)
            continue;
        const uint64_t *restrict slot = block->slots + words * rc_lit_variable(operand);
        uint64_t *restrict results = block->results + output * RC_BLOCK_WORDS + first;
        for (size_t i = 0; i < words; i++)
            results[i] = slot[i] ^ -(uint64_t)rc_lit_negated(operand);
    }
}

#define KERNEL run_portable
#define TARGET
#define REGISTER uint64_t
#define REGISTER_WORDS 1
#include "count/simulate/kernel.inc"

/* Asking the processor takes the compiler's run-time library, which GCC and Clang have on x86-64. */
#if defined(__x86_64__) && defined(__GNUC__)
#define HAVE_VECTORS 1

typedef uint64_t avx2_register __attribute__((vector_size(32), may_alias));
typedef uint64_t avx512_register __attribute__((vector_size(64), may_alias));

#define KERNEL run_avx2
#define TARGET __attribute__((target("avx2")))
#define REGISTER avx2_register
#define REGISTER_WORDS 4
#include "count/simulate/kernel.inc"

#define KERNEL run_avx512
#define TARGET __attribute__((target("avx512f,avx512dq")))
#define REGISTER avx512_register
#define REGISTER_WORDS 8
#include "count/simulate/kernel.inc"
#endif

rc_kernel *rc_kernel_of(rc_kernel_kind kind) {
#ifdef HAVE_VECTORS
    if (kind == RC_KERNEL_AVX2 && __builtin_cpu_supports("avx2"))
        return run_avx2;
    if (kind == RC_KERNEL_AVX512 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        return run_avx512;
#endif
    return kind == RC_KERNEL_PORTABLE ? run_portable : NULL;
}

rc_kernel *rc_kernel_choose(bool vectors) {
    rc_kernel_kind kind = vectors ? RC_KERNELS - 1 : RC_KERNEL_PORTABLE;
    while (!rc_kernel_of(kind))
        kind--;
    return rc_kernel_of(kind);
}
