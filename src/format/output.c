#include "format/output.h"

#include "base/error.h"
#include "format/input.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BUFFER_BYTES = 1 << 16, MOST_ATTEMPTS = 1000 };

struct rc_file_output {
    const char *path, *target; /* as given, and with links followed */
    const char *temporary;     /* set while that file is ours to remove */
    int descriptor;
    size_t size;
    char buffer[BUFFER_BYTES];
};

static void discard(void *block) {
    const rc_file_output *output = block;
    if (!output->temporary)
        return;
    if (output->descriptor >= 0)
        (void)close(output->descriptor);
    (void)unlink(output->temporary);
}

static int create_beside(const char *target, char temporary[PATH_MAX]) {
    const char *slash = strrchr(target, '/');
    int folder_size = slash ? (int)(slash - target) + 1 : 0;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        if (snprintf(temporary, PATH_MAX, "%.*s.recount-%d-%d.tmp", folder_size, target, getpid(), attempt) >=
            PATH_MAX) {
            errno = ENAMETOOLONG;
            break;
        }
        int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
    return -1;
}

rc_file_output *rc_output_open(rc_pool *pool, const char *path) {
    char *resolved = rc_new(pool, char, PATH_MAX);
    char *temporary = rc_new(pool, char, PATH_MAX);
    rc_file_output *output = rc_allocate_owner(pool, sizeof *output, discard);
    struct stat old;
    bool replaces = stat(path, &old) == 0;
    if (replaces && !S_ISREG(old.st_mode))
        rc_fail(RECOUNT_ERROR_FILE, "cannot write %s: it is %s", path,
                S_ISDIR(old.st_mode) ? "a directory" : "not a regular file");
    if (replaces && (access(path, W_OK) != 0 || !realpath(path, resolved)))
        rc_fail_on_file("write", path);
    output->path = path;
    output->target = replaces ? resolved : path;
    output->descriptor = create_beside(output->target, temporary);
    if (output->descriptor < 0)
        rc_fail_on_file("write", path);
    output->temporary = temporary;
    if (replaces)
        (void)fchmod(output->descriptor, old.st_mode & 0777); /* some file systems have no modes */
    return output;
}

static void flush(rc_file_output *output) {
    for (size_t done = 0; done < output->size;) {
        ssize_t written = write(output->descriptor, output->buffer + done, output->size - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            rc_fail_on_file("write", output->path);
    }
    output->size = 0;
}

void rc_output_write(rc_file_output *output, const char *bytes, size_t size) {
    while (size > 0) {
        if (output->size == BUFFER_BYTES)
            flush(output);
        size_t part = RC_MIN(size, BUFFER_BYTES - output->size);
        memcpy(output->buffer + output->size, bytes, part);
        output->size += part;
        bytes += part;
        size -= part;
    }
}

void rc_output_commit(rc_file_output *output) {
    flush(output);
    if (fsync(output->descriptor) != 0)
        rc_fail_on_file("write", output->path);
    int closed = close(output->descriptor);
    output->descriptor = -1;
    if (closed != 0 || rename(output->temporary, output->target) != 0)
        rc_fail_on_file("write", output->path);
    output->temporary = NULL;
}
