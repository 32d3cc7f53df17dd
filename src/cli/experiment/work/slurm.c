/* Each task of the job array is `recount run --shard`, and stores its runs in the shared folder. The job's
 * name comes from that folder, so a later call finds a job that is still there, and waits instead of doubling
 * it. A job that went to another cluster than the local one has that cluster's name in the file `cluster`. */
#include "base/error.h"
#include "cli/console/bar.h"
#include "cli/console/interrupt.h"
#include "cli/experiment/disk.h"
#include "cli/experiment/limits.h"
#include "cli/experiment/work/work.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <sha2.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#include <uv.h>

/* Pauses grow, since a controller serves many users. It may also be away for some minutes. */
enum { FIRST_PAUSE_MILLISECONDS = 250, LONGEST_PAUSE_MILLISECONDS = 30000, MOST_FAILED_LOOKS = 20 };

typedef struct cluster {
    const rc_experiment *experiment;
    rc_pool *pool;
    rc_results *results;
    const char *folder, *name;
    const char *clusters; /* where the job is, or may be; NULL for the local one */
    rc_u32s left;         /* the runs that have no file yet */
    size_t wanted;
} cluster;

static const char *resolved(rc_pool *pool, const char *path) {
    char *absolute = rc_new(pool, char, PATH_MAX);
    if (!realpath(path, absolute))
        rc_fail(RECOUNT_ERROR_FILE, "%s: %s", path, strerror(errno));
    return absolute;
}

/* Runs a program in the job's folder. Returns what it printed, or NULL if it failed; it says why itself. */
static char *output_of(const cluster *self, rc_pool *pool, const char *const *arguments) {
    int ends[2];
    int error = uv_pipe(ends, 0, 0);
    if (error != 0)
        rc_fail(RECOUNT_ERROR_FILE, "cannot make a pipe: %s", uv_strerror(error));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addchdir_np(&actions, self->folder);
    pid_t process;
    error = posix_spawnp(&process, arguments[0], &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    rc_chars text = {0};
    char chunk[BUFSIZ];
    for (ssize_t got; (got = read(ends[0], chunk, sizeof chunk)) > 0;)
        rc_append(pool, text, chunk, (size_t)got);
    close(ends[0]);
    if (error != 0)
        rc_fail(RECOUNT_ERROR_FILE, "cannot start Slurm's %s: %s", arguments[0], strerror(error));
    rc_push(pool, text, '\0');
    int status;
    return waitpid(process, &status, 0) == process && status == 0 ? text.items : NULL;
}

/* The number of our job if any of it is queued or running, else "". NULL if Slurm did not answer. */
static const char *find_job(const cluster *self, rc_pool *pool) {
    static const char *const filters[] = {"SQUEUE_STATES", "SQUEUE_PARTITION", "SQUEUE_ACCOUNT",
                                          "SQUEUE_QOS",    "SQUEUE_USERS",     "SQUEUE_LICENSES"};
    for (size_t i = 0; i < RC_COUNT_OF(filters); i++)
        unsetenv(filters[i]);
    const char *arguments[] = {"squeue",
                               "--noheader",
                               "--all",
                               "--format=%F",
                               rc_format(pool, "--name=%s", self->name),
                               self->clusters ? rc_format(pool, "--clusters=%s", self->clusters) : NULL,
                               NULL};
    char *lines = output_of(self, pool, arguments), *rest;
    if (!lines)
        return NULL;
    /* Even without a header there may be lines such as "CLUSTER: north". */
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        line[strspn(line, "0123456789")] = '\0';
        if (*line)
            return line;
    }
    return "";
}

static const char *cluster_file(const cluster *self) {
    return rc_format(self->pool, "%s/cluster", self->folder);
}

/* Where an earlier job went, or else where a new one would go. squeue itself heeds SLURM_CLUSTERS. */
static const char *likely_clusters(const cluster *self) {
    rc_chars name = {0};
    if (rc_read_whole(self->pool, cluster_file(self), &name) && name.size > 1)
        return rc_duplicate_text(self->pool, name.items, name.size - strlen("\n"));
    const char *asked =
        self->experiment->slurm_clusters ? self->experiment->slurm_clusters : getenv("SBATCH_CLUSTERS");
    return asked && *asked ? rc_format(self->pool, "%s", asked) : NULL;
}

static void remember_cluster(cluster *self, const char *name) {
    self->clusters = name;
    if (!name) {
        (void)unlink(cluster_file(self));
        return;
    }
    rc_replacement *out = rc_replacement_open(self->pool, cluster_file(self));
    fprintf(out->file, "%s\n", name);
    rc_replacement_commit(out);
}

static void write_quoted(FILE *script, const char *text) {
    fputc('\'', script);
    for (; *text; text++)
        if (*text == '\'')
            fputs("'\\''", script);
        else
            fputc(*text, script);
    fputc('\'', script);
}

static const char *own_path(rc_pool *pool) {
    size_t size = PATH_MAX;
    char *path = rc_new(pool, char, size);
    int error = uv_exepath(path, &size);
    if (error != 0)
        rc_fail(RECOUNT_ERROR_FILE, "cannot find the program's own path: %s", uv_strerror(error));
    return resolved(pool, path);
}

static void write_script(const cluster *self, size_t tasks) {
    rc_replacement *script =
        rc_replacement_open(self->pool, rc_format(self->pool, "%s/job.sh", self->folder));
    fputs("#!/bin/sh\n# One task of the array that `recount run --slurm` "
          "submits.\nexport " RC_SLURM_REQUEST_VARIABLE "=",
          script->file);
    write_quoted(script->file, rc_slurm_request(self->experiment, self->pool));
    fputs("\nexec ", script->file);
    write_quoted(script->file, own_path(self->pool));
    fprintf(script->file, " run --jobs 1 --shard \"$((SLURM_ARRAY_TASK_ID + 1))/%zu\" -- ", tasks);
    write_quoted(script->file, self->experiment->path);
    fputc('\n', script->file);
    rc_replacement_commit(script);
}

/* Only the tasks that have something left to do, as in "--array=0-3,7%2". */
static const char *array_flag(const cluster *self, size_t tasks) {
    bool *needed = rc_new(self->pool, bool, tasks + 1);
    for (size_t i = 0; i < self->left.size; i++)
        needed[self->left.items[i] % tasks] = true;
    rc_chars list = {0};
    for (size_t first = 0, last; first < tasks; first = last + 1) {
        for (last = first; needed[first] && needed[last + 1];)
            last++;
        char range[64];
        int size = snprintf(range, sizeof range, first < last ? ",%zu-%zu" : ",%zu", first, last);
        if (needed[first])
            rc_append(self->pool, list, range, (size_t)size);
    }
    unsigned parallel = self->experiment->slurm_parallel;
    return rc_format(self->pool, "--array=%.*s%s", (int)list.size - 1, list.items + 1,
                     parallel > 0 ? rc_format(self->pool, "%%%u", parallel) : "");
}

/* Slurm expands % in the whole path of a log, unless that has a backslash anywhere. Then tasks share one. */
static const char *log_flag(const cluster *self) {
    char special = strchr(self->folder, '\\') ? '\\' : '%';
    rc_chars folder = {0};
    for (const char *at = self->folder; *at; at++) {
        if (*at == special)
            rc_push(self->pool, folder, special);
        rc_push(self->pool, folder, *at);
    }
    return rc_format(self->pool, "--output=%.*s/%s.log", (int)folder.size, folder.items,
                     special == '%' ? "%A_%a" : "tasks");
}

/* The settings are flags and not #SBATCH lines, which have no quoting to rely on and yield to SBATCH_*
 * variables. */
static const char *submit(cluster *self) {
    const rc_experiment *experiment = self->experiment;
    size_t tasks = RC_MIN(rc_run_count_of(experiment), experiment->slurm_tasks);
    write_script(self, tasks);
    const char *own[] = {"sbatch",
                         "--parsable",
                         "--open-mode=append",
                         rc_format(self->pool, "--job-name=%s", self->name),
                         array_flag(self, tasks),
                         rc_format(self->pool, "--cpus-per-task=%u", experiment->threads),
                         log_flag(self)};
    rc_texts arguments = {0};
    rc_append(self->pool, arguments, own, RC_COUNT_OF(own));
    for (size_t i = 0; i < experiment->slurm_flags.size; i++)
        rc_push(self->pool, arguments, experiment->slurm_flags.items[i]);
    rc_push(self->pool, arguments, "job.sh");
    rc_push(self->pool, arguments, NULL);
    char *number = output_of(self, self->pool, arguments.items);
    if (!number)
        rc_fail(RECOUNT_ERROR_FILE, "sbatch did not take the job");
    number[strcspn(number, "\n")] = '\0';
    char *name = strchr(number, ';'); /* NUMBER, or NUMBER;CLUSTER */
    if (name)
        *name++ = '\0';
    remember_cluster(self, name);
    rc_complain("submitted Slurm job ",
                name ? rc_format(self->pool, "%s on cluster %s", number, name) : number);
    return number;
}

static void strike_finished(cluster *self) {
    rc_results_refresh(self->results);
    size_t kept = 0;
    for (size_t i = 0; i < self->left.size; i++)
        if (!rc_results_have_file(self->results, self->left.items[i]))
            self->left.items[kept++] = self->left.items[i];
    self->left.size = kept;
}

static bool await(cluster *self, const char *job) {
    rc_bar bar = {.terminal = rc_terminal_of(stderr)};
    bool queued = true, interrupted = false;
    int failures = 0;
    for (int pause = FIRST_PAUSE_MILLISECONDS; queued && !interrupted && failures < MOST_FAILED_LOOKS;
         pause = RC_MIN(pause + pause / 8, LONGEST_PAUSE_MILLISECONDS)) {
        rc_pool *pool = rc_pool_new(self->pool);
        size_t done = self->wanted - self->left.size;
        rc_bar_draw(&bar, (double)done / (double)self->wanted,
                    rc_format(pool, "%zu of %zu runs, in Slurm job %s", done, self->wanted, job));
        interrupted = rc_interrupt_came() || (poll(NULL, 0, pause) != 0 && rc_interrupt_came());
        const char *found = interrupted ? job : find_job(self, pool);
        failures = found ? 0 : failures + 1;
        queued = !found || *found;
        strike_finished(self);
        rc_pool_free(pool);
    }
    rc_bar_clear(&bar);
    if (!queued) {
        remember_cluster(self, NULL);
        return true;
    }
    /* On another of several clusters the number would be another job's. */
    const char *target =
        self->clusters ? rc_format(self->pool, "--clusters=%s --name=%s", self->clusters, self->name) : job;
    rc_complain("", rc_format(self->pool,
                              "job %s goes on: the same command waits for it again, and `scancel %s` ends it",
                              job, target));
    return false;
}

bool rc_work_on_slurm(const rc_experiment *experiment, rc_results *results, const rc_u32s *runs) {
    rc_pool *pool = experiment->pool;
    const char *folder = rc_format(pool, "%s/slurm", resolved(pool, experiment->output));
    rc_make_folder(pool, folder);
    char digest[SHA256_DIGEST_STRING_LENGTH];
    SHA256Data((const uint8_t *)folder, strlen(folder), digest);
    cluster self = {experiment,          pool, results, folder, rc_format(pool, "recount-%.12s", digest),
                    .wanted = runs->size};
    rc_append(pool, self.left, runs->items, runs->size);

    self.clusters = likely_clusters(&self);
    const char *earlier = find_job(&self, pool);
    if (!earlier && access(cluster_file(&self), F_OK) == 0)
        rc_fail(RECOUNT_ERROR_FILE,
                "squeue cannot reach the cluster %s, where the last job went; if that job is gone, remove "
                "%s/slurm/cluster",
                self.clusters, experiment->shown_output);
    if (!earlier)
        rc_fail(RECOUNT_ERROR_FILE, "squeue cannot reach Slurm");
    if (*earlier) {
        rc_complain("waiting for the earlier Slurm job ", earlier);
        if (!await(&self, earlier))
            return false;
    }
    strike_finished(&self);
    if (self.left.size > 0 && !await(&self, submit(&self)))
        return false;
    if (self.left.size > 0)
        rc_complain("", rc_format(pool, "the job left runs undone; its logs are in %s/slurm",
                                  experiment->shown_output));
    return true;
}
