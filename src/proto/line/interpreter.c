#include "proto/line/interpreter.h"

#include "base/limits.h"
#include "proto/line/run/request.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { KEPT_LITERALS = 1 << 16, LONGEST_COMMAND = 32 };

struct rc_interpreter {
    rc_request request;
    rc_word line;
    rc_error error;
    char message[LONGEST_COMMAND + RC_MESSAGE_SIZE];
};

static void release_result(void *block) { recount_value_free(((rc_interpreter *)block)->request.result); }

rc_interpreter *rc_interpreter_new(rc_pool *pool, recount_session *session, const rc_host *host) {
    rc_interpreter *interpreter = rc_allocate_owner(pool, sizeof *interpreter, release_result);
    rc_request *request = &interpreter->request;
    request->pool = pool;
    request->session = session;
    if (host)
        request->host = *host;
    rc_request_read_options(request);
    return interpreter;
}

/* Reads the tag, if there is one, and the word after it. */
static bool read_head(rc_words *words, rc_word *tag, rc_word *name) {
    *tag = (rc_word){0};
    if (!rc_words_next(words, name))
        return false;
    if (!rc_word_starts(*name, '@'))
        return true;
    *tag = *name;
    return rc_words_next(words, name);
}

static bool arity_fits(const rc_command *command, rc_words words) {
    int enough = command->most == RC_ANY_NUMBER ? command->fewest : command->most + 1, count = 0;
    for (rc_word word; count < enough && rc_words_next(&words, &word);)
        count++;
    return count >= command->fewest && (command->most == RC_ANY_NUMBER || count <= command->most);
}

static void check_line(rc_word line) {
    if (line.size > RC_MAX_LINE_BYTES)
        rc_fail(RECOUNT_ERROR_LIMIT, "the line is longer than the limit line_bytes, %" PRId64,
                RC_MAX_LINE_BYTES);
    if (memchr(line.text, '\0', line.size))
        rc_fail(RECOUNT_ERROR_SYNTAX, "the line holds a NUL byte");
}

static void run_line(void *context) {
    rc_interpreter *interpreter = context;
    rc_request *request = &interpreter->request;
    rc_word tag, name;
    bool named = read_head(&request->words, &tag, &name);
    if (tag.size > 1 && tag.size <= RC_MAX_LINE_BYTES)
        request->reply.tag = rc_tag_text(rc_request_scratch(request), tag);
    check_line(interpreter->line);
    if (tag.size == 1)
        rc_fail(RECOUNT_ERROR_SYNTAX, "a tag follows its @ directly, as in '@q1 count'");
    if (!named)
        rc_fail(RECOUNT_ERROR_SYNTAX, "no command follows the tag");
    const rc_command *command = request->reply.command = rc_command_require(name.text, name.size);
    if (!arity_fits(command, request->words))
        rc_fail(RECOUNT_ERROR_SYNTAX, "usage: %s%s", command->usage,
                command->operands == RC_OPERANDS_PATH ? "; a path with blanks goes in double quotes" : "");
    command->run(request);
    if (request->grouped) {
        request->grouped = false;
        rc_request_check(request, recount_commit(request->session));
    }
}

static void start_line(rc_interpreter *interpreter, rc_words words, uint64_t number) {
    rc_request *request = &interpreter->request;
    rc_pool_free(request->scratch);
    request->scratch = NULL;
    recount_value_free(request->result);
    request->result = NULL;
    memset(&request->warnings, 0, sizeof request->warnings);
    request->words = words;
    request->reply = (rc_reply){.line = number, .session = request->session, .by_name = request->names};
}

static void release_command(rc_request *request) {
    if (request->grouped)
        recount_rollback(request->session);
    if (request->watched && request->host.query_ends)
        request->host.query_ends(request->host.context);
    recount_query_free(request->query);
    request->query = NULL;
    request->grouped = request->watched = false;
    request->literals.size = 0;
    if (request->literals.capacity > KEPT_LITERALS)
        rc_release(request->literals);
}

static const rc_reply *finish_reply(rc_interpreter *interpreter) {
    rc_request *request = &interpreter->request;
    rc_reply *reply = &request->reply;
    reply->status = interpreter->error.status;
    reply->warnings = request->warnings.items;
    reply->warning_count = request->warnings.size;
    if (reply->status == RECOUNT_OK) {
        if (request->result)
            reply->value = request->result;
        reply->silent = !request->ack && reply->command->kind == RC_COMMAND_EDIT;
    } else if (reply->command) {
        (void)snprintf(interpreter->message, sizeof interpreter->message, "%s: %s", reply->command->name,
                       interpreter->error.message);
        reply->message = interpreter->message;
    } else {
        reply->message = interpreter->error.message;
    }
    return reply;
}

const rc_reply *rc_interpret_line(rc_interpreter *interpreter, const char *line, size_t size,
                                  uint64_t number) {
    rc_words words = {line, line + size};
    /* A host may have cut a line that is too long, and with it a command that followed blanks. */
    if (!rc_words_remain(&words) && size <= RC_MAX_LINE_BYTES)
        return NULL;
    interpreter->line = (rc_word){line, size};
    start_line(interpreter, words, number);
    (void)rc_protect(run_line, interpreter, &interpreter->error);
    release_command(&interpreter->request);
    return finish_reply(interpreter);
}

const rc_command *rc_line_command(const char *line, size_t size) {
    rc_word tag, name;
    return read_head(&(rc_words){line, line + size}, &tag, &name) ? rc_command_find(name.text, name.size)
                                                                  : NULL;
}

typedef struct cancel_reading {
    rc_pool *pool;
    rc_word own_tag, target;
    char *text;
} cancel_reading;

static void read_tags(void *context) {
    cancel_reading *reading = context;
    if (reading->own_tag.text)
        rc_free(rc_tag_text(reading->pool, reading->own_tag));
    if (reading->target.text)
        reading->text = rc_tag_text(reading->pool, reading->target);
}

bool rc_line_is_cancel(rc_pool *pool, const char *line, size_t size, char **tag) {
    rc_words words = {line, line + size};
    cancel_reading reading = {.pool = pool};
    rc_word name;
    if (!read_head(&words, &reading.own_tag, &name) || !rc_word_is(name, "cancel"))
        return false;
    (void)rc_words_next(&words, &reading.target);
    if (rc_words_remain(&words) || reading.own_tag.size == 1 || size > RC_MAX_LINE_BYTES ||
        memchr(line, '\0', size))
        return false;
    rc_error error;
    if (rc_protect(read_tags, &reading, &error) == RECOUNT_ERROR_MEMORY)
        rc_fail_again(&error);
    *tag = reading.text;
    return error.status == RECOUNT_OK;
}
