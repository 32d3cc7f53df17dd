/* The files that a UVL model imports, which its answers depend on as much as on its own text. */
#ifndef RC_CLI_EXPERIMENT_IMPORTS_H
#define RC_CLI_EXPERIMENT_IMPORTS_H

#include "base/pool.h"

/* Calls `visit` for each file that loading the regular file `path` would import, even a missing one, in the
 * order of reading and before it is read. The path that it gets is valid only during the call. */
void rc_visit_imports(rc_pool *pool, const char *path, void (*visit)(void *context, const char *import),
                      void *context);

#endif
