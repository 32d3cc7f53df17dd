/* GNU's strerror_r returns a text, and everyone else's a status. This file asks for POSIX's. */
#undef _GNU_SOURCE

#include "base/error.h"

#include <assert.h>
#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct handler {
    jmp_buf landing;
    rc_error *error;
    struct handler *outer;
} handler;

/* Points into the stack of a running call and is NULL between calls, so sessions share nothing by it. */
static _Thread_local handler *innermost;

recount_status rc_protect(void (*body)(void *context), void *context, rc_error *error) {
    handler here;
    here.error = error;
    here.outer = innermost;
    innermost = &here;
    if (setjmp(here.landing) == 0) {
        body(context);
        error->status = RECOUNT_OK;
        error->message[0] = '\0';
    }
    innermost = here.outer;
    return error->status;
}

static void drop_last_character(char *text, size_t size) {
    while (size > 0 && ((unsigned char)text[size - 1] & 0xC0) == 0x80)
        size--;
    text[size > 0 ? size - 1 : 0] = '\0';
}

void rc_fail(recount_status status, const char *format, ...) {
    rc_error error = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(error.message, sizeof error.message, format, arguments);
    va_end(arguments);
    if (size >= RC_MESSAGE_SIZE)
        drop_last_character(error.message, RC_MESSAGE_SIZE - 1);
    rc_fail_again(&error);
}

void rc_fail_with_errno(const char *format, ...) {
    char cause[RC_MESSAGE_SIZE / 4] = "unknown error", what[RC_MESSAGE_SIZE];
    (void)strerror_r(errno, cause, sizeof cause);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    rc_fail(RECOUNT_ERROR_FILE, "%s: %s", what, cause);
}

void rc_fail_again(const rc_error *error) {
    assert(innermost && error->status != RECOUNT_OK);
    *innermost->error = *error;
    longjmp(innermost->landing, 1);
}
