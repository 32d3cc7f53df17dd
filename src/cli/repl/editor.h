/* Reads lines from a terminal with libedit: editing keys, history across runs, and completion. */
#ifndef RC_CLI_REPL_EDITOR_H
#define RC_CLI_REPL_EDITOR_H

#include "cli/console/terminal.h"

typedef struct rc_editor rc_editor;

/* Freeing the pool gives the terminal back as it was. Names are completed from the session. */
rc_editor *rc_editor_new(rc_pool *pool, const rc_terminal *terminal, const recount_session *session);

/* A line without its end, valid until the next call. Ctrl-C gives an empty one, and Ctrl-D gives NULL. */
const char *rc_editor_read(rc_editor *editor, const char *prompt);

#endif
