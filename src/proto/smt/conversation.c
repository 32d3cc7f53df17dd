#include "proto/smt/conversation.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/vector.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { KEPT_BYTES = 1 << 20, END_OF_FILE_MARK = 0x1A };

struct rc_smt_conversation {
    rc_pool *pool;
    recount_session *session;
    rc_smt_host host;
    uint64_t line;
    bool ended, had_error;
    char closer; /* what ends the comment, string or quoted symbol that is open; or 0 */

    /* Of the command so far. Anything else between commands counts as one, and gets its error. */
    bool begun;
    uint64_t first_line, depth;
    rc_chars held;          /* of earlier pieces */
    recount_status trouble; /* why it could not be held */
};

rc_smt_conversation *rc_smt_conversation_new(rc_pool *pool, recount_session *session, rc_smt_host host) {
    rc_smt_conversation *conversation = rc_new(pool, rc_smt_conversation, 1);
    *conversation = (rc_smt_conversation){.pool = pool, .session = session, .host = host, .line = 1};
    return conversation;
}

bool rc_smt_had_error(const rc_smt_conversation *conversation) { return conversation->had_error; }

/* ---- Answering */

static void say(rc_smt_conversation *self, const char *text, size_t size) {
    self->ended = !self->host.say(self->host.context, text, size) || self->ended;
}

void rc_smt_complain(rc_smt_conversation *conversation, const char *message) {
    char reply[2 * RC_MESSAGE_SIZE + sizeof "(error \"\")\n"] = "(error \"";
    size_t size = strlen(reply);
    for (size_t i = 0; message[i] && i < RC_MESSAGE_SIZE; i++) {
        if (message[i] == '"')
            reply[size++] = '"';
        reply[size++] = (char)(message[i] == '\n' ? ' ' : message[i]);
    }
    size += (size_t)snprintf(reply + size, sizeof reply - size, "\")\n");
    conversation->had_error = true;
    say(conversation, reply, size);
}

static bool searches(const char *command, size_t size) {
    static const char *const names[] = {"check-sat", "get-count", "get-probability", "get-samples"};
    size_t at = 0;
    while (at < size && (command[at] < 'a' || command[at] > 'z')) {
        const char *line_end = command[at] == ';' ? memchr(command + at, '\n', size - at) : NULL;
        at = line_end ? (size_t)(line_end - command) : at + 1;
    }
    for (size_t i = 0; i < RC_COUNT_OF(names); i++)
        if (size - at >= strlen(names[i]) && memcmp(command + at, names[i], strlen(names[i])) == 0)
            return true;
    return false;
}

static void run(rc_smt_conversation *self, const char *command, size_t size) {
    recount_query *query = searches(command, size) ? recount_query_new() : NULL;
    recount_value *result;
    if (query)
        self->host.watch(self->host.context, query);
    if (recount_smt(self->session, query, command, size, self->first_line, &result) != RECOUNT_OK)
        rc_smt_complain(self, recount_message(self->session));
    const char *warning;
    for (size_t i = 0; (warning = recount_warning(self->session, i)); i++)
        self->host.warn(self->host.context, self->first_line, warning);
    const char *reply = recount_value_text(recount_value_field(result, "reply"));
    if (reply && *reply) {
        say(self, reply, strlen(reply));
        say(self, "\n", 1);
    }
    self->ended = self->ended || recount_value_boolean(recount_value_field(result, "exit"));
    if (query)
        self->host.watch(self->host.context, NULL);
    recount_value_free(result);
    recount_query_free(query);
}

/* ---- Finding commands */

typedef struct piece {
    rc_smt_conversation *self;
    const char *text;
    size_t size;
} piece;

static void append(void *context) {
    const piece *more = context;
    rc_append(more->self->pool, more->self->held, more->text, more->size);
}

static void hold(rc_smt_conversation *self, const char *text, size_t size) {
    rc_error error;
    if (self->trouble == RECOUNT_OK && self->held.size + size > RC_MAX_LINE_BYTES)
        self->trouble = RECOUNT_ERROR_LIMIT;
    if (self->trouble == RECOUNT_OK)
        self->trouble = rc_protect(append, &(piece){self, text, size}, &error);
}

static void finish_command(rc_smt_conversation *self, const char *rest, size_t size) {
    char message[RC_MESSAGE_SIZE];
    hold(self, rest, size);
    if (self->trouble == RECOUNT_OK) {
        run(self, self->held.items, self->held.size);
    } else {
        snprintf(message, sizeof message, "line %" PRIu64 ": %s", self->first_line,
                 self->trouble == RECOUNT_ERROR_LIMIT ? "the command is longer than the limit line_bytes"
                                                      : "out of memory");
        rc_smt_complain(self, message);
    }
    self->begun = false;
    self->trouble = RECOUNT_OK;
    self->held.size = 0;
    if (self->held.capacity > KEPT_BYTES)
        rc_release(self->held);
}

static bool is_blank(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r') || byte == END_OF_FILE_MARK;
}

/* Returns whether the byte closes a command. A doubled quote closes a string and opens one, which is as good.
 */
static bool take_byte(rc_smt_conversation *self, char byte) {
    self->line += byte == '\n';
    if (self->closer != 0) {
        if (byte == self->closer)
            self->closer = 0;
    } else if (byte == ';' || byte == '"' || byte == '|') {
        self->closer = (char)(byte == ';' ? '\n' : byte);
    } else if (byte == '(') {
        self->depth++;
    } else if (byte == ')') {
        self->depth -= self->depth > 0;
        return self->depth == 0;
    }
    return false;
}

bool rc_smt_converse(rc_smt_conversation *conversation, const char *text, size_t size) {
    rc_smt_conversation *self = conversation;
    size_t start = 0;
    for (size_t at = 0; at < size && !self->ended; at++) {
        bool outside = self->depth == 0 && self->closer == 0;
        if (outside && self->begun && (text[at] == '\n' || text[at] == '('))
            finish_command(self, text + start, at - start);
        if (outside && !self->begun && !is_blank(text[at]) && text[at] != ';') {
            self->begun = true;
            self->first_line = self->line;
            start = at;
        }
        if (take_byte(self, text[at]))
            finish_command(self, text + start, at + 1 - start);
    }
    if (self->begun && !self->ended)
        (size == 0 ? finish_command : hold)(self, size == 0 ? "" : text + start, size - start);
    return !self->ended && size > 0;
}
