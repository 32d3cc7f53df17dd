#include "proto/line/reply.h"

#include "proto/line/run/request.h"
#include "proto/line/text/json.h"

static void write_text(const rc_json *json, const char *key, const char *text) {
    rc_json_key(json, key);
    rc_json_text(json, text);
}

static void write_number(const rc_json *json, const char *key, uint64_t number) {
    rc_json_key(json, key);
    rc_json_integer(json, (int64_t)number);
}

static void open_reply(const rc_json *json, const rc_reply *reply) {
    rc_json_raw(json, "{");
    if (reply->tag)
        write_text(json, "id", reply->tag);
}

static void write_sizes(const rc_json *json, const recount_session *session) {
    write_number(json, "revision", recount_size(session, RECOUNT_REVISION));
    write_number(json, "variables", recount_size(session, RECOUNT_VARIABLES));
    write_number(json, "clauses", recount_size(session, RECOUNT_CLAUSES));
}

static void write_help(const rc_json *json, const rc_command *topic) {
    static const char *const kinds[] = {"edit", "query", "control"};
    rc_json_key(json, "commands");
    rc_json_raw(json, "[");
    for (const rc_command *command = rc_commands; command < rc_commands + rc_command_count; command++) {
        if (topic && command != topic)
            continue;
        rc_json_comma(json);
        rc_json_raw(json, "{");
        write_text(json, "name", command->name);
        write_text(json, "kind", kinds[command->kind]);
        write_text(json, "usage", command->usage);
        write_text(json, "summary", command->summary);
        write_text(json, "example", command->example);
        rc_json_raw(json, "}");
    }
    rc_json_raw(json, "]");
}

static void write_success(const rc_json *json, const rc_reply *reply) {
    const rc_command *command = reply->command;
    if (command->kind == RC_COMMAND_EDIT)
        write_sizes(json, reply->session);
    else if (command->run == rc_run_hello)
        write_number(json, "protocol", RC_PROTOCOL_VERSION);
    else if (command->run == rc_run_help)
        write_help(json, reply->topic);
    rc_json_fields(json, reply->value, reply->by_name ? reply->session : NULL);
}

static void write_failure(const rc_json *json, const rc_reply *reply) {
    write_text(json, "error", recount_status_word(reply->status));
    write_text(json, "message", reply->message);
    if (reply->line > 0)
        write_number(json, "line", reply->line);
}

static void write_warnings(const rc_json *json, const rc_reply *reply) {
    rc_json_key(json, "warnings");
    rc_json_raw(json, "[");
    for (size_t i = 0; i < reply->warning_count; i++) {
        rc_json_comma(json);
        rc_json_text(json, reply->warnings[i]);
    }
    rc_json_raw(json, "]");
}

void rc_reply_write(rc_pool *pool, rc_chars *out, const rc_reply *reply) {
    const rc_json json = {pool, out};
    open_reply(&json, reply);
    rc_json_key(&json, "ok");
    rc_json_raw(&json, reply->status == RECOUNT_OK ? "true" : "false");
    if (reply->status == RECOUNT_OK)
        write_success(&json, reply);
    else
        write_failure(&json, reply);
    if (reply->warning_count > 0)
        write_warnings(&json, reply);
    rc_json_raw(&json, "}\n");
}

void rc_progress_write(rc_pool *pool, rc_chars *out, const rc_reply *request, const recount_value *bounds) {
    const rc_json json = {pool, out};
    open_reply(&json, request);
    write_text(&json, "event", recount_value_field(bounds, "phase") ? "phase" : "progress");
    rc_json_fields(&json, bounds, NULL);
    rc_json_raw(&json, "}\n");
}
