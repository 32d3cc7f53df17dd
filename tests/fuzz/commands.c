/* The command stream, from bytes to replies. Each reply must be one line of JSON, and a failed command must
 * leave the revision alone. */
#include "fuzz/fuzz.h"
#include "proto/line/interpreter.h"
#include "proto/server/lines.h"

#include <jansson.h>

enum { CHUNK = 61, MOST_QUERIED_VARIABLES = 64 };

/* The engines have their own tester, so queries here are short, or cancelled before they start. */
static void shorten_query(void *context, const rc_reply *request, recount_query *query) {
    (void)request;
    recount_query_set(query, "timeout", "0.02");
    recount_query_set(query, "threads", "1");
    if (recount_size(context, RECOUNT_VARIABLES) > MOST_QUERIED_VARIABLES)
        recount_cancel(query);
}

static void close_session(void *block) { recount_close(*(recount_session **)block); }

static void run_line(rc_pool *pool, rc_interpreter *interpreter, recount_session *session, const char *line,
                     size_t size) {
    const rc_command *command = rc_line_command(line, size);
    if (command && strcmp(command->name, "load") == 0)
        return; /* it would read whatever file the fuzzer thinks of */
    uint64_t revision = recount_size(session, RECOUNT_REVISION);
    const rc_reply *reply = rc_interpret_line(interpreter, line, size, 1);
    if (!reply)
        return;
    PROMISE(reply->status == RECOUNT_OK || recount_size(session, RECOUNT_REVISION) == revision);
    rc_chars text = {0};
    rc_reply_write(pool, &text, reply);
    PROMISE(memchr(text.items, '\n', text.size) == &rc_last(text));
    json_t *json = json_loadb(text.items, text.size, JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, NULL);
    PROMISE(json_is_boolean(json_object_get(json, "ok")));
    json_decref(json);
    rc_release(text);
}

static void run_stream(void *context) {
    const fuzz_input *input = context;
    recount_session **session = rc_allocate_owner(input->pool, sizeof *session, close_session);
    *session = recount_open();
    rc_host host = {.untrusted = true, .context = *session, .query_starts = shorten_query};
    rc_interpreter *interpreter = rc_interpreter_new(input->pool, *session, &host);
    rc_lines lines = {0};
    for (size_t at = 0, size = 1; size > 0; at += size) {
        size = RC_MIN(CHUNK, input->size - at);
        size_t whole = rc_lines_feed(input->pool, &lines, input->bytes + at, size);
        for (size_t start = 0, end = 0; end < whole; end++) {
            if (lines.text.items[end] == '\n') {
                run_line(input->pool, interpreter, *session, lines.text.items + start, end - start);
                start = end + 1;
            }
        }
        rc_lines_drop(&lines, whole);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) { return fuzz_run(run_stream, data, size); }
