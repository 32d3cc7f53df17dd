#include "cli/experiment/flags.h"

#include "base/error.h"
#include "base/suggest.h"
#include "cli/console/listing.h"
#include "cli/experiment/plan/experiment.h"
#include "proto/line/text/words.h"

#include <string.h>

static const struct {
    const char *letter, *name, *value, *help;
    unsigned excludes; /* later flags, as bits */
} known[RC_RUN_FLAG_COUNT] = {
    [RC_RUN_JOBS] = {"-j", "--jobs", "N", "runs side by side (default: as many as the cores take)",
                     1 << RC_RUN_SLURM},
    [RC_RUN_SHARD] = {"", "--shard", "I/N", "do only every Nth run, from the Ith on, and merge nothing",
                      1 << RC_RUN_SLURM | 1 << RC_RUN_REPORT},
    [RC_RUN_SLURM] = {"", "--slurm", "", "submit the runs as a Slurm job array, wait, and merge",
                      1 << RC_RUN_REPORT},
    [RC_RUN_RETRY] = {"", "--retry", "", "also do the runs again that failed or were stopped",
                      1 << RC_RUN_REPORT},
    [RC_RUN_FORCE] = {"", "--force", "", "do every run again", 1 << RC_RUN_REPORT},
    [RC_RUN_CHECK] = {"", "--check", "", "only check the file, and say how much there is to do",
                      1 << RC_RUN_REPORT},
    [RC_RUN_REPORT] = {"", "--report", "", "only write the results and the report of the runs so far", 0},
    [RC_RUN_HELP] = {"-h", "--help", "", "show this", 0},
};

/* `*value` is what is attached to it, or NULL. */
static rc_run_flag find_flag(const char *argument, const char **value) {
    size_t size = argument[1] == '-' ? strcspn(argument, "=") : 2;
    *value = argument[size] ? argument + size + (argument[size] == '=') : NULL;
    rc_suggestion nearest = rc_suggestion_for(argument, strcspn(argument, "="));
    for (rc_run_flag flag = 0; flag < RC_RUN_FLAG_COUNT; flag++) {
        if (rc_text_is_word(argument, size, known[flag].name) ||
            rc_text_is_word(argument, size, known[flag].letter))
            return flag;
        rc_suggestion_offer(&nearest, known[flag].name);
    }
    if (nearest.best)
        rc_fail(RECOUNT_ERROR_OPTION, "unknown flag %s; did you mean %s?", argument, nearest.best);
    rc_fail(RECOUNT_ERROR_OPTION,
            "unknown flag %s; options go in the experiment's file, and --help lists the flags", argument);
}

/* 0 unless it is a number in range. */
static unsigned positive(const char *text, size_t size) {
    uint64_t number;
    return rc_word_number((rc_word){text, size}, &number) && number <= RC_MOST_RUNS ? (unsigned)number : 0;
}

static void read_value(rc_run_flags *flags, rc_run_flag flag, const char *value) {
    if (flag == RC_RUN_JOBS) {
        flags->jobs = positive(value, strlen(value));
        if (flags->jobs == 0)
            rc_fail(RECOUNT_ERROR_OPTION, "--jobs takes a whole number from 1 to %d, not '%s'", RC_MOST_RUNS,
                    value);
        return;
    }
    const char *slash = strchr(value, '/');
    unsigned shard = slash ? positive(value, (size_t)(slash - value)) : 0;
    flags->shards = slash ? positive(slash + 1, strlen(slash + 1)) : 0;
    if (shard == 0 || shard > flags->shards)
        rc_fail(RECOUNT_ERROR_OPTION, "--shard takes I/N with I from 1 to N, not '%s'", value);
    flags->shard = shard - 1;
}

static void check_together(const rc_run_flags *flags) {
    for (size_t i = 0; i < RC_RUN_FLAG_COUNT; i++)
        for (size_t j = 0; j < RC_RUN_FLAG_COUNT; j++)
            if (flags->given[i] && flags->given[j] && (known[i].excludes >> j & 1))
                rc_fail(RECOUNT_ERROR_OPTION, "%s and %s exclude each other", known[i].name, known[j].name);
    if (!flags->path)
        rc_fail(RECOUNT_ERROR_OPTION, "name the experiment: recount run EXPERIMENT.yaml");
}

rc_run_flags rc_run_flags_read(int argc, char **argv) {
    rc_run_flags flags = {.shards = 1};
    bool only_files = false;
    for (char **next = argv, **end = argv + argc; next < end;) {
        const char *argument = *next++, *value;
        if (only_files || argument[0] != '-' || !argument[1]) {
            if (flags.path)
                rc_fail(RECOUNT_ERROR_OPTION, "one experiment at a time, not '%s' and '%s'", flags.path,
                        argument);
            flags.path = argument;
        } else if (strcmp(argument, "--") == 0) {
            only_files = true;
        } else {
            rc_run_flag flag = find_flag(argument, &value);
            flags.given[flag] = true;
            bool takes_value = *known[flag].value;
            if (takes_value ? !value && next == end : value != NULL)
                rc_fail(RECOUNT_ERROR_OPTION, "%s takes %s value", known[flag].name,
                        takes_value ? "a" : "no");
            if (takes_value)
                read_value(&flags, flag, value ? value : *next++);
        }
    }
    if (!flags.given[RC_RUN_HELP])
        check_together(&flags);
    return flags;
}

void rc_run_flags_print_help(rc_pool *pool) {
    enum { COLUMNS = 20 };
    rc_terminal out = rc_terminal_of(stdout);
    puts("Usage: recount run [FLAG...] EXPERIMENT.yaml\n\n"
         "Run a script over files and a grid of options, and write results.jsonl,\n"
         "results.csv and report.html. Started again, it does only what is missing.\n\n"
         "    files: [models/*.cnf]      # relative to the experiment's file\n"
         "    script: |                  # run after each file is loaded\n"
         "      count\n"
         "      add 1 2\n"
         "      count\n"
         "    grid: {method: [hash, exact], seed: [1, 2, 3]}\n"
         "    timeout: 60                # seconds per query\n"
         "    cubes: 1                   # parts that each count is split into\n"
         "    output: results            # a folder\n\n"
         "Flags:");
    for (size_t i = 0; i < RC_RUN_FLAG_COUNT; i++)
        rc_list_entry(pool, &out, COLUMNS,
                      rc_format(pool, "%2s%c %s %s", known[i].letter, *known[i].letter ? ',' : ' ',
                                known[i].name, known[i].value),
                      known[i].help);
}
