#include "server.h"

#include "fail.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* The refusals of this many edits fit in the pipe, so neither side can block the other for good. */
enum { MOST_UNREAD_EDITS = 256 };

server server_start(const char *program) {
    int down[2], up[2];
    if (pipe2(down, O_CLOEXEC) != 0 || pipe2(up, O_CLOEXEC) != 0)
        fail("cannot make a pipe: %s", strerror(errno));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, down[0], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, up[1], STDOUT_FILENO);
    server recount = {.requests = fdopen(down[1], "w"), .replies = fdopen(up[0], "r")};
    if (!recount.requests || !recount.replies)
        fail("out of memory");

    /* Without acknowledgements a step's clauses can be written without reading in between. */
    char *arguments[] = {(char *)program, "serve", "--ack=off", NULL};
    int error = posix_spawnp(&recount.process, program, &actions, NULL, arguments, environ);
    if (error != 0)
        fail("cannot start %s: %s; name the program with --recount", program, strerror(error));
    posix_spawn_file_actions_destroy(&actions);
    close(down[0]);
    close(up[1]);
    signal(SIGPIPE, SIG_IGN);
    return recount;
}

void server_stop(server *recount) {
    fclose(recount->requests);
    waitpid(recount->process, NULL, 0);
    fclose(recount->replies);
}

void server_end_edit(server *recount) {
    fputc('\n', recount->requests);
    if (++recount->edits < MOST_UNREAD_EDITS)
        return;
    fputs("set ack off", recount->requests);
    json_decref(server_reply(recount));
}

json_t *server_reply(server *recount) {
    recount->edits = 0;
    fputc('\n', recount->requests);
    fflush(recount->requests);
    char *line = NULL;
    size_t capacity = 0;
    if (getline(&line, &capacity, recount->replies) < 0)
        fail("recount ended without a reply");
    json_t *reply = json_loads(line, 0, NULL);
    if (!json_is_true(json_object_get(reply, "ok"))) {
        const char *message = json_string_value(json_object_get(reply, "message"));
        fail("%s", message ? message : line);
    }
    free(line);
    return reply;
}

/* A quoted word of the protocol is a JSON string. */
void server_write_word(server *recount, const char *text) {
    json_t *word = json_string(text);
    if (!word)
        fail("'%s' is not UTF-8", text);
    fputc(' ', recount->requests);
    json_dumpf(word, recount->requests, JSON_ENCODE_ANY);
    json_decref(word);
}
