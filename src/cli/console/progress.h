/* A query's progress, on a bar. */
#ifndef RC_CLI_CONSOLE_PROGRESS_H
#define RC_CLI_CONSOLE_PROGRESS_H

#include "cli/console/bar.h"

/* Draws a query's progress value, once the query has run long enough for anyone to notice. A phase's event is
 * written as a line, on any stream. It needs no rc_protect, so the library may call it. */
void rc_bar_draw_progress(rc_bar *bar, const recount_value *progress);

#endif
