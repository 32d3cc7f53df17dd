#include "cli/process.h"

#include "cli/status.h"

#include <gmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* GMP cannot go on after a failed allocation. Left to itself it would abort, which looks like a crash. */
static void *or_exit(void *block) {
    if (!block) {
        fputs("recount: out of memory\n", stderr);
        _exit(RC_EXIT_STOPPED);
    }
    return block;
}

static void *allocate_digits(size_t size) { return or_exit(malloc(size)); }

static void *resize_digits(void *block, size_t old_size, size_t size) {
    (void)old_size;
    return or_exit(realloc(block, size));
}

/* glibc sets 64 MiB of addresses aside for each thread's heap, which under `ulimit -v` is memory lost. */
static void share_heaps_under_a_cap(void) {
#ifdef M_ARENA_MAX
    enum { GIBIBYTE = 1 << 30, AMPLE_GIBIBYTES = 64 };
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur / GIBIBYTE < AMPLE_GIBIBYTES)
        (void)mallopt(M_ARENA_MAX, 1 + (int)(cap.rlim_cur / GIBIBYTE));
#endif
}

void rc_prepare_process(void) {
    /* A message goes out in one piece, so those of processes side by side do not mingle. */
    static char error_buffer[BUFSIZ];
    setvbuf(stderr, error_buffer, _IOLBF, sizeof error_buffer);
    /* A write past the limit on a file's size must fail as on a full disk, not end the process. */
    (void)signal(SIGXFSZ, SIG_IGN);
    mp_set_memory_functions(allocate_digits, resize_digits, NULL);
    share_heaps_under_a_cap();
}
