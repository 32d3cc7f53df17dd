/* The limits that a run works under, but that are no part of its name. A row that ran into one states them
 * all, so that a later start can tell whether the run would now have more room. */
#ifndef RC_CLI_EXPERIMENT_LIMITS_H
#define RC_CLI_EXPERIMENT_LIMITS_H

#include "cli/experiment/plan/experiment.h"
#include "cli/experiment/trees.h"
#include "proto/line/text/json.h"

/* In which a job's script tells its tasks the rc_slurm_request that they were submitted with. The
 * experiment's file may have changed since. */
#define RC_SLURM_REQUEST_VARIABLE "RECOUNT_SLURM_REQUEST"

/* All that the experiment and the environment ask of sbatch that may bear on a task's memory or time. */
const char *rc_slurm_request(const rc_experiment *experiment, rc_pool *pool);

/* Adds the field `limits` to an open row. */
void rc_limits_write(const rc_json *json, const rc_experiment *experiment);

/* Whether the row ran into a limit, and one of its limits is higher now. What a task on Slurm will be granted
 * is not known beforehand, so there any change to the request counts. */
bool rc_limits_were_raised(const rc_experiment *experiment, rc_pool *pool, const json_t *row, bool on_slurm);

#endif
