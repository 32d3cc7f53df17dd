/* What the report needs of the rows, which are too large to keep. */
#ifndef RC_CLI_EXPERIMENT_REPORT_SUMMARY_H
#define RC_CLI_EXPERIMENT_REPORT_SUMMARY_H

#include "cli/experiment/results.h"
#include "cli/experiment/row.h"

typedef RC_VECTOR(double) rc_reals;

typedef struct rc_row_figures {
    double log10;   /* of its count: -INFINITY for 0, and NAN if that is negative or unfinished */
    double epsilon; /* NAN unless that is an estimate */
} rc_row_figures;

/* The best count of one file at one step: the first that is exact, or else the first. */
typedef struct rc_best_count {
    const char *count; /* or NULL */
    double log10;
    bool exact;
} rc_best_count;

typedef struct rc_group_summary {
    size_t runs, states[RC_ROW_STATES], exact;
    rc_reals times; /* of the runs in which every step was answered */
} rc_group_summary;

/* The first step of a run that went wrong. */
typedef struct rc_run_problem {
    size_t run, step;
    const char *word, *message;
} rc_run_problem;

typedef struct rc_summary {
    const rc_experiment *experiment;
    unsigned cubes; /* that each of its runs is the sum of */
    size_t states[RC_ROW_STATES], contradictions;
    rc_group_summary *groups;
    double *times;           /* of each run, loading included; NAN unless every step was answered */
    rc_row_figures *figures; /* by run, then step */
    rc_best_count *best;     /* by file, then step */
    RC_VECTOR(rc_run_problem) problems;
    json_t *versions; /* its keys */
} rc_summary;

rc_summary *rc_summary_new(const rc_experiment *experiment);
void rc_summary_note_versions(rc_summary *summary, const rc_run_rows *rows);
void rc_summary_add(rc_summary *summary, size_t run, const rc_run_rows *rows);

/* How a group's estimates compare with the exact counts that other runs found. The error of one is
 * max(count/truth, truth/count) - 1. */
typedef struct rc_accuracy {
    size_t compared, within;
    double largest_error;
} rc_accuracy;

/* One for each group. */
rc_accuracy *rc_summary_accuracy(const rc_summary *summary);

void rc_reals_sort(rc_reals *reals);

/* Of at least one, sorted. With an even number it is the lower of the middle two. */
static inline double rc_reals_median(const rc_reals *reals) { return reals->items[(reals->size - 1) / 2]; }

#endif
