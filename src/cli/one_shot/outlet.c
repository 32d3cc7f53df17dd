#include "cli/one_shot/outlet.h"

#include "proto/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { FLUSH_BYTES = 1 << 16 };

static const double flush_seconds = 0.05;

/* It is read for each value, where the precise clock would take a quarter of the time of a listing. */
static double coarse_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static bool is_input(const char *path, const char *input) {
    struct stat first, second;
    bool named = input && strcmp(input, "-") != 0;
    return stat(path, &first) == 0 && (named ? stat(input, &second) : fstat(STDIN_FILENO, &second)) == 0 &&
           S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

const char *rc_outlet_path(const rc_call *call, rc_flag flag, const char *flag_name) {
    const char *path = call->flags.values[flag];
    if (path && is_input(path, call->flags.file))
        rc_fail(RECOUNT_ERROR_OPTION, "%s would overwrite the formula in %s", flag_name, path);
    return path && strcmp(path, "-") != 0 && strcmp(path, "/dev/stdout") != 0 ? path : NULL;
}

/* The file is opened late, so that a run that fails leaves an older one as it was. */
static void flush(rc_outlet *out) {
    if (out->descriptor < 0)
        out->descriptor = open(out->path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (out->descriptor < 0)
        rc_fail(RECOUNT_ERROR_FILE, "%s: %s", out->path, strerror(errno));
    if (out->shot->bar.shown && isatty(out->descriptor))
        rc_bar_clear(&out->shot->bar);
    rc_write_or_fail(out->descriptor, out->path ? out->path : "standard output", &out->text);
    out->text.size = 0;
    out->flushed = coarse_clock();
}

static void print_and_flush(void *context) {
    rc_outlet *out = context;
    out->print(out->context);
    if (out->text.size >= FLUSH_BYTES || coarse_clock() >= out->flushed + flush_seconds)
        flush(out);
}

static void on_value(void *context, const recount_value *value) {
    rc_outlet *out = context;
    out->value = value;
    if (out->error.status == RECOUNT_OK && rc_protect(print_and_flush, out, &out->error) != RECOUNT_OK)
        recount_cancel(out->shot->query);
}

void rc_outlet_open(rc_outlet *out, rc_call *call, const char *path, void (*print)(void *), void *context) {
    *out = (rc_outlet){.pool = call->pool, .path = path, .print = print, .context = context};
    out->descriptor = path ? -1 : rc_claim_output();
    out->shot = rc_one_shot_open(call);
    recount_query_on_model(out->shot->query, on_value, out);
}

const recount_value *rc_outlet_finish(rc_outlet *out, recount_status status) {
    const recount_value *result = rc_one_shot_finish(out->shot, status);
    if (out->error.status != RECOUNT_OK)
        rc_fail_again(&out->error);
    flush(out);
    if (out->path && close(out->descriptor) < 0)
        rc_fail(RECOUNT_ERROR_FILE, "%s: %s", out->path, strerror(errno));
    return result;
}
