/* Rows as a table for people, or as JSON lines or CSV. */
#ifndef RC_AIGCOUNT_OUTPUT_H
#define RC_AIGCOUNT_OUTPUT_H

#include "aigcount/flags.h"
#include "aigcount/row.h"
#include "cli/console/terminal.h"

void rc_depth_header_write(rc_pool *scratch, const rc_terminal *out, const rc_checker_flags *flags);
void rc_depth_row_write(rc_pool *scratch, const rc_terminal *out, const rc_checker_flags *flags,
                        const rc_depth_row *row);

#endif
