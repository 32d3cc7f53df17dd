/* What a worker process does: one run. */
#ifndef RC_CLI_EXPERIMENT_WORK_PLAYER_H
#define RC_CLI_EXPERIMENT_WORK_PLAYER_H

#include "cli/experiment/row.h"

/* Loads the file, plays the script, writes each row to `output` as soon as it is known, and ends the process.
 * `memory` is its share in MiB, unless the experiment sets that option. */
__attribute__((noreturn)) void rc_play_run(const rc_row_source *source, uint64_t memory, int output);

#endif
