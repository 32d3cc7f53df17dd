#include "aigcount/server.h"

#include "base/error.h"
#include "cli/experiment/trees.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* The refusals of this many edits fit in the pipe, so neither side can block the other for good. */
enum { MOST_UNREAD_EDITS = 256 };
enum { TICK_MILLISECONDS = 100, CHUNK_BYTES = 1 << 16, SHOWN_BYTES = 200 };

static volatile sig_atomic_t interrupted, child;

/* On SIGTERM the server cancels its query, answers it with the bounds so far, and exits. */
static void pass_on(int number) {
    (void)number;
    int saved = errno;
    interrupted = 1;
    if (child > 0)
        kill(child, SIGTERM);
    errno = saved;
}

static void catch_signals(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < RC_COUNT_OF(numbers); i++) {
        struct sigaction inherited;
        if (sigaction(numbers[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            sigaction(numbers[i], &(struct sigaction){.sa_handler = pass_on, .sa_flags = SA_RESTART}, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
}

bool rc_child_was_interrupted(void) { return interrupted; }

static const char *usual_program(rc_pool *pool) {
    const char *named = getenv("RECOUNT");
    if (named && *named)
        return named;
    char own[PATH_MAX];
    if (!realpath("/proc/self/exe", own))
        return "recount";
    const char *sibling = rc_format(pool, "%.*s/recount", (int)(strrchr(own, '/') - own), own);
    return access(sibling, X_OK) == 0 ? sibling : "recount";
}

/* A server whose reader is gone stops at once, even in mid-query. Returns its wait status. */
static int hang_up(rc_child_server *server) {
    int status = 0;
    child = 0;
    if (server->replies >= 0)
        close(server->replies);
    if (server->requests)
        fclose(server->requests);
    if (server->process > 0)
        waitpid(server->process, &status, 0);
    server->replies = -1;
    server->requests = NULL;
    server->process = 0;
    return status;
}

static void release(void *block) {
    rc_child_server *server = block;
    (void)hang_up(server);
    json_decref(server->reply);
}

rc_child_server *rc_child_start(rc_pool *pool, const char *program, rc_listener listener, void *context) {
    program = program ? program : usual_program(pool);
    rc_child_server *server = rc_allocate_owner(pool, sizeof *server, release);
    *server = (rc_child_server){.pool = pool, .replies = -1, .listener = listener, .context = context};
    int down[2], up[2];
    if (pipe2(down, O_CLOEXEC) != 0 || pipe2(up, O_CLOEXEC) != 0)
        rc_fail_with_errno("cannot make a pipe");
    server->replies = up[0];
    server->requests = fdopen(down[1], "w");
    if (!server->requests)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    static char buffer[CHUNK_BYTES];
    setvbuf(server->requests, buffer, _IOFBF, sizeof buffer);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, down[0], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, up[1], STDOUT_FILENO);
    /* Without acknowledgements a step's clauses can be written without reading in between. */
    char *arguments[] = {(char *)program, "serve", "--ack=off", NULL};
    pid_t process;
    int error = posix_spawnp(&process, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(down[0]);
    close(up[1]);
    if (error != 0)
        rc_fail(RECOUNT_ERROR_FILE, "cannot start %s: %s; name the program with --recount", program,
                strerror(error));
    child = server->process = process;
    catch_signals();
    return server;
}

static double seconds_on(clockid_t clock) {
    struct timespec now;
    return clock_gettime(clock, &now) == 0 ? (double)now.tv_sec + 1e-9 * (double)now.tv_nsec : 0;
}

double rc_child_cpu_time(const rc_child_server *server) {
    clockid_t clock;
    return seconds_on(CLOCK_PROCESS_CPUTIME_ID) +
           (clock_getcpuclockid(server->process, &clock) == 0 ? seconds_on(clock) : 0);
}

void rc_child_end_edit(rc_child_server *server) {
    fputc('\n', server->requests);
    if (++server->edits < MOST_UNREAD_EDITS)
        return;
    fputs("set ack off", server->requests);
    (void)rc_child_reply(server, NULL);
}

/* The size of the next line with its end, or 0 if the server has ended. */
static size_t await_line(rc_child_server *server) {
    rc_chars *unread = &server->unread;
    for (size_t size = 0;;) {
        while (size < unread->size)
            if (unread->items[size++] == '\n')
                return size;
        if (poll(&(struct pollfd){.fd = server->replies, .events = POLLIN}, 1, TICK_MILLISECONDS) <= 0) {
            server->listener(server->context, NULL);
            continue;
        }
        rc_reserve(server->pool, *unread, unread->size + CHUNK_BYTES);
        ssize_t got = read(server->replies, unread->items + unread->size, CHUNK_BYTES);
        if (got <= 0)
            return 0;
        unread->size += (size_t)got;
    }
}

static bool read_line(rc_child_server *server) {
    size_t size = await_line(server);
    if (size == 0)
        return false;
    json_decref(server->reply);
    server->reply = json_loadb(server->unread.items, size, 0, NULL);
    if (!json_is_object(server->reply))
        rc_fail(RECOUNT_ERROR_FORMAT, "this is no reply of recount's: %.*s",
                (int)RC_MIN(size - 1, SHOWN_BYTES), server->unread.items);
    server->unread.size -= size;
    memmove(server->unread.items, server->unread.items + size, server->unread.size);
    return true;
}

__attribute__((noreturn)) static void mourn(rc_child_server *server) {
    int status = hang_up(server);
    if (WIFSIGNALED(status))
        rc_fail(RECOUNT_ERROR_FILE, "recount ended without a reply, of signal %d (%s)", WTERMSIG(status),
                strsignal(WTERMSIG(status)));
    rc_fail(RECOUNT_ERROR_FILE, "recount ended without a reply, with status %d", WEXITSTATUS(status));
}

const json_t *rc_child_reply(rc_child_server *server, const char *expected) {
    server->edits = 0;
    fputc('\n', server->requests);
    fflush(server->requests);
    while (read_line(server)) {
        const json_t *reply = server->reply;
        const char *error = rc_tree_text(reply, "error"), *message = rc_tree_text(reply, "message");
        if (json_object_get(reply, "event"))
            server->listener(server->context, reply);
        else if (json_is_true(json_object_get(reply, "ok")) ||
                 (expected && error && !strcmp(error, expected)))
            return reply;
        else
            rc_fail(RECOUNT_ERROR_SYNTAX, "%s", message ? message : "recount refused a request");
    }
    if (!interrupted)
        mourn(server);
    return NULL;
}

/* A quoted word of the protocol is a JSON string. */
void rc_child_write_word(rc_child_server *server, const char *text) {
    json_t *word = json_string(text);
    if (!word)
        rc_fail(RECOUNT_ERROR_SYNTAX, "'%s' is not UTF-8", text);
    fputc(' ', server->requests);
    json_dumpf(word, server->requests, JSON_ENCODE_ANY);
    json_decref(word);
}
