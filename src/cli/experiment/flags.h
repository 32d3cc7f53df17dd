/* The command line of `recount run`. It says how to get the runs done; only the file says what they are. */
#ifndef RC_CLI_EXPERIMENT_FLAGS_H
#define RC_CLI_EXPERIMENT_FLAGS_H

#include "base/vector.h"

typedef enum rc_run_flag {
    RC_RUN_JOBS,
    RC_RUN_SHARD,
    RC_RUN_SLURM,
    RC_RUN_RETRY,
    RC_RUN_FORCE,
    RC_RUN_CHECK,
    RC_RUN_REPORT,
    RC_RUN_HELP,
    RC_RUN_FLAG_COUNT
} rc_run_flag;

typedef struct rc_run_flags {
    bool given[RC_RUN_FLAG_COUNT];
    const char *path;
    unsigned jobs, shard, shards; /* the shard counts from 0; without the flag there is one */
} rc_run_flags;

/* Every mistake is an `option` error. */
rc_run_flags rc_run_flags_read(int argc, char **argv);

void rc_run_flags_print_help(rc_pool *pool);

#endif
