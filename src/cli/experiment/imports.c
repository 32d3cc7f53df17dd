#include "cli/experiment/imports.h"

#include "base/error.h"
#include "base/limits.h"
#include "cli/experiment/disk.h"

#include <errno.h>
#include <recount/recount.h>
#include <string.h>
#include <sys/stat.h>

typedef struct search {
    rc_pool *pool;
    void (*visit)(void *context, const char *import);
    void *context;
    const char *path;
    rc_chars bytes;
    bool found;
    rc_error error; /* of `visit` */
} search;

static bool is_packed(const char *start) {
    return memcmp(start, "\x1F\x8B", 2) == 0 || memcmp(start, "\xFD\x37zXZ", 5) == 0 ||
           memcmp(start, "BZh", 3) == 0;
}

static bool is_named_as_no_model(const char *path) {
    static const char *const marks[] = {".cnf.", ".dnf.", ".dimacs.", ".smt2.", ".xml."};
    const char *name = strrchr(path, '/') ? strrchr(path, '/') : path;
    for (size_t i = 0; !strcasestr(name, ".uvl") && i < RC_COUNT_OF(marks); i++)
        if (strcasestr(name, marks[i]))
            return true;
    return false;
}

/* Zeros are passed over, for UTF-16 and UTF-32. */
static bool has_keyword(FILE *file) {
    static const char word[] = "imports";
    size_t matched = 0;
    for (int byte; word[matched] != '\0' && (byte = getc_unlocked(file)) != EOF;)
        if (byte != 0)
            matched = (byte | 0x20) == word[matched] ? matched + 1 : (byte | 0x20) == word[0];
    return word[matched] == '\0';
}

/* An outline takes as much time and memory as a load, but outside the limits of a run. */
static bool may_import(const char *path) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    char start[8];
    bool packed = fread(start, 1, sizeof start, file) == sizeof start && is_packed(start);
    bool may = packed ? !is_named_as_no_model(path) : fseek(file, 0, SEEK_SET) == 0 && has_keyword(file);
    (void)fclose(file);
    return may;
}

static void read_file(void *context) {
    search *job = context;
    struct stat status;
    job->found = stat(job->path, &status) == 0 && S_ISREG(status.st_mode) &&
                 status.st_size <= RC_MAX_FILE_BYTES && rc_read_whole(job->pool, job->path, &job->bytes);
}

/* What cannot be read is for the run to report. */
static const void *content_of(search *job, const char *path, size_t *size) {
    job->path = path;
    job->bytes = (rc_chars){0};
    if (rc_protect(read_file, job, &(rc_error){0}) != RECOUNT_OK || !job->found) {
        errno = ENOENT;
        return NULL;
    }
    *size = job->bytes.size;
    return job->bytes.size > 0 ? job->bytes.items : "";
}

static void visit_import(void *context) {
    search *job = context;
    job->visit(job->context, job->path);
}

static const void *import(void *context, const char *path, size_t *size) {
    search *job = context;
    job->path = path;
    if (job->error.status == RECOUNT_OK)
        (void)rc_protect(visit_import, job, &job->error);
    return content_of(job, path, size);
}

void rc_visit_imports(rc_pool *pool, const char *path, void (*visit)(void *context, const char *import),
                      void *context) {
    if (!may_import(path))
        return;
    search job = {rc_pool_new(pool), visit, .context = context};
    size_t size = 0;
    const void *bytes = content_of(&job, path, &size);
    recount_session *session = recount_open();
    recount_value *outline = NULL;
    bool done = !bytes || (session && recount_on_import(session, import, &job) == RECOUNT_OK &&
                           recount_outline(session, path, bytes, size, &outline) == RECOUNT_OK);
    recount_value_free(outline);
    recount_close(session);
    rc_pool_free(job.pool);
    if (job.error.status != RECOUNT_OK)
        rc_fail_again(&job.error);
    if (!done)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory while looking for the imports of %s", path);
}
