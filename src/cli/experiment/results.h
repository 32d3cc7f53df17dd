/* The output folder. Each finished run is one file of rows in `runs/`, named by a digest of all that its
 * answers depend on. So resuming needs no bookkeeping, a changed input simply has no file yet, and any number
 * of machines can write side by side. */
#ifndef RC_CLI_EXPERIMENT_RESULTS_H
#define RC_CLI_EXPERIMENT_RESULTS_H

#include "cli/experiment/plan/experiment.h"
#include "cli/experiment/trees.h"

/* Of the folder and of every row. */
enum { RC_RESULTS_SCHEMA = 1 };

typedef struct rc_results rc_results;

/* Writes nothing. Fails if the folder is of a later version, or holds results that are not recount's. */
rc_results *rc_results_open(const rc_experiment *experiment);

/* Makes the folder, if need be. */
void rc_results_create(rc_results *results);

/* Fails if another process has done the same, and is still there. */
void rc_results_lock(rc_results *results);

/* The SHA-256 of the run's file when it was first asked for; empty if it cannot be read. */
const char *rc_results_digest(rc_results *results, size_t run);

/* One for each step. */
typedef struct rc_run_rows {
    rc_chars text;
    RC_VECTOR(json_t *) trees;
} rc_run_rows;

/* Parses `text`, and says whether it is the rows of a whole run. */
bool rc_run_rows_parse(rc_pool *pool, const rc_experiment *experiment, rc_run_rows *rows);

/* False if the run has no file, or a damaged one. */
bool rc_results_read(rc_results *results, rc_pool *pool, size_t run, rc_run_rows *rows);

/* Call it before looking for runs that another machine has stored. */
void rc_results_refresh(rc_results *results);

bool rc_results_have_file(rc_results *results, size_t run);

/* Stores nothing, and returns false, if an input has changed since its digest was taken. */
bool rc_results_write(rc_results *results, size_t run, const rc_chars *text);

void rc_results_remove(rc_results *results, size_t run);

#endif
