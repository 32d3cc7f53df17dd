/* A progress bar: one line that is drawn over and over, and leaves no trace. */
#ifndef RC_CLI_CONSOLE_BAR_H
#define RC_CLI_CONSOLE_BAR_H

#include "cli/console/terminal.h"

/* Set `terminal` and zero the rest. Nothing is drawn unless the terminal redraws. */
typedef struct rc_bar {
    rc_terminal terminal;
    bool shown;
} rc_bar;

/* `done` is from 0 to 1. The text is cut to fit. */
void rc_bar_draw(rc_bar *bar, double done, const char *text);

void rc_bar_clear(rc_bar *bar);

#endif
