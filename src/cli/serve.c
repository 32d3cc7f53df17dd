/* `recount serve` and `recount smt`. */
#include "cli/serve.h"

#include "base/error.h"
#include "proto/server/server.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* The flags come after the journal, so that they win over the options that it restores. */
static recount_session *open_session(rc_pool *pool, void *context) {
    rc_call *call = context;
    /* The only session ends with the process, sooner than it could be freed. */
    recount_session *session = rc_session_in(call->flags.values[RC_FLAG_SOCKET] ? pool : call->pool);
    const char *journal = call->flags.values[RC_FLAG_JOURNAL];
    if (journal)
        rc_call_check(call, session, recount_journal(session, journal));
    rc_flags_apply(&call->flags, session);
    return session;
}

void rc_serve_main(rc_call *call) {
    const char *socket = call->flags.values[RC_FLAG_SOCKET];
    if (socket && call->flags.values[RC_FLAG_JOURNAL])
        rc_fail(RECOUNT_ERROR_OPTION,
                "--socket and --journal exclude each other: a journal holds one session");
    if (call->flags.settings.size > 0) {
        /* A bad option must be refused before it reaches a journal or a client. */
        rc_pool *trial = rc_pool_new(call->pool);
        (void)rc_call_open_session(call, trial);
        rc_pool_free(trial);
    }
    rc_session_source source = {open_session, call, .alone = !socket};
    call->exit = rc_exit_for(rc_serve(call->pool, socket, source));
}

/* Of a pipe the start cannot be looked at, and is not. */
static void refuse_unreadable(int descriptor, const char *name) {
    static const char *const signatures[] = {"\x1F\x8B", "\xFD\x37zXZ", "BZh", "\x28\xB5\x2F\xFD"};
    char start[8] = {0};
    if (pread(descriptor, start, sizeof start, 0) < 0 && errno == EISDIR)
        rc_fail(RECOUNT_ERROR_FILE, "cannot read %s: %s", name, strerror(errno));
    for (size_t i = 0; i < RC_COUNT_OF(signatures); i++)
        if (memcmp(start, signatures[i], strlen(signatures[i])) == 0)
            rc_fail(RECOUNT_ERROR_FORMAT,
                    "%s is compressed; unpack it into a pipe, as in 'zcat FILE | recount smt'", name);
}

static void read_input_from(const char *path) {
    int descriptor = open(path, O_RDONLY);
    if (descriptor < 0 || dup2(descriptor, STDIN_FILENO) < 0)
        rc_fail(RECOUNT_ERROR_FILE, "cannot open %s: %s", path, strerror(errno));
    if (descriptor != STDIN_FILENO)
        close(descriptor);
}

void rc_smt_main(rc_call *call) {
    const char *path = call->flags.file && strcmp(call->flags.file, "-") != 0 ? call->flags.file : NULL;
    if (path)
        read_input_from(path);
    refuse_unreadable(STDIN_FILENO, path ? path : "standard input");
    rc_session_source source = {open_session, call, .alone = true, .smtlib = true};
    call->exit = rc_exit_for(rc_serve(call->pool, NULL, source));
}
