#include "cli/experiment/results.h"

#include "base/error.h"
#include "cli/experiment/disk.h"
#include "cli/experiment/imports.h"

#include <errno.h>
#include <fcntl.h>
#include <sha2.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { KEY_DIGITS = 32 };

typedef struct snapshot {
    const char *path;
    struct stat status;
    char digest[SHA256_DIGEST_STRING_LENGTH];
} snapshot;

/* A file, and then those that it imports. Empty until it is examined. */
typedef RC_VECTOR(snapshot) input;

struct rc_results {
    const rc_experiment *experiment;
    const char *marker, *runs;
    bool exists;
    input *files, *loaded;
    char script[SHA256_DIGEST_STRING_LENGTH]; /* with the files that it loads */
};

static snapshot snapshot_of(const char *path) {
    snapshot file = {.path = path};
    if (stat(path, &file.status) != 0 || !S_ISREG(file.status.st_mode) || !SHA256File(path, file.digest))
        file.digest[0] = '\0';
    return file;
}

typedef struct examination {
    rc_pool *pool;
    input *files;
} examination;

static void add_file(void *context, const char *path) {
    examination *job = context;
    snapshot file = snapshot_of(rc_format(job->pool, "%s", path));
    rc_push(job->pool, *job->files, file);
}

static const input *examine(rc_pool *pool, input *files, const char *path) {
    if (files->size > 0)
        return files;
    examination job = {pool, files};
    add_file(&job, path);
    if (files->items[0].digest[0] != '\0')
        rc_visit_imports(pool, path, add_file, &job);
    return files;
}

/* A file that was only touched has the same digest still. */
static bool is_current(const snapshot *file) {
    struct stat now;
    if (stat(file->path, &now) == 0 && now.st_ino == file->status.st_ino &&
        now.st_size == file->status.st_size &&
        memcmp(&now.st_ctim, &file->status.st_ctim, sizeof now.st_ctim) == 0)
        return true;
    snapshot again = snapshot_of(file->path);
    return strcmp(again.digest, file->digest) == 0;
}

static bool is_unchanged(const input *files) {
    for (size_t i = 0; i < files->size; i++)
        if (!is_current(&files->items[i]))
            return false;
    return true;
}

static void absorb(SHA2_CTX *digest, const char *text) {
    SHA256Update(digest, (const uint8_t *)text, strlen(text) + 1);
}

static void absorb_input(SHA2_CTX *digest, const input *files) {
    for (size_t i = 0; i < files->size; i++)
        absorb(digest, files->items[i].digest);
}

static void digest_script(rc_results *results) {
    const rc_experiment *experiment = results->experiment;
    SHA2_CTX digest;
    SHA256Init(&digest);
    for (size_t i = 0; i < experiment->script.size; i++)
        absorb(&digest, experiment->script.items[i].text);
    for (size_t i = 0; i < experiment->loaded.size; i++)
        absorb_input(&digest, examine(experiment->pool, &results->loaded[i], experiment->loaded.items[i]));
    SHA256End(&digest, results->script);
}

static void check_marker(rc_results *results, const rc_chars *text) {
    const rc_experiment *experiment = results->experiment;
    double schema = rc_tree_number(rc_tree_parse(experiment->pool, text->items, text->size), "schema");
    if (schema < 1)
        rc_fail(RECOUNT_ERROR_FORMAT, "%s/recount.json is damaged; it should read {\"schema\":%d}",
                experiment->shown_output, RC_RESULTS_SCHEMA);
    if (schema > RC_RESULTS_SCHEMA)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                "%s has results of version %g, and this recount knows only up to %d",
                experiment->shown_output, schema, RC_RESULTS_SCHEMA);
}

static void check_vacant(const rc_experiment *experiment) {
    static const char *const names[] = {"results.jsonl", "results.csv", "report.html", "cubes.jsonl"};
    for (size_t i = 0; i < RC_COUNT_OF(names); i++)
        if (access(rc_format(experiment->pool, "%s/%s", experiment->output, names[i]), F_OK) == 0)
            rc_fail(RECOUNT_ERROR_FILE, "%s/%s is not recount's; move it, or choose another output",
                    experiment->shown_output, names[i]);
}

rc_results *rc_results_open(const rc_experiment *experiment) {
    rc_pool *pool = experiment->pool;
    rc_results *results = rc_new(pool, rc_results, 1);
    results->experiment = experiment;
    results->marker = rc_format(pool, "%s/recount.json", experiment->output);
    results->runs = rc_format(pool, "%s/runs", experiment->output);
    results->files = rc_new(pool, input, experiment->files.size);
    results->loaded = rc_new(pool, input, experiment->loaded.size);
    rc_chars text = {0};
    results->exists = rc_read_whole(pool, results->marker, &text);
    if (results->exists)
        check_marker(results, &text);
    else
        check_vacant(experiment);
    digest_script(results);
    return results;
}

void rc_results_create(rc_results *results) {
    rc_pool *pool = results->experiment->pool;
    rc_make_folder(pool, results->runs);
    if (results->exists)
        return;
    rc_replacement *marker = rc_replacement_open(pool, results->marker);
    fprintf(marker->file, "{\"schema\":%d}\n", RC_RESULTS_SCHEMA);
    rc_replacement_commit(marker);
}

/* This kind of lock does not pass to a forked worker. It only saves work, so a file system without locks will
 * do. The descriptor stays open until the process ends. */
void rc_results_lock(rc_results *results) {
    int descriptor = open(results->marker, O_WRONLY | O_CLOEXEC);
    struct flock whole = {.l_type = F_WRLCK};
    if (descriptor >= 0 && fcntl(descriptor, F_SETLK, &whole) != 0 && (errno == EAGAIN || errno == EACCES))
        rc_fail(RECOUNT_ERROR_FILE, "another recount is at work in %s; --report shows how far it is",
                results->experiment->shown_output);
}

static const input *input_of(rc_results *results, size_t run) {
    const rc_experiment *experiment = results->experiment;
    size_t file = rc_file_of_run(experiment, run);
    return examine(experiment->pool, &results->files[file], experiment->files.items[file]);
}

const char *rc_results_digest(rc_results *results, size_t run) {
    return input_of(results, run)->items[0].digest;
}

/* What goes into the name is part of the folder's format: a change would orphan every stored run. */
static char *path_of(rc_results *results, rc_pool *pool, size_t run) {
    const rc_experiment *experiment = results->experiment;
    SHA2_CTX digest;
    SHA256Init(&digest);
    absorb(&digest, experiment->files.items[rc_file_of_run(experiment, run)]);
    absorb_input(&digest, input_of(results, run));
    absorb(&digest, rc_point_of_run(experiment, run)->json);
    absorb(&digest, results->script);
    if (experiment->cubes > 1) {
        char cube[64];
        snprintf(cube, sizeof cube, "cube %zu of %u", rc_cube_of_run(experiment, run), experiment->cubes);
        absorb(&digest, cube);
    }
    char key[SHA256_DIGEST_STRING_LENGTH];
    return rc_format(pool, "%s/%.*s.jsonl", results->runs, KEY_DIGITS, SHA256End(&digest, key));
}

bool rc_run_rows_parse(rc_pool *pool, const rc_experiment *experiment, rc_run_rows *rows) {
    for (size_t at = 0; at < rows->text.size;) {
        const char *line = rows->text.items + at, *end = memchr(line, '\n', rows->text.size - at);
        json_t *row = end ? rc_tree_parse(pool, line, (size_t)(end - line)) : NULL;
        if (!json_is_boolean(json_object_get(row, "ok")) ||
            rc_tree_number(row, "schema") != RC_RESULTS_SCHEMA ||
            rc_tree_number(row, "step") != (double)rows->trees.size + 1)
            return false;
        rc_push(pool, rows->trees, row);
        at += (size_t)(end - line) + 1;
    }
    return rows->trees.size == experiment->steps.size;
}

bool rc_results_read(rc_results *results, rc_pool *pool, size_t run, rc_run_rows *rows) {
    *rows = (rc_run_rows){0};
    return rc_read_whole(pool, path_of(results, pool, run), &rows->text) &&
           rc_run_rows_parse(pool, results->experiment, rows);
}

/* NFS remembers that a name was absent, until the folder is opened again. */
void rc_results_refresh(rc_results *results) {
    int folder = open(results->runs, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0)
        close(folder);
}

bool rc_results_have_file(rc_results *results, size_t run) {
    char *path = path_of(results, results->experiment->pool, run);
    bool there = access(path, F_OK) == 0;
    rc_free(path);
    return there;
}

/* It does not wait for the disk: what a power cut tears is found out on reading, and run again. */
bool rc_results_write(rc_results *results, size_t run, const rc_chars *text) {
    const rc_experiment *experiment = results->experiment;
    if (!is_unchanged(input_of(results, run)))
        return false;
    for (size_t i = 0; i < experiment->loaded.size; i++)
        if (!is_unchanged(&results->loaded[i]))
            return false;
    rc_pool *pool = rc_pool_new(experiment->pool);
    rc_replacement *out = rc_replacement_open(pool, path_of(results, pool, run));
    fwrite(text->items, 1, text->size, out->file);
    rc_replacement_commit(out);
    rc_pool_free(pool);
    return true;
}

void rc_results_remove(rc_results *results, size_t run) {
    char *path = path_of(results, results->experiment->pool, run);
    if (unlink(path) != 0 && errno != ENOENT)
        rc_fail(RECOUNT_ERROR_FILE, "cannot remove %s: %s", path, strerror(errno));
    rc_free(path);
}
