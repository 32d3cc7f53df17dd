#include "cli/console/progress.h"

#include "base/error.h"
#include "base/vector.h"
#include "proto/human.h"
#include "proto/line/options.h"

#include <inttypes.h>

static const double quiet_seconds = 0.25;

typedef struct drawing {
    rc_pool *pool;
    rc_bar *bar;
    const recount_value *progress;
} drawing;

static const char *achieved(const drawing *draw) {
    static const char *const tallies[] = {"drawn", "found", "nodes"};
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
