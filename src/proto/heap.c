#include "proto/heap.h"

#include "base/error.h"

#include <stdbool.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>

enum {
    HUGE_PAGE = 2 << 20,
    RESERVE = 60 << 20,      /* a thread's heap holds 64 MiB */
    OWN_MAPPING = 8 << 20,   /* the least that gets one, once the reserve is used up */
    PROBE_BYTES = 256 << 10, /* more than a young heap has left, so it grows by the reserve */
};

static bool is_unlimited(void) {
    struct rlimit addresses, data;
    return getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur == RLIM_INFINITY &&
           getrlimit(RLIMIT_DATA, &data) == 0 && data.rlim_cur == RLIM_INFINITY;
}

/* The probe finds the end of the heap, and then fills the small pages up to the first huge one. */
static void move_to_huge_pages(void *pool) {
    char *probe = rc_reallocate(pool, NULL, PROBE_BYTES, 1);
    size_t gap = PROBE_BYTES + -((uintptr_t)probe + PROBE_BYTES) % HUGE_PAGE;
    if (madvise(probe + gap, RESERVE - 2 * HUGE_PAGE, MADV_HUGEPAGE) == 0)
        (void)rc_reallocate(pool, probe, gap, 1);
}

void rc_heap_prefer_huge_pages(rc_pool *pool) {
    /* Under a cap, growing in such steps would fail while there is still room. */
    if (is_unlimited() && mallopt(M_TOP_PAD, RESERVE) && mallopt(M_MMAP_THRESHOLD, OWN_MAPPING))
        (void)rc_protect(move_to_huge_pages, pool, &(rc_error){0});
}
#else
void rc_heap_prefer_huge_pages(rc_pool *pool) { (void)pool; }
#endif
