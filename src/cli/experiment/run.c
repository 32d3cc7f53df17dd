#include "cli/experiment/run.h"

#include "base/error.h"
#include "cli/console/interrupt.h"
#include "cli/console/terminal.h"
#include "cli/experiment/flags.h"
#include "cli/experiment/limits.h"
#include "cli/experiment/report/merge.h"
#include "cli/experiment/work/work.h"
#include "cli/status.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

static bool is_settled(const rc_experiment *experiment, rc_results *results, const rc_run_flags *flags,
                       size_t run) {
    rc_pool *pool = rc_pool_new(experiment->pool);
    rc_run_rows rows;
    bool settled = !flags->given[RC_RUN_FORCE] && rc_results_read(results, pool, run, &rows);
    for (size_t i = 0; settled && i < rows.trees.size; i++) {
        const json_t *row = rows.trees.items[i];
        settled = flags->given[RC_RUN_RETRY]
                      ? rc_row_state_of(row) == RC_ROW_ANSWERED
                      : !rc_limits_were_raised(experiment, pool, row, flags->given[RC_RUN_SLURM]);
    }
    rc_pool_free(pool);
    return settled;
}

static void say(const char *text) {
    rc_terminal_put(&(rc_terminal){.file = stdout}, RC_INK_PLAIN, text);
    if (fflush(stdout) != 0)
        rc_fail(RECOUNT_ERROR_FILE, "standard output: %s", strerror(errno));
}

static const char *counted(rc_pool *pool, size_t count, const char *one, const char *many) {
    return rc_format(pool, "%zu %s", count, count == 1 ? one : many);
}

static rc_u32s list_work(const rc_experiment *experiment, rc_results *results, const rc_run_flags *flags) {
    rc_pool *pool = experiment->pool;
    rc_u32s runs = {0};
    size_t ours = 0;
    for (size_t run = flags->shard; run < rc_run_count_of(experiment); run += flags->shards, ours++)
        if (!is_settled(experiment, results, flags, run))
            rc_push(pool, runs, (uint32_t)run);
    say(rc_format(pool, "%s, %s, %s%s: %zu of %s to do\n",
                  counted(pool, experiment->files.size, "file", "files"),
                  counted(pool, experiment->points.size, "grid point", "grid points"),
                  counted(pool, experiment->steps.size, "step", "steps"),
                  experiment->cubes > 1 ? rc_format(pool, ", %u cubes", experiment->cubes) : "", runs.size,
                  counted(pool, ours, "run", "runs")));
    return runs;
}

/* What is to be done again goes first, so that a later start finds it missing even without the flag. */
static bool work(const rc_experiment *experiment, rc_results *results, const rc_run_flags *flags,
                 const rc_u32s *runs) {
    for (size_t i = 0; i < runs->size; i++)
        rc_results_remove(results, runs->items[i]);
    rc_interrupt_on(SIGINT, true);
    rc_interrupt_on(SIGTERM, true);
    rc_interrupt_on(SIGHUP, true);
    signal(SIGCHLD, SIG_DFL);
    if (flags->given[RC_RUN_SLURM])
        return rc_work_on_slurm(experiment, results, runs);
    return rc_work_locally(experiment, results, runs);
}

static rc_exit merge(const rc_experiment *experiment, rc_results *results) {
    rc_pool *pool = experiment->pool;
    const rc_summary *summary = rc_merge_results(experiment, results);
    const char *line =
        counted(pool, rc_run_count_of(summary->experiment) * experiment->steps.size, "row", "rows");
    for (size_t state = 0, named = 0; state < RC_ROW_STATES; state++)
        if (summary->states[state] > 0)
            line = rc_format(pool, "%s%s %zu %s", line, named++ > 0 ? "," : ":", summary->states[state],
                             rc_row_state_words[state]);
    say(rc_format(pool, "%s\nSee %s/report.html, results.csv and results.jsonl\n", line,
                  experiment->shown_output));
    if (summary->contradictions > 0)
        rc_complain("warning: ", "exact counts contradict each other; the report says where");
    return summary->states[RC_ROW_MISSING] > 0 ? RC_EXIT_STOPPED : RC_EXIT_ANSWERED;
}

static rc_exit run_experiment(rc_experiment *experiment, const rc_run_flags *flags) {
    if (flags->given[RC_RUN_JOBS])
        experiment->jobs = flags->jobs;
    rc_results *results = rc_results_open(experiment);
    if (flags->given[RC_RUN_CHECK]) {
        (void)list_work(experiment, results, flags);
        return RC_EXIT_ANSWERED;
    }
    rc_results_create(results);
    if (flags->given[RC_RUN_REPORT])
        return merge(experiment, results);
    if (!flags->given[RC_RUN_SHARD])
        rc_results_lock(results);
    rc_u32s runs = list_work(experiment, results, flags);
    bool finished = runs.size == 0 || work(experiment, results, flags, &runs);
    if (flags->given[RC_RUN_SHARD])
        return finished ? RC_EXIT_ANSWERED : RC_EXIT_STOPPED;
    return merge(experiment, results);
}

typedef struct invocation {
    rc_pool *pool;
    rc_run_flags flags;
    rc_exit status;
} invocation;

static void invoke(void *context) {
    invocation *self = context;
    if (self->flags.given[RC_RUN_HELP])
        rc_run_flags_print_help(self->pool);
    else
        self->status = run_experiment(rc_experiment_read(self->pool, self->flags.path), &self->flags);
}

/* The pool is freed also after a failure, since that removes what was half written. */
int rc_run_main(int argc, char **argv) {
    invocation self = {.flags = rc_run_flags_read(argc - 1, argv + 1)};
    self.pool = rc_pool_root();
    if (!self.pool)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    rc_error error;
    recount_status status = rc_protect(invoke, &self, &error);
    rc_pool_free(self.pool);
    if (status != RECOUNT_OK)
        rc_fail_again(&error);
    return (int)self.status;
}
