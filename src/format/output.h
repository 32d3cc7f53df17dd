/* A file that appears whole or not at all: it is written beside its path, and then renamed to it. */
#ifndef RC_FORMAT_OUTPUT_H
#define RC_FORMAT_OUTPUT_H

#include "base/pool.h"

typedef struct rc_file_output rc_file_output;

/* Unless it is committed, the new file goes with its pool. A file that is replaced keeps its permissions, and
 * a symbolic link to it stays a link. */
rc_file_output *rc_output_open(rc_pool *pool, const char *path);
void rc_output_write(rc_file_output *output, const char *bytes, size_t size);
void rc_output_commit(rc_file_output *output);

#endif
