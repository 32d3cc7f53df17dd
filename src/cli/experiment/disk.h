/* Whole files, read and written. Everything fails with `file` and the path. */
#ifndef RC_CLI_EXPERIMENT_DISK_H
#define RC_CLI_EXPERIMENT_DISK_H

#include "base/vector.h"

#include <stdio.h>

/* With any missing parents. */
void rc_make_folder(rc_pool *pool, const char *path);

/* False if there is no such file. */
bool rc_read_whole(rc_pool *pool, const char *path, rc_chars *bytes);

/* A file that takes the place of `path` once it is whole. Until then its pool removes it. */
typedef struct rc_replacement {
    FILE *file;
    const char *path, *temporary;
} rc_replacement;

rc_replacement *rc_replacement_open(rc_pool *pool, const char *path);
void rc_replacement_commit(rc_replacement *replacement);

#endif
