/* The two ways to get runs done: in worker processes here, or on a cluster. Both store each run as it ends,
 * and return early, with false, after a signal that rc_interrupt_on has caught. */
#ifndef RC_CLI_EXPERIMENT_WORK_WORK_H
#define RC_CLI_EXPERIMENT_WORK_WORK_H

#include "cli/experiment/results.h"

bool rc_work_locally(const rc_experiment *experiment, rc_results *results, const rc_u32s *runs);
bool rc_work_on_slurm(const rc_experiment *experiment, rc_results *results, const rc_u32s *runs);

#endif
