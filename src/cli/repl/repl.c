/* The protocol for a person at a terminal. A query runs on this thread, and Ctrl-C cancels it. */
#include "base/error.h"
#include "cli/call.h"
#include "cli/console/bar.h"
#include "cli/console/interrupt.h"
#include "cli/console/progress.h"
#include "cli/repl/editor.h"
#include "cli/repl/show.h"
#include "proto/line/interpreter.h"
#include "proto/stream.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>

enum { PROMPT_BYTES = 48 };

typedef struct repl {
    recount_session *session;
    rc_interpreter *interpreter;
    rc_view view;
    rc_bar bar;
    const rc_reply *reply;
} repl;

static void on_query_start(void *context, const rc_reply *request, recount_query *query) {
    (void)context;
    (void)request;
    rc_interrupt_watch(query);
    if (rc_interrupt_came())
        recount_cancel(query);
}

static void on_query_end(void *context) {
    (void)context;
    rc_interrupt_watch(NULL);
}

static void on_progress(void *context, const rc_reply *request, const recount_value *bounds) {
    (void)request;
    rc_bar_draw_progress(&((repl *)context)->bar, bounds);
}

static void show_reply(void *context) {
    repl *self = context;
    self->view.scratch = rc_pool_new(self->view.pool);
    rc_show_reply(&self->view, self->reply);
}

/* False after `quit`. */
static bool run_line(repl *self, const char *line, uint64_t number) {
    self->view.variables = (int32_t)recount_size(self->session, RECOUNT_VARIABLES);
    (void)rc_interrupt_came();
    self->reply = rc_interpret_line(self->interpreter, line, strlen(line), number);
    /* The terminal has echoed ^C where the reply is about to go. */
    if (rc_interrupt_came() && self->view.terminal.redraws)
        self->bar.shown = true;
    rc_bar_clear(&self->bar);
    rc_error error;
    if (self->reply && rc_protect(show_reply, self, &error) != RECOUNT_OK)
        rc_complain("", error.message);
    rc_pool_free(self->view.scratch);
    self->view.scratch = NULL;
    fflush(self->view.terminal.file);
    return !(self->reply && self->reply->last);
}

static const char *read_line(const repl *self, rc_editor *editor) {
    char prompt[PROMPT_BYTES] = "recount> ";
    uint64_t scopes = recount_size(self->session, RECOUNT_SCOPES);
    if (scopes > 0)
        snprintf(prompt, sizeof prompt, "recount[%" PRIu64 "]> ", scopes);
    return rc_editor_read(editor, prompt);
}

void rc_repl_main(rc_call *call) {
    repl *self = rc_new(call->pool, repl, 1);
    self->session = rc_call_open_session(call, call->pool);
    if (!rc_flags_setting(&call->flags, "progress"))
        rc_call_check(call, self->session, recount_set(self->session, "progress", "on"));
    FILE *out = fdopen(rc_claim_output(), "w");
    if (!out)
        rc_fail(RECOUNT_ERROR_FILE, "standard output: %s", strerror(errno));
    self->view = (rc_view){.pool = call->pool, .terminal = rc_terminal_of(out)};
    self->bar.terminal = self->view.terminal;
    rc_host host = {
        .context = self, .query_starts = on_query_start, .query_ends = on_query_end, .progress = on_progress};
    self->interpreter = rc_interpreter_new(call->pool, self->session, &host);
    rc_interrupt_on(SIGINT, false);

    rc_pool *editing = rc_pool_new(call->pool);
    rc_editor *editor = rc_editor_new(editing, &self->view.terminal, self->session);
    fprintf(out, "recount %s. 'help' lists the commands, Tab completes, Ctrl-D leaves.\n", recount_version());
    const char *line;
    for (uint64_t number = 1; (line = read_line(self, editor)) && run_line(self, line, number);)
        number++;
    rc_pool_free(editing);
}
