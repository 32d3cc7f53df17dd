/* The limits that others put on a process's memory, and enforce by killing it. Each is in bytes, and is
 * UINT64_MAX if there is none. */
#ifndef RC_SESSION_MEMORY_LIMIT_H
#define RC_SESSION_MEMORY_LIMIT_H

#include <stdint.h>

/* The least limit of the control groups that the file `membership` lists, as /proc/self/cgroup does, and of
 * all groups above them. `mount` is the folder of the hierarchies, of version 1 or 2. */
uint64_t rc_cgroup_memory_limit(const char *membership, const char *mount);

/* What the Slurm job in the environment may use on this node. A cluster need not enforce it by control
 * groups. */
uint64_t rc_slurm_memory_limit(void);

#endif
