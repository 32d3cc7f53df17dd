#include "cli/experiment/work/player.h"

#include "base/error.h"
#include "base/stop.h"
#include "cli/call.h"
#include "cli/experiment/work/cube.h"
#include "proto/line/interpreter.h"
#include "proto/stream.h"

#include <inttypes.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

typedef struct player {
    const rc_row_source *source;
    uint64_t memory;
    int output;
    rc_pool *pool;
    size_t step;
    rc_chars row;
    rc_texts warnings; /* since the last row */
} player;

static double cpu_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double peak_memory(void) {
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? (double)usage.ru_maxrss / 1024 : 0;
}

static void send_rows(player *self) {
    if (!rc_write_all(self->output, self->row.items, self->row.size))
        _exit(RC_EXIT_ERROR);
    self->row.size = 0;
}

static void keep_warning(player *self, const char *warning) {
    rc_push(self->pool, self->warnings, rc_format(self->pool, "%s", warning));
}

static void set_option(recount_session *session, const char *key, const char *value) {
    recount_status status = recount_set(session, key, value);
    if (status != RECOUNT_OK)
        rc_fail(status, "%s", recount_message(session));
}

static recount_session *open_session(player *self) {
    const rc_grid_point *point = rc_point_of_run(self->source->experiment, self->source->run);
    recount_session *session = rc_session_in(self->pool);
    set_option(session, "memory", rc_format(self->pool, "%" PRIu64, self->memory));
    for (size_t i = 0; i < point->options.size; i++)
        set_option(session, point->options.items[i].key, point->options.items[i].value);
    return session;
}

static double load(player *self, recount_session *session) {
    const rc_experiment *experiment = self->source->experiment;
    const char *path = experiment->files.items[rc_file_of_run(experiment, self->source->run)];
    double start = rc_clock();
    recount_status status = recount_load(session, strcmp(path, "-") == 0 ? "./-" : path);
    if (status != RECOUNT_OK)
        rc_fail(status, "load: %s", recount_message(session));
    for (size_t i = 0; recount_warning(session, i); i++)
        keep_warning(self, recount_warning(session, i));
    return rc_clock() - start;
}

/* After an edit that failed, later answers would be about a formula that nobody meant. */
static void play(void *context) {
    player *self = context;
    const rc_experiment *experiment = self->source->experiment;
    recount_session *session = open_session(self);
    rc_interpreter *interpreter = rc_interpreter_new(self->pool, session, NULL);
    double load_time = load(self, session), start = rc_clock(), cpu_start = cpu_clock();
    for (size_t i = 0; i < experiment->script.size; i++) {
        rc_script_line line = experiment->script.items[i];
        rc_row_source source = *self->source;
        rc_reply reply = line.has_row && experiment->cubes > 1
                             ? rc_count_cube(self->pool, &source, session, interpreter, line.text)
                             : *rc_interpret_line(interpreter, line.text, strlen(line.text), 0);
        for (size_t j = 0; j < reply.warning_count; j++)
            keep_warning(self, reply.warnings[j]);
        if (!line.has_row && reply.status != RECOUNT_OK)
            rc_fail(reply.status, "%s", reply.message);
        if (!line.has_row)
            continue;
        rc_row_cost cost = {rc_clock() - start, cpu_clock() - cpu_start, load_time, peak_memory()};
        reply.warnings = self->warnings.items;
        reply.warning_count = self->warnings.size;
        rc_row_write(self->pool, &self->row, &source, self->step, &reply, &cost);
        send_rows(self);
        self->step++;
        self->warnings.size = 0;
        start = rc_clock();
        cpu_start = cpu_clock();
    }
}

static void play_or_explain(void *context) {
    player *self = context;
    self->pool = rc_pool_new(self->source->experiment->pool);
    rc_error error;
    if (rc_protect(play, self, &error) == RECOUNT_OK)
        return;
    self->row.size = 0;
    rc_row_write_failures(self->pool, &self->row, self->source, self->step,
                          (rc_row_failure){recount_status_word(error.status), error.message,
                                           error.status == RECOUNT_ERROR_MEMORY});
    send_rows(self);
}

void rc_play_run(const rc_row_source *source, uint64_t memory, int output) {
    player self = {.source = source, .memory = memory, .output = output};
    rc_error error;
    _exit((int)rc_exit_for(rc_protect(play_or_explain, &self, &error)));
}
