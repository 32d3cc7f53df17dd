#include "cli/experiment/disk.h"

#include "base/error.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

__attribute__((noreturn)) static void fail_to(const char *verb, const char *path) {
    rc_fail(RECOUNT_ERROR_FILE, "cannot %s %s: %s", verb, path, strerror(errno));
}

void rc_make_folder(rc_pool *pool, const char *path) {
    char *partial = rc_format(pool, "%s/", path);
    for (char *slash = partial; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST)
            fail_to("make the folder", partial);
    }
    rc_free(partial);
}

static void close_file(void *slot) {
    if (*(FILE **)slot)
        fclose(*(FILE **)slot);
}

bool rc_read_whole(rc_pool *pool, const char *path, rc_chars *bytes) {
    FILE **file = rc_allocate_owner(pool, sizeof(FILE *), close_file);
    *file = fopen(path, "re");
    if (!*file && errno == ENOENT)
        return false;
    for (size_t got = 1; *file && got > 0; bytes->size += got) {
        rc_reserve(pool, *bytes, bytes->size + BUFSIZ);
        got = fread(bytes->items + bytes->size, 1, bytes->capacity - bytes->size, *file);
    }
    if (!*file || ferror(*file))
        fail_to("read", path);
    rc_free(file);
    return true;
}

static void discard(void *block) {
    rc_replacement *replacement = block;
    close_file(&replacement->file);
    if (replacement->temporary)
        unlink(replacement->temporary);
}

/* Processes on several machines may write the same file, and may have the same number. */
rc_replacement *rc_replacement_open(rc_pool *pool, const char *path) {
    for (unsigned attempt = 0;; attempt++) {
        const char *temporary = rc_format(pool, "%s.%d-%u.tmp", path, getpid(), attempt);
        rc_replacement *replacement = rc_allocate_owner(pool, sizeof *replacement, discard);
        FILE *file = fopen(temporary, "wxe");
        if (file) {
            *replacement = (rc_replacement){file, path, temporary};
            return replacement;
        }
        if (errno != EEXIST)
            fail_to("write", path);
    }
}

void rc_replacement_commit(rc_replacement *replacement) {
    bool written = !ferror(replacement->file);
    written &= fclose(replacement->file) == 0;
    replacement->file = NULL;
    if (!written || rename(replacement->temporary, replacement->path) != 0)
        fail_to("write", replacement->path);
    replacement->temporary = NULL;
}
