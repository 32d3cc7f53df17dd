/* The frame of a page that needs no other file and runs no script, and the user's text within it. */
#ifndef RC_CLI_EXPERIMENT_REPORT_HTML_H
#define RC_CLI_EXPERIMENT_REPORT_HTML_H

#include <stdio.h>

/* Up to and with the page's heading. */
void rc_html_open(FILE *out, const char *title);
void rc_html_close(FILE *out);

/* Any bytes, as text between two pieces of markup. */
void rc_html_text(FILE *out, const char *before, const char *text, const char *after);

#endif
