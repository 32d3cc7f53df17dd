#include "session/options.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

static unsigned usable_cores(void) {
    cpu_set_t allowed;
    long cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                     : sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 0 ? (unsigned)cores : 1;
}

/* A container's cap, or 0. */
static uint64_t container_bytes(void) {
    char text[32] = "";
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "re");
    if (!file)
        return 0;
    bool read = fgets(text, sizeof text, file) != NULL;
    fclose(file);
    return read ? strtoull(text, NULL, 10) : 0;
}

static uint64_t address_bytes(void) {
    struct rlimit cap;
    return getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY ? cap.rlim_cur : UINT64_MAX;
}

static uint64_t usable_bytes(void) {
    uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    uint64_t container = container_bytes();
    return container > 0 ? RC_MIN(bytes, container) : bytes;
}

rc_machine rc_machine_measure(void) {
    uint64_t memory = usable_bytes(), addresses = address_bytes();
    uint64_t half = RC_MIN(memory, addresses) / 2 >> 20;
    return (rc_machine){usable_cores(), RC_MAX(half, 1), .capped = addresses < UINT64_MAX};
}
