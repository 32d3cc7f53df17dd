#include "session/memory_limit.h"

#include "base/vector.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* 0 for anything else, such as "max". */
static uint64_t number_in(const char *text) {
    return text && *text >= '0' && *text <= '9' ? strtoull(text, NULL, 10) : 0;
}

/* The kernel gives such a file in one read. False if it is not there. */
static bool read_text(const char *path, char *text, size_t room) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    ssize_t size = read(descriptor, text, room - 1);
    close(descriptor);
    text[size > 0 ? size : 0] = '\0';
    return size > 0;
}

/* A container may have its own group mounted as the root, and then the deeper folders are missing. */
static uint64_t least_limit_from(const char *mount, const char *hierarchy, char *group, const char *file) {
    uint64_t least = UINT64_MAX;
    if (strcmp(group, "/") == 0)
        *group = '\0';
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        char path[PATH_MAX], text[32];
        int size = snprintf(path, sizeof path, "%s%s%s/%s", mount, hierarchy, group, file);
        if (size < (int)sizeof path && read_text(path, text, sizeof text) && number_in(text) > 0)
            least = RC_MIN(least, number_in(text));
    }
    return least;
}

static bool lists_memory(char *controllers) {
    char *rest;
    for (char *name = strtok_r(controllers, ",", &rest); name; name = strtok_r(NULL, ",", &rest))
        if (strcmp(name, "memory") == 0)
            return true;
    return false;
}

/* A line reads NUMBER:CONTROLLERS:GROUP. That of version 2 has no controllers. */
static uint64_t limit_of_line(char *line, const char *mount) {
    char *controllers = strchr(line, ':'), *group = controllers ? strchr(++controllers, ':') : NULL;
    if (!group)
        return UINT64_MAX;
    *group++ = '\0';
    if (!*controllers)
        return least_limit_from(mount, "", group, "memory.max");
    return lists_memory(controllers) ? least_limit_from(mount, "/memory", group, "memory.limit_in_bytes")
                                     : UINT64_MAX;
}

uint64_t rc_cgroup_memory_limit(const char *membership, const char *mount) {
    char lines[2 * PATH_MAX] = "0::/", *rest; /* without the file, the root is still worth a look */
    (void)read_text(membership, lines, sizeof lines);
    uint64_t least = UINT64_MAX;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        uint64_t limit = limit_of_line(line, mount);
        least = RC_MIN(least, limit);
    }
    return least;
}

/* Slurm states MiB, and 0 stands for all that the node has. */
uint64_t rc_slurm_memory_limit(void) {
    uint64_t mebibytes = number_in(getenv("SLURM_MEM_PER_NODE")), shares = 1, bytes;
    if (mebibytes == 0) {
        mebibytes = number_in(getenv("SLURM_MEM_PER_CPU"));
        shares = number_in(getenv("SLURM_CPUS_ON_NODE"));
        if (shares == 0)
            shares = number_in(getenv("SLURM_CPUS_PER_TASK"));
    }
    if (mebibytes == 0 || __builtin_mul_overflow(mebibytes, RC_MAX(shares, 1), &mebibytes) ||
        __builtin_mul_overflow(mebibytes, 1 << 20, &bytes))
        return UINT64_MAX;
    return bytes;
}
