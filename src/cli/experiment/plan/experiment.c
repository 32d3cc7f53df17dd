#include "base/error.h"
#include "cli/call.h"
#include "cli/experiment/plan/parts.h"
#include "proto/line/options.h"
#include "proto/line/text/words.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Slurm as it comes takes arrays of up to 1001 tasks. */
enum { USUAL_GRACE = 60, USUAL_TASKS = 1000, MOST_NUMBER = 1000000 };

static unsigned number_field(const rc_yaml *map, const char *key, unsigned otherwise) {
    const rc_yaml *node = rc_yaml_field(map, key);
    if (!node)
        return otherwise;
    const char *text = rc_yaml_text(node, key);
    uint64_t number;
    if (!rc_word_number((rc_word){text, strlen(text)}, &number) || number < 1 || number > MOST_NUMBER)
        rc_yaml_fail(node, "%s takes a whole number from 1 to %d, not \"%s\"", key, MOST_NUMBER, text);
    return (unsigned)number;
}

void rc_note_timeout(rc_experiment *experiment, const char *value) {
    double seconds = strtod(value, NULL);
    experiment->longest_timeout = fmax(experiment->longest_timeout, seconds > 0 ? seconds : INFINITY);
}

static void read_slurm_flags(rc_experiment *experiment, const rc_yaml *flags) {
    static const char *const ours[] = {"--array", "--job-name", "--wrap"};
    flags = rc_yaml_list(experiment->pool, flags, "flags");
    for (size_t i = 0; i < flags->items.size; i++) {
        const rc_yaml *node = flags->items.items[i];
        const char *flag = rc_yaml_text(node, "a flag");
        size_t size = strcspn(flag, "= ");
        if (strncmp(flag, "--", 2) != 0 || size < 3 || flag[size] == ' ')
            rc_yaml_fail(node, "write a flag of sbatch as --name or --name=value, not \"%s\"", flag);
        for (size_t j = 0; j < RC_COUNT_OF(ours); j++)
            if (strncmp(ours[j], flag, size) == 0)
                rc_yaml_fail(node, "with %s the job could not be followed", ours[j]);
        if (size >= strlen("--cluster") && strncmp("--clusters", flag, size) == 0 && flag[size] == '=')
            experiment->slurm_clusters = flag + size + 1;
        rc_push(experiment->pool, experiment->slurm_flags, flag);
    }
}

static void read_slurm(rc_experiment *experiment, const rc_yaml *slurm) {
    static const char *const keys[] = {"partition", "time",     "memory", "account",
                                       "tasks",     "parallel", "flags",  NULL};
    static const struct {
        const char *key, *flag, *characters, *example;
    } passed[] = {{"partition", "--partition", NULL, "short"},
                  {"time", "--time", "0123456789:-", "30 (minutes), 2:00:00 or 1-12"},
                  {"memory", "--mem", "0123456789KMGTBkmgtb", "500M or 4G"},
                  {"account", "--account", NULL, "physics"}};
    rc_yaml_check_keys(slurm, "slurm", keys);
    for (size_t i = 0; i < RC_COUNT_OF(passed); i++) {
        const rc_yaml *node = rc_yaml_field(slurm, passed[i].key);
        if (!node)
            continue;
        const char *value = rc_yaml_text(node, passed[i].key);
        if (!*value || (passed[i].characters && value[strspn(value, passed[i].characters)]))
            rc_yaml_fail(node, "%s takes a value such as %s, not \"%s\"", passed[i].key, passed[i].example,
                         value);
        const char *flag = rc_format(experiment->pool, "%s=%s", passed[i].flag, value);
        rc_push(experiment->pool, experiment->slurm_flags, flag);
    }
    if (rc_yaml_field(slurm, "flags"))
        read_slurm_flags(experiment, rc_yaml_field(slurm, "flags"));
    experiment->slurm_tasks = number_field(slurm, "tasks", USUAL_TASKS);
    experiment->slurm_parallel = number_field(slurm, "parallel", 0);
}

static void enter_folder(rc_experiment *experiment, const char *path, const rc_yaml *output) {
    rc_pool *pool = experiment->pool;
    const char *slash = strrchr(path, '/');
    experiment->name = slash ? slash + 1 : path;
    const char *folder = rc_duplicate_text(pool, path, (size_t)(experiment->name - path));
    char *absolute = rc_new(pool, char, PATH_MAX);
    if ((slash && chdir(folder) != 0) || !getcwd(absolute, PATH_MAX))
        rc_fail(RECOUNT_ERROR_FILE, "the folder of %s: %s", path, strerror(errno));
    experiment->path = rc_format(pool, "%s/%s", absolute, experiment->name);

    const char *written = output ? rc_yaml_text(output, "output") : "results";
    if (!*written)
        rc_yaml_fail(output, "output has no value");
    size_t size = strlen(written);
    while (size > 1 && written[size - 1] == '/')
        size--;
    experiment->output = rc_path_from_home(pool, rc_duplicate_text(pool, written, size));
    experiment->shown_output =
        rc_format(pool, "%s%s", experiment->output[0] == '/' ? "" : folder, experiment->output);
}

static void measure_machine(rc_experiment *experiment, recount_session *session) {
    recount_value **options = rc_result_slot(experiment->pool);
    if (recount_get(session, options) != RECOUNT_OK)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    experiment->cores = (unsigned)rc_real_field(*options, "threads");
    experiment->memory = (uint64_t)rc_real_field(*options, "memory");
}

/* An option at the top is a likelier mistake than a misspelt key. */
static void check_top_keys(rc_pool *pool, const rc_yaml *root) {
    static const char *const keys[] = {"files", "script", "grid",  "options", "timeout", "output",
                                       "jobs",  "grace",  "slurm", "cubes",   NULL};
    const recount_value *description = rc_description(pool);
    for (size_t i = 0; i < root->keys.size; i++) {
        const rc_yaml *key = root->keys.items[i];
        if (rc_option_find(description, key->text, strlen(key->text)) &&
            !rc_text_is_word(key->text, strlen(key->text), "timeout"))
            rc_yaml_fail(key, "\"%s\" is an option, and belongs under \"options\" or \"grid\"", key->text);
    }
    rc_yaml_check_keys(root, "an experiment", keys);
    if (!rc_yaml_field(root, "files"))
        rc_yaml_fail(root, "an experiment needs the key \"files\", as in `files: [models/*.cnf]`");
}

rc_experiment *rc_experiment_read(rc_pool *pool, const char *path) {
    const rc_yaml *root = rc_yaml_read_file(pool, path), *slurm = rc_yaml_field(root, "slurm");
    check_top_keys(pool, root);
    rc_experiment *experiment = rc_new(pool, rc_experiment, 1);
    experiment->pool = pool;
    enter_folder(experiment, path, rc_yaml_field(root, "output"));

    experiment->cubes = number_field(root, "cubes", 1);
    rc_pool *trial = rc_pool_new(pool);
    recount_session *session = rc_session_in(trial);
    measure_machine(experiment, session);
    rc_read_grid(experiment, session, root);
    rc_read_script(experiment, session, rc_yaml_field(root, "script"));
    rc_pool_free(trial);

    experiment->grace = number_field(root, "grace", USUAL_GRACE);
    experiment->jobs = number_field(root, "jobs", RC_MAX(experiment->cores / experiment->threads, 1));
    read_slurm(experiment, slurm ? slurm : &(rc_yaml){0});
    rc_read_files(experiment, rc_yaml_field(root, "files"));
    size_t runs = rc_run_count_of(experiment);
    if (runs > RC_MOST_RUNS || runs * experiment->steps.size > RC_MOST_ROWS)
        rc_yaml_fail(root, "%zu runs with %zu rows in all are past the limit of %d runs or %d rows", runs,
                     runs * experiment->steps.size, RC_MOST_RUNS, RC_MOST_ROWS);
    return experiment;
}
