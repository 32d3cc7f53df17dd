#include "cli/console/bar.h"

#include "base/error.h"
#include "base/vector.h"
#include "proto/line/options.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_CELLS = 20, PERCENT_COLUMNS = 7, LINE_BYTES = 512 };

static const double quiet_seconds = 0.25;

void rc_bar_draw(rc_bar *bar, double done, const char *text) {
    if (!bar->terminal.redraws)
        return;
    /* A line that reaches the last column wraps, and could not be drawn over. */
    size_t width = rc_terminal_width(&bar->terminal) - 1, cells = RC_MIN(width / 4, MOST_CELLS);
    if (width < cells + PERCENT_COLUMNS)
        return;
    char line[LINE_BYTES];
    snprintf(line, sizeof line, " %3d%%  %s", (int)(100 * RC_MIN(RC_MAX(done, 0.0), 1.0)), text);
    line[RC_MIN(rc_bytes_within(line, width - cells), strcspn(line, "\n"))] = '\0';
    fputc('\r', bar->terminal.file);
    rc_terminal_gauge(&bar->terminal, cells, done);
    rc_terminal_put(&bar->terminal, RC_INK_PLAIN, line);
    fputs("\033[K", bar->terminal.file);
    fflush(bar->terminal.file);
    bar->shown = true;
}

typedef struct drawing {
    rc_pool *pool;
    rc_bar *bar;
    const recount_value *progress;
} drawing;

static const char *achieved(const drawing *draw) {
    static const char *const tallies[] = {"drawn", "found"};
    for (size_t i = 0; i < RC_COUNT_OF(tallies); i++)
        if (recount_value_field(draw->progress, tallies[i]))
            return rc_format(draw->pool, "%.0f %s", rc_real_field(draw->progress, tallies[i]), tallies[i]);
    if (!recount_value_field(draw->progress, "lower"))
        return "";
    return rc_human_answer(draw->pool, draw->progress, draw->bar->terminal.charset);
}

static void draw_progress(void *context) {
    const drawing *draw = context;
    const char *time = rc_human_duration(draw->pool, rc_real_field(draw->progress, "seconds"));
    rc_bar_draw(draw->bar, rc_real_field(draw->progress, "done"),
                rc_format(draw->pool, "%s  %s", time, achieved(draw)));
}

/* A comment line, as other counters write them. It stays, so the bar gives way to it. */
static void log_phase(rc_bar *bar, const recount_value *event) {
    FILE *file = bar->terminal.file;
    const char *separator = " ";
    rc_bar_clear(bar);
    fprintf(file, "c o %8.3f s  %-9s", rc_real_field(event, "seconds"), rc_text_field(event, "phase"));
    for (size_t i = 0; i < recount_value_size(event); i++) {
        const recount_value *figure = recount_value_item(event, i);
        if (recount_value_type(figure) != RECOUNT_INTEGER)
            continue;
        fprintf(file, "%s%s %" PRId64, separator, recount_value_key(event, i), recount_value_integer(figure));
        separator = ", ";
    }
    fputc('\n', file);
    fflush(file);
}

void rc_bar_draw_progress(rc_bar *bar, const recount_value *progress) {
    if (recount_value_field(progress, "phase")) {
        log_phase(bar, progress);
        return;
    }
    if (rc_real_field(progress, "seconds") < quiet_seconds)
        return;
    drawing draw = {rc_pool_root(), bar, progress};
    if (draw.pool)
        (void)rc_protect(draw_progress, &draw, &(rc_error){0});
    rc_pool_free(draw.pool);
}

void rc_bar_clear(rc_bar *bar) {
    if (!bar->shown)
        return;
    fputs("\r\033[K", bar->terminal.file);
    fflush(bar->terminal.file);
    bar->shown = false;
}
