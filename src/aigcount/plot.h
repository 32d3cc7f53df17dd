/* The probability over the depth, as an SVG file. */
#ifndef RC_AIGCOUNT_PLOT_H
#define RC_AIGCOUNT_PLOT_H

#include "aigcount/flags.h"
#include "aigcount/row.h"
#include "cli/experiment/report/chart.h"

/* A zeroed plot is empty. */
typedef struct rc_depth_plot {
    rc_chart_line line;
    bool has_estimate, has_unproved;
    double delta;
} rc_depth_plot;

/* A row whose count was stopped gets no point. */
void rc_depth_plot_add(rc_pool *pool, rc_depth_plot *plot, const rc_depth_row *row);
void rc_depth_plot_write(rc_pool *pool, FILE *out, rc_depth_plot *plot, const rc_checker_flags *flags);

#endif
