/* What an experiment file asks for: one run for each file at each point of the grid and, if counts
 * are split, for each cube. */
#ifndef RC_CLI_EXPERIMENT_PLAN_EXPERIMENT_H
#define RC_CLI_EXPERIMENT_PLAN_EXPERIMENT_H

#include "base/vector.h"

enum { RC_MOST_RUNS = 1000000, RC_MOST_ROWS = 10000000 };

typedef RC_VECTOR(const char *) rc_texts;

typedef struct rc_grid_option {
    const char *key;
    const char *value, *json; /* in one spelling, however it was written */
} rc_grid_option;

typedef struct rc_grid_point {
    RC_VECTOR(rc_grid_option) options; /* in alphabetical order */
    const char *json;                  /* all of them, as an object */
    size_t group;                      /* points that differ only in their seed share one */
} rc_grid_point;

typedef struct rc_script_line {
    const char *text;
    bool has_row;
} rc_script_line;

typedef struct rc_experiment {
    rc_pool *pool;
    const char *path, *name;  /* of its own file: absolute, and without the folder */
    const char *output;       /* like every path here, from that folder */
    const char *shown_output; /* from where the program was started */
    rc_texts files;

    RC_VECTOR(rc_grid_point) points;
    rc_texts groups;  /* what sets each apart */
    unsigned threads; /* the most that a run uses */
    unsigned cubes;   /* 1 if counts are not split */

    RC_VECTOR(rc_script_line) script; /* ends with a line that has a row */
    rc_texts steps;                   /* those lines */
    rc_texts loaded;                  /* the files that it loads itself */

    double longest_timeout; /* in the grid and the script; infinite if a query may have none */
    double grace;
    unsigned cores, jobs;
    uint64_t memory; /* MiB for the caches of all workers */

    rc_texts slurm_flags;
    const char *slurm_clusters;           /* if one of those names them */
    unsigned slurm_tasks, slurm_parallel; /* the latter is 0 for no limit */
} rc_experiment;

/* Checks all that can be checked without running, and fails with the place of a mistake. The file's folder
 * becomes the working directory. */
rc_experiment *rc_experiment_read(rc_pool *pool, const char *path);

/* Runs are numbered from 0, by file, then point, then cube. */
static inline size_t rc_run_count_of(const rc_experiment *experiment) {
    return experiment->files.size * experiment->points.size * experiment->cubes;
}

static inline size_t rc_file_of_run(const rc_experiment *experiment, size_t run) {
    return run / experiment->cubes / experiment->points.size;
}

static inline const rc_grid_point *rc_point_of_run(const rc_experiment *experiment, size_t run) {
    return &experiment->points.items[run / experiment->cubes % experiment->points.size];
}

static inline size_t rc_cube_of_run(const rc_experiment *experiment, size_t run) {
    return run % experiment->cubes;
}

#endif
