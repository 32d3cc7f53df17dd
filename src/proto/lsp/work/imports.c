/* The files that a document imports: from the editor if they are open there, and else from the disk. Each is
 * stamped, so that the document starts anew when one changes. */
#include "base/limits.h"
#include "proto/lsp/work/task.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

typedef struct fetch {
    rc_task *task;
    const char *path;
    rc_buffer found;
    int cause;
} fetch;

static void read_disk(fetch *job, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        job->cause = errno;
        return;
    }
    job->cause = S_ISDIR(status.st_mode)              ? EISDIR
                 : !S_ISREG(status.st_mode)           ? EINVAL
                 : status.st_size > RC_MAX_FILE_BYTES ? EFBIG
                                                      : 0;
    if (job->cause != 0)
        return;
    char *bytes = rc_new(job->task->scratch, char, (size_t)status.st_size + 1);
    FILE *file = fopen(path, "rbe");
    size_t size = file ? fread(bytes, 1, (size_t)status.st_size, file) : 0;
    job->cause = errno;
    if (file && !ferror(file))
        job->found = (rc_buffer){path, bytes, size};
    if (file)
        (void)fclose(file);
}

static void find_file(void *context) {
    fetch *job = context;
    rc_task *task = job->task;
    bool whole = job->path[0] == '/';
    if (!whole && !task->desk->folder)
        return;
    const char *path =
        rc_format(task->pool, "%s%s%s", whole ? "" : task->desk->folder, whole ? "" : "/", job->path);
    rc_push(task->pool, task->files, rc_stamp_of(path));
    for (size_t i = 0; i < task->draft->buffers.size; i++)
        if (strcmp(task->draft->buffers.items[i].path, path) == 0)
            job->found = task->draft->buffers.items[i];
    if (!job->found.bytes)
        read_disk(job, path);
}

const void *rc_task_import(void *task, const char *path, size_t *size) {
    fetch job = {.task = task, .path = path, .cause = ENOENT};
    errno = rc_protect(find_file, &job, &(rc_error){0}) == RECOUNT_OK ? job.cause : ENOMEM;
    *size = job.found.size;
    return job.found.bytes;
}
