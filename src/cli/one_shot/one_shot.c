#include "cli/one_shot/one_shot.h"
#include "cli/console/progress.h"

#include "base/error.h"
#include "base/text.h"
#include "cli/console/interrupt.h"
#include "proto/heap.h"
#include "proto/line/options.h"
#include "proto/named.h"
#include "proto/stream.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static recount_status load(recount_session *session, const char *path) {
    return path && strcmp(path, "-") != 0 ? recount_load(session, path)
                                          : recount_load_descriptor(session, "standard input", STDIN_FILENO);
}

static bool says(const char *value, const char *word) { return rc_text_is_word(value, strlen(value), word); }

static void project(rc_call *call, recount_session *session, const char *which) {
    rc_call_check(call, session,
                  says(which, "all") ? recount_project_all(session) : rc_project_named(call->pool, session));
}

static void on_progress(void *context, const recount_value *progress) {
    rc_bar_draw_progress(context, progress);
}

rc_one_shot *rc_one_shot_open(rc_call *call) {
    if (!call->flags.file && isatty(STDIN_FILENO))
        rc_fail(RECOUNT_ERROR_OPTION, "a FILE is missing; - reads one from the terminal");
    const char *projection = call->flags.values[RC_FLAG_PROJECT];
    if (projection && !says(projection, "named") && !says(projection, "all"))
        rc_fail(RECOUNT_ERROR_OPTION, "--project takes named or all, not '%s'", projection);
    if (call->flags.peer.ignored)
        rc_complain("note: ", rc_format(call->pool, "ignored, as they only tune other programs: %s",
                                        call->flags.peer.ignored));
    rc_heap_prefer_huge_pages(call->pool);
    rc_one_shot *shot = rc_new(call->pool, rc_one_shot, 1);
    shot->call = call;
    shot->verbose = rc_flags_number(&call->flags, RC_FLAG_VERB, 0) > 0;
    shot->result = rc_result_slot(call->pool);
    shot->session = rc_call_open_session(call, call->pool);
    rc_call_check(call, shot->session, load(shot->session, call->flags.file));
    if (projection)
        project(call, shot->session, projection);

    shot->query = recount_query_new();
    if (!shot->query)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    shot->bar.terminal = rc_terminal_of(stderr);
    if (shot->bar.terminal.redraws && !rc_flags_setting(&call->flags, "progress"))
        rc_call_check(call, shot->session, recount_set(shot->session, "progress", "on"));
    if (rc_flags_number(&call->flags, RC_FLAG_VERB, 0) > 1 && !rc_flags_setting(&call->flags, "verbosity"))
        rc_call_check(call, shot->session, recount_set(shot->session, "verbosity", "2"));
    recount_query_on_progress(shot->query, on_progress, &shot->bar);
    rc_interrupt_watch(shot->query);
    rc_interrupt_on(SIGINT, true);
    rc_interrupt_on(SIGTERM, true);
    return shot;
}

const recount_value *rc_one_shot_finish(rc_one_shot *shot, recount_status status) {
    rc_bar_clear(&shot->bar);
    rc_call_check(shot->call, shot->session, status);
    if (!rc_boolean_field(*shot->result, "complete"))
        shot->call->exit = RC_EXIT_STOPPED;
    return *shot->result;
}

void rc_write_or_fail(int descriptor, const char *label, const rc_chars *text) {
    if (!rc_write_all(descriptor, text->items, text->size))
        rc_fail(RECOUNT_ERROR_FILE, "%s: %s", label, strerror(errno));
}
