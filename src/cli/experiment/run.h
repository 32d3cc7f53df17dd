/* `recount run`. */
#ifndef RC_CLI_EXPERIMENT_RUN_H
#define RC_CLI_EXPERIMENT_RUN_H

/* `argv[0]` is the subcommand's name. Returns the exit status, or reports with rc_fail. */
int rc_run_main(int argc, char **argv);

#endif
