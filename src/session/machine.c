#include "session/memory_limit.h"
#include "session/options.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

static unsigned usable_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 0 ? (unsigned)cores : 1;
}

static uint64_t address_bytes(void) {
    struct rlimit cap;
    return getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY ? cap.rlim_cur : UINT64_MAX;
}

static uint64_t usable_bytes(void) {
    uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    uint64_t group = rc_cgroup_memory_limit("/proc/self/cgroup", "/sys/fs/cgroup"),
             job = rc_slurm_memory_limit();
    return RC_MIN(bytes, RC_MIN(group, job));
}

rc_machine rc_machine_measure(void) {
    uint64_t memory = usable_bytes(), addresses = address_bytes();
    uint64_t half = RC_MIN(memory, addresses) / 2 >> 20;
    return (rc_machine){usable_cores(), RC_MAX(half, 1), .capped = addresses < UINT64_MAX};
}
