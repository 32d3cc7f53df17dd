/* The readers of an experiment file's larger keys. A node is NULL if its key is absent. */
#ifndef RC_CLI_EXPERIMENT_PLAN_PARTS_H
#define RC_CLI_EXPERIMENT_PLAN_PARTS_H

#include "base/yaml.h"
#include "cli/experiment/plan/experiment.h"

#include <recount/recount.h>

void rc_read_files(rc_experiment *experiment, const rc_yaml *files);

/* The session is for trying things out, and is left in any state. */
void rc_read_grid(rc_experiment *experiment, recount_session *session, const rc_yaml *root);
void rc_read_script(rc_experiment *experiment, recount_session *session, const rc_yaml *script);

/* Notes that some query may run with this valid value of the option `timeout`. */
void rc_note_timeout(rc_experiment *experiment, const char *value);

/* Appends each pattern that the braces stand for, in no order. False if there are more than `most`. */
bool rc_expand_braces(rc_pool *pool, const char *pattern, size_t most, rc_texts *patterns);

#endif
