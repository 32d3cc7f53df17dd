/* Two-column lists, as in help. */
#ifndef RC_CLI_CONSOLE_LISTING_H
#define RC_CLI_CONSOLE_LISTING_H

#include "cli/console/terminal.h"

/* An indented term that fills `columns`, then its text, wrapped to the terminal. */
void rc_list_entry(rc_pool *pool, const rc_terminal *terminal, size_t columns, const char *term,
                   const char *text);

/* An option's help, with its choices and default. */
char *rc_option_help(rc_pool *pool, const recount_value *option);

#endif
