/* `recount sample`: each sample is written as it is drawn, so memory does not grow with their number. */
#include "base/error.h"
#include "base/stop.h"
#include "cli/one_shot/one_shot.h"
#include "proto/line/options.h"
#include "proto/line/text/json.h"
#include "proto/line/text/words.h"
#include "proto/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { USUAL_SAMPLES = 500, FLUSH_BYTES = 1 << 16 };

static const double flush_seconds = 0.05;

typedef struct printer {
    rc_pool *pool;
    rc_one_shot *shot;
    const char *path; /* or NULL for standard output */
    int descriptor;   /* negative until the file is opened */
    rc_chars text;
    double flushed;
    const char **names; /* by variable, or NULL */
    const recount_value *sample;
    rc_error error;
} printer;

/* The file is opened late, so that a run that fails leaves an older one as it was. */
static void flush(printer *out) {
    if (out->descriptor < 0)
        out->descriptor = open(out->path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (out->descriptor < 0)
        rc_fail(RECOUNT_ERROR_FILE, "%s: %s", out->path, strerror(errno));
    if (out->shot->bar.shown && isatty(out->descriptor))
        rc_bar_clear(&out->shot->bar);
    rc_write_or_fail(out->descriptor, out->path ? out->path : "standard output", &out->text);
    out->text.size = 0;
    out->flushed = rc_clock();
}

static void print_sample(void *context) {
    printer *out = context;
    const rc_json json = {out->pool, &out->text};
    const int32_t *literals = recount_value_literals(out->sample);
    for (size_t i = 0, size = recount_value_size(out->sample); i < size; i++) {
        rc_literal_write(out->pool, &out->text, literals[i],
                         out->names ? out->names[abs(literals[i])] : NULL);
        rc_push(out->pool, out->text, ' ');
    }
    rc_json_raw(&json, "0\n");
    if (out->text.size >= FLUSH_BYTES || rc_clock() >= out->flushed + flush_seconds)
        flush(out);
}

static void on_sample(void *context, const recount_value *sample) {
    printer *out = context;
    out->sample = sample;
    if (out->error.status == RECOUNT_OK && rc_protect(print_sample, out, &out->error) != RECOUNT_OK)
        recount_cancel(out->shot->query);
}

/* Beforehand, since a callback must not call the session. */
static const char **collect_names(rc_pool *pool, const recount_session *session) {
    int32_t variables = (int32_t)recount_size(session, RECOUNT_VARIABLES);
    const char **names = rc_new(pool, const char *, (size_t)variables + 1);
    for (int32_t variable = 1; variable <= variables; variable++)
        names[variable] = recount_name_of(session, variable);
    return names;
}

static bool is_input(const char *path, const char *input) {
    struct stat first, second;
    bool named = input && strcmp(input, "-") != 0;
    return path && stat(path, &first) == 0 &&
           (named ? stat(input, &second) : fstat(STDIN_FILENO, &second)) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static void report(const printer *out, const recount_value *result) {
    double drawn = rc_real_field(result, "drawn");
    if (!rc_boolean_field(result, "complete"))
        rc_complain("", rc_format(out->pool, "stopped early (%s) after %.0f samples",
                                  rc_text_field(result, "reason"), drawn));
    if (out->shot->verbose)
        rc_complain("",
                    rc_format(out->pool, "%.0f %s samples by method %s, tolerance %.3g, in %.3f seconds",
                              drawn, rc_boolean_field(result, "independent") ? "independent" : "correlated",
                              rc_text_field(result, "method"), rc_real_field(result, "tolerance"),
                              rc_real_field(recount_value_field(result, "stats"), "seconds")));
}

void rc_sample_main(rc_call *call) {
    uint64_t samples = rc_flags_number(&call->flags, RC_FLAG_SAMPLES, USUAL_SAMPLES);
    const char *path = call->flags.values[RC_FLAG_SAMPLEOUT];
    if (is_input(path, call->flags.file))
        rc_fail(RECOUNT_ERROR_OPTION, "--sampleout would overwrite the formula in %s", path);
    printer *out = rc_new(call->pool, printer, 1);
    out->pool = call->pool;
    out->path = path && strcmp(path, "-") != 0 && strcmp(path, "/dev/stdout") != 0 ? path : NULL;
    out->descriptor = out->path ? -1 : rc_claim_output();
    rc_one_shot *shot = out->shot = rc_one_shot_open(call);
    if (rc_switch_of(rc_flags_setting(&call->flags, "names")) == RC_SWITCH_ON)
        out->names = collect_names(call->pool, shot->session);
    recount_query_on_model(shot->query, on_sample, out);
    const recount_value *result =
        rc_one_shot_finish(shot, recount_sample(shot->session, shot->query, samples, shot->result));
    if (out->error.status != RECOUNT_OK)
        rc_fail_again(&out->error);
    flush(out);
    if (out->path && close(out->descriptor) < 0)
        rc_fail(RECOUNT_ERROR_FILE, "%s: %s", out->path, strerror(errno));
    report(out, result);
}
