/* Failure without a branch after every call: rc_fail unwinds to the innermost rc_protect of its thread.
 * Nothing leaks on the way, because whatever is allocated or opened belongs to a pool. */
#ifndef RC_BASE_ERROR_H
#define RC_BASE_ERROR_H

#include <recount/recount.h>

enum { RC_MESSAGE_SIZE = 1024 };

typedef struct rc_error {
    recount_status status;
    char message[RC_MESSAGE_SIZE];
} rc_error;

/* Runs `body`, and returns RECOUNT_OK or the status that it failed with; `error` then has the message. */
recount_status rc_protect(void (*body)(void *context), void *context, rc_error *error);

/* A message that is too long is cut between two characters. */
__attribute__((noreturn, format(printf, 2, 3))) void rc_fail(recount_status status, const char *format, ...);

/* Fails with RECOUNT_ERROR_FILE. The message goes on with a colon and the system's words for `errno`. */
__attribute__((noreturn, format(printf, 1, 2))) void rc_fail_with_errno(const char *format, ...);

/* Passes on a failure that was caught, after cleaning up or from another thread. */
__attribute__((noreturn)) void rc_fail_again(const rc_error *error);

#endif
