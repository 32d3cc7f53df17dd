#include "cli/console/bar.h"

#include "base/vector.h"

#include <string.h>

enum { MOST_CELLS = 20, PERCENT_COLUMNS = 7, LINE_BYTES = 512 };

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

void rc_bar_clear(rc_bar *bar) {
    if (!bar->shown)
        return;
    fputs("\r\033[K", bar->terminal.file);
    fflush(bar->terminal.file);
    bar->shown = false;
}
