/* Signals that cancel a query instead of ending the process. */
#ifndef RC_CLI_CONSOLE_INTERRUPT_H
#define RC_CLI_CONSOLE_INTERRUPT_H

#include <recount/recount.h>

/* From now on this signal cancels the watched query, unless the process was started to ignore it. If
 * `may_insist`, another one a second later ends the process as usual. */
void rc_interrupt_on(int number, bool may_insist);

/* The query to cancel, or NULL. When it returns, the one before may be freed. */
void rc_interrupt_watch(recount_query *query);

/* Whether a signal came since the last call. */
bool rc_interrupt_came(void);

#endif
