/* How the program ends. */
#ifndef RC_CLI_STATUS_H
#define RC_CLI_STATUS_H

#include <recount/recount.h>

typedef enum rc_exit { RC_EXIT_ANSWERED, RC_EXIT_ERROR, RC_EXIT_USAGE, RC_EXIT_STOPPED } rc_exit;

static inline rc_exit rc_exit_for(recount_status status) {
    if (status == RECOUNT_OK)
        return RC_EXIT_ANSWERED;
    if (status == RECOUNT_ERROR_OPTION)
        return RC_EXIT_USAGE;
    return status == RECOUNT_ERROR_MEMORY ? RC_EXIT_STOPPED : RC_EXIT_ERROR;
}

#endif
