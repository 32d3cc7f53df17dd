/* What a terminal can show. */
#ifndef RC_CLI_CONSOLE_TERMINAL_H
#define RC_CLI_CONSOLE_TERMINAL_H

#include "proto/human.h"

#include <stdio.h>

typedef struct rc_terminal {
    FILE *file;
    bool redraws; /* it is a terminal, and not a dumb one */
    bool colour;  /* and NO_COLOR is not set */
    rc_charset charset;
} rc_terminal;

rc_terminal rc_terminal_of(FILE *file);

/* Its columns now; for a pipe or file, COLUMNS or 80. */
size_t rc_terminal_width(const rc_terminal *terminal);

typedef enum rc_ink {
    RC_INK_PLAIN,
    RC_INK_BOLD,
    RC_INK_FAINT,
    RC_INK_RED,
    RC_INK_YELLOW,
    RC_INK_CYAN
} rc_ink;

/* Control characters other than LF are shown as `?`, so that a file's text cannot steer the terminal. */
void rc_terminal_put(const rc_terminal *terminal, rc_ink ink, const char *text);

/* A bar of `cells` columns, filled to `share`. */
void rc_terminal_gauge(const rc_terminal *terminal, size_t cells, double share);

/* The columns that a text takes. */
size_t rc_columns_of(const char *text);

/* The bytes of the longest start of a text that fits. */
size_t rc_bytes_within(const char *text, size_t columns);

/* "recount: ", the label, the text and a line end on standard error. */
void rc_complain(const char *label, const char *text);

#endif
