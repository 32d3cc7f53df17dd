#ifndef RC_CLI_SERVE_H
#define RC_CLI_SERVE_H

#include "cli/call.h"

/* `recount smt`. It reports with rc_fail. */
void rc_smt_main(rc_call *call);

#endif
