#include "proto/lsp/lsp.h"

#include "proto/lsp/dispatch.h"
#include "proto/lsp/rpc/frames.h"
#include "proto/stream.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum {
    READ_BYTES = 1 << 16,
    BUSY_TICK_MS = 20,
    REVIEW_MS = 1000, /* editors differ in how they watch files, and some make it dear, so the server looks */
    FAREWELL_MS = 2000 /* for tasks to notice that they are cancelled */
};

typedef struct server {
    rc_dispatcher dispatcher;
    uv_loop_t loop;
    uv_timer_t timer;
    int input;
    rc_watch watch;
    rc_frames frames;
    uint64_t reviewed;
    uint64_t leaving; /* since when, or 0 */
    bool failed;
} server;

static void on_timer(uv_timer_t *timer);

static void advance(void *context) {
    server *s = context;
    rc_workspace *workspace = &s->dispatcher.workspace;
    if (!s->leaving && (s->dispatcher.exiting || s->failed || workspace->editor.gone)) {
        s->leaving = workspace->now;
        rc_watch_pause(&s->watch);
        rc_workspace_shut(workspace);
    }
    if (workspace->now >= s->reviewed + REVIEW_MS) {
        s->reviewed = workspace->now;
        rc_workspace_review(workspace);
    }
    bool busy = rc_workspace_advance(workspace);
    if (s->leaving && (!busy || workspace->now >= s->leaving + FAREWELL_MS))
        uv_stop(&s->loop);
    uv_timer_start(&s->timer, on_timer, busy ? BUSY_TICK_MS : REVIEW_MS, 0);
}

static bool succeeds(server *s, void (*step)(void *context)) {
    rc_error error;
    s->dispatcher.workspace.now = uv_hrtime() / 1000000;
    if (rc_protect(step, s, &error) == RECOUNT_OK)
        return true;
    fprintf(stderr, "recount lsp: %s\n", error.message);
    s->failed = true;
    return false;
}

static void on_event(server *s) {
    if (!succeeds(s, advance))
        uv_stop(&s->loop);
}

static void on_timer(uv_timer_t *timer) { on_event(timer->data); }
static void on_wake(uv_async_t *wake) { on_event(wake->data); }

static void read_messages(void *context) {
    server *s = context;
    rc_chars *bytes = &s->frames.bytes;
    rc_reserve(s->dispatcher.workspace.pool, *bytes, bytes->size + READ_BYTES);
    ssize_t got = read(s->input, bytes->items + bytes->size, bytes->capacity - bytes->size);
    s->dispatcher.exiting = got == 0 || (got < 0 && errno != EINTR && errno != EAGAIN);
    bytes->size += (size_t)RC_MAX(got, 0);
    char *body;
    for (size_t size; !s->dispatcher.exiting && rc_frames_next(&s->frames, &body, &size);)
        rc_dispatch(&s->dispatcher, body, size);
}

static void on_input(void *context) {
    (void)succeeds(context, read_messages);
    on_event(context);
}

static void open_server(void *context) {
    server *s = context;
    rc_workspace *workspace = &s->dispatcher.workspace;
    workspace->pool = rc_own_pool();
    workspace->editor.output = rc_claim_output();
    s->input = rc_claim_input();
    int status = uv_loop_init(&s->loop);
    if (status == 0)
        status = uv_async_init(&s->loop, &workspace->wake, on_wake);
    if (status != 0)
        rc_fail(RECOUNT_ERROR_FILE, "cannot start the event loop: %s", uv_strerror(status));
    uv_timer_init(&s->loop, &s->timer);
    s->timer.data = workspace->wake.data = s;
    s->watch = (rc_watch){.ready = on_input, .context = s};
    rc_watch_open(&s->watch, &s->loop, s->input, RC_WATCH_INPUT);
    rc_watch_resume(&s->watch);
}

static void close_server(server *s) {
    rc_watch_close(&s->watch);
    uv_close((uv_handle_t *)&s->timer, NULL);
    uv_close((uv_handle_t *)&s->dispatcher.workspace.wake, NULL);
    uv_run(&s->loop, UV_RUN_DEFAULT);
    (void)uv_loop_close(&s->loop);
    rc_pool_free(s->dispatcher.workspace.pool);
}

/* Each edit frees the megabytes that the next one needs. Taking them from the system anew would cost more
 * than reading the text. */
static void keep_freed_memory(void) {
#ifdef __GLIBC__
    enum { KEPT_BYTES = 32 << 20 };
    (void)mallopt(M_MMAP_THRESHOLD, KEPT_BYTES);
    (void)mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
#endif
}

/* Editors add flags of their own to every server that they start. */
static bool is_editors_flag(const char *argument) {
    return strcmp(argument, "--stdio") == 0 ||
           strncmp(argument, "--clientProcessId", strlen("--clientProcessId")) == 0;
}

int rc_lsp_main(int argc, char **argv) {
    static const char usage[] =
        "usage: recount lsp\n\n"
        "The language server, for an editor to start. It speaks on standard input and output,\n"
        "and takes its settings from the editor and from .recount.yaml.\n";
    for (int i = 1; i < argc; i++) {
        bool help = strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0;
        if (!is_editors_flag(argv[i])) {
            fputs(usage, help ? stdout : stderr);
            return help ? 0 : 2;
        }
    }
    (void)signal(SIGPIPE, SIG_IGN);
    keep_freed_memory();
    server s = {0};
    if (!succeeds(&s, open_server))
        return 1;
    uv_run(&s.loop, UV_RUN_DEFAULT);
    int status = s.dispatcher.shut_down && !s.failed ? 0 : 1;
    /* A task that cannot be interrupted, such as reading a large file, must not keep the editor waiting. */
    if (s.dispatcher.workspace.documents.size > 0)
        _exit(status);
    close_server(&s);
    return status;
}
