/* The key `files`: patterns as in a shell, where `**` stands for any depth of folders. */
#include "base/error.h"
#include "cli/experiment/plan/parts.h"
#include "proto/line/text/words.h"

#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void release_matches(void *block) { globfree(block); }

/* A folder that cannot be listed would make the experiment smaller without a word. */
static int is_fatal(const char *path, int error) {
    (void)path;
    return error != ENOENT && error != ENOTDIR;
}

static glob_t *match(rc_pool *pool, const rc_yaml *node, const char *pattern) {
    glob_t *matches = rc_allocate_owner(pool, sizeof *matches, release_matches);
    int status = glob(pattern, GLOB_NOSORT, is_fatal, matches);
    if (status == GLOB_NOSPACE)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    if (status == GLOB_ABORTED)
        rc_yaml_fail(node, "cannot search %s: %s", pattern, strerror(errno));
    return matches;
}

static const char *escaped(rc_pool *pool, const char *path) {
    char *pattern = rc_new(pool, char, 2 * strlen(path) + 1);
    for (char *at = pattern; *path; *at++ = *path++)
        if (strchr("\\*?[]", *path))
            *at++ = '\\';
    return pattern;
}

static bool take(rc_experiment *experiment, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    while (path[0] == '.' && path[1] == '/')
        path += 1 + strspn(path + 1, "/");
    size_t size = strlen(experiment->output);
    if (strncmp(path, experiment->output, size) != 0 || strncmp(path + size, "/runs/", strlen("/runs/")) != 0)
        rc_push(experiment->pool, experiment->files, rc_format(experiment->pool, "%s", path));
    return true;
}

static const char *find_any_depth(const char *pattern) {
    for (const char *at = pattern; (at = strstr(at, "**")); at++)
        if ((at == pattern || at[-1] == '/') && (at[2] == '/' || at[2] == '\0'))
            return at;
    return NULL;
}

/* `**` does not follow links, which may form a loop. */
static void expand(rc_experiment *experiment, const rc_yaml *node, const char *pattern) {
    rc_pool *pool = rc_pool_new(experiment->pool);
    const char *stars = find_any_depth(pattern);
    int head = stars ? (int)(stars - pattern) : 0;
    const glob_t *matches = match(pool, node, stars ? rc_format(pool, "%.*s*", head, pattern) : pattern);
    if (stars)
        expand(experiment, node, rc_format(pool, "%.*s%s", head, pattern, stars[2] ? stars + 3 : "*"));
    for (size_t i = 0; i < matches->gl_pathc; i++) {
        const char *path = matches->gl_pathv[i];
        struct stat status;
        if (!stars)
            take(experiment, path);
        else if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            expand(experiment, node, rc_format(pool, "%s/%s", escaped(pool, path), stars));
    }
    rc_pool_free(pool);
}

static void expand_choices(rc_experiment *experiment, const rc_yaml *node, const char *pattern) {
    rc_pool *pool = rc_pool_new(experiment->pool);
    rc_texts choices = {0};
    if (!rc_expand_braces(pool, pattern, RC_MOST_RUNS, &choices))
        rc_yaml_fail(node, "the braces give more than %d patterns", RC_MOST_RUNS);
    for (size_t i = 0; i < choices.size; i++)
        expand(experiment, node, choices.items[i]);
    rc_pool_free(pool);
}

static int compare_names(const void *a, const void *b) {
    return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

void rc_read_files(rc_experiment *experiment, const rc_yaml *files) {
    rc_texts *found = &experiment->files;
    files = rc_yaml_list(experiment->pool, files, "files");
    for (size_t i = 0; i < files->items.size; i++) {
        const rc_yaml *node = files->items.items[i];
        const char *written = rc_yaml_text(node, "a pattern");
        const char *pattern = rc_path_from_home(experiment->pool, written);
        size_t before = found->size;
        if (!take(experiment, pattern))
            expand_choices(experiment, node, pattern);
        if (found->size == before)
            rc_yaml_fail(node, "no file matches \"%s\"; patterns start in the folder of %s", written,
                         experiment->name);
    }
    qsort(found->items, found->size, sizeof *found->items, compare_names);
    size_t kept = 1;
    for (size_t i = 1; i < found->size; i++)
        if (strcmp(found->items[i], found->items[kept - 1]) != 0)
            found->items[kept++] = found->items[i];
    found->size = kept;
}
