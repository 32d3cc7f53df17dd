/* `recount serve` as a child process, on two pipes. */
#ifndef CHECKER_SERVER_H
#define CHECKER_SERVER_H

#include <jansson.h>
#include <stdio.h>
#include <sys/types.h>

typedef struct server {
    pid_t process;
    FILE *requests, *replies;
    unsigned edits; /* since the last reply */
} server;

/* `program` is looked for in PATH unless it has a slash. */
server server_start(const char *program);
void server_stop(server *recount);

/* Ends the edit that is being written. It gets no reply unless it fails. */
void server_end_edit(server *recount);

/* Ends the request that is being written, and waits for its reply, which the caller releases. A refusal of
 * this request or of an earlier edit ends the program. */
json_t *server_reply(server *recount);

/* Writes a blank and then any text as one word. */
void server_write_word(server *recount, const char *text);

#endif
