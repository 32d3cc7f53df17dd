/* Line charts as inline SVG: whole numbers across, and a logarithmic axis upwards. They hold no text of the
 * user's, and take their colours from the page. */
#ifndef RC_CLI_EXPERIMENT_REPORT_CHART_H
#define RC_CLI_EXPERIMENT_REPORT_CHART_H

#include "base/vector.h"

#include <stdio.h>

/* Heights are logarithms to base 10; -INFINITY, for 0, has a place of its own below the axis. */
typedef struct rc_chart_point {
    size_t x;
    double y, lowest, highest;
} rc_chart_point;

typedef RC_VECTOR(rc_chart_point) rc_chart_line;

typedef struct rc_chart {
    int width, height;
    const char *across, *description;
    size_t last; /* x runs up to this */
    bool seconds;
    rc_chart_line *lines; /* one for each series */
    size_t line_count;
    bool from_zero; /* or else x starts at 1 */
    bool shares;    /* no height is above that of 1 */
} rc_chart;

void rc_chart_write(FILE *out, const rc_chart *chart);

/* A short piece of a series' line, for a legend. */
void rc_chart_write_key(FILE *out, size_t series);

#endif
