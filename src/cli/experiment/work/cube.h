/* A step of an experiment with `cubes`: the count of one cube. */
#ifndef RC_CLI_EXPERIMENT_WORK_CUBE_H
#define RC_CLI_EXPERIMENT_WORK_CUBE_H

#include "cli/experiment/row.h"
#include "proto/line/interpreter.h"

/* Asks a `count` line of the run's cube alone, with that cube's share of delta, and leaves the formula as it
 * was. Sets the source's `cube`, which lives in the pool. */
rc_reply rc_count_cube(rc_pool *pool, rc_row_source *source, recount_session *session,
                       rc_interpreter *interpreter, const char *line);

#endif
