/* Adds up the cubes of a count. */
#ifndef RC_CLI_EXPERIMENT_REPORT_SUM_H
#define RC_CLI_EXPERIMENT_REPORT_SUM_H

#include "cli/experiment/results.h"

/* Appends the row that stands for one step of all cubes of a file and grid point. */
void rc_sum_write(rc_pool *pool, rc_chars *out, const rc_run_rows *cubes, size_t count, size_t step);

#endif
