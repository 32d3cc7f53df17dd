#include "cli/experiment/row.h"

#include "cli/experiment/limits.h"
#include "cli/experiment/results.h"
#include "proto/line/options.h"
#include "proto/line/text/json.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

const char *const rc_row_state_words[RC_ROW_STATES] = {"answered", "stopped", "failed", "missing"};

static void put_text(const rc_json *json, const char *key, const char *text) {
    rc_json_key(json, key);
    rc_json_text(json, text);
}

static void put_raw(const rc_json *json, const char *key, const char *value) {
    rc_json_key(json, key);
    rc_json_raw(json, value);
}

static void put_number(const rc_json *json, const char *key, int decimals, double number) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.*f", decimals, number);
    put_raw(json, key, digits);
}

static void open_row(const rc_json *json, const rc_row_source *source, size_t step) {
    const rc_experiment *experiment = source->experiment;
    rc_json_raw(json, "{");
    put_text(json, "file", experiment->files.items[rc_file_of_run(experiment, source->run)]);
    put_raw(json, "options", rc_point_of_run(experiment, source->run)->json);
    if (experiment->cubes > 1)
        put_number(json, "cube", 0, (double)rc_cube_of_run(experiment, source->run) + 1);
    put_number(json, "step", 0, (double)step + 1);
    put_text(json, "command", experiment->steps.items[step]);
}

static void close_row(const rc_json *json, const rc_row_source *source) {
    char host[_POSIX_HOST_NAME_MAX + 1] = "";
    (void)gethostname(host, sizeof host - 1);
    put_text(json, "sha256", source->digest);
    put_text(json, "host", host);
    put_text(json, "version", recount_version());
    put_number(json, "schema", 0, RC_RESULTS_SCHEMA);
    rc_json_raw(json, "}\n");
}

static bool lacked_memory(const rc_reply *reply) {
    const char *reason = rc_text_field(reply->value, "reason");
    return reply->status == RECOUNT_ERROR_MEMORY || (reason && strcmp(reason, "memory") == 0);
}

void rc_row_write(rc_pool *pool, rc_chars *out, const rc_row_source *source, size_t step,
                  const rc_reply *reply, const rc_row_cost *cost) {
    const rc_json json = {pool, out};
    open_row(&json, source, step);
    /* The reply is an object of its own, whose braces go. */
    size_t start = out->size;
    rc_reply_write(pool, out, reply);
    out->items[start] = ',';
    out->size -= strlen("}\n");
    if (source->cube) {
        rc_json_key(&json, "cube_literals");
        rc_json_value(&json, source->cube, NULL);
    }
    put_number(&json, "time", 6, cost->time);
    put_number(&json, "cpu_time", 6, cost->cpu_time);
    put_number(&json, "load_time", 6, cost->load_time);
    put_number(&json, "peak_memory", 1, cost->peak_memory);
    if (lacked_memory(reply))
        rc_limits_write(&json, source->experiment);
    close_row(&json, source);
}

void rc_row_write_failures(rc_pool *pool, rc_chars *out, const rc_row_source *source, size_t step,
                           rc_row_failure failure) {
    const rc_json json = {pool, out};
    for (; step < source->experiment->steps.size; step++) {
        open_row(&json, source, step);
        put_raw(&json, "ok", "false");
        put_text(&json, "error", failure.error);
        put_text(&json, "message", failure.message);
        if (failure.at_limit)
            rc_limits_write(&json, source->experiment);
        close_row(&json, source);
    }
}

rc_row_state rc_row_state_of(const json_t *row) {
    if (json_is_true(json_object_get(row, "ok")))
        return json_is_false(json_object_get(row, "complete")) ? RC_ROW_STOPPED : RC_ROW_ANSWERED;
    const char *error = rc_tree_text(row, "error");
    return error && strcmp(error, RC_MISSING_WORD) == 0 ? RC_ROW_MISSING : RC_ROW_FAILED;
}
