#include "aigcount/plot.h"

#include "cli/experiment/report/html.h"

#include <math.h>
#include <string.h>

enum { WIDTH = 760, CHART_HEIGHT = 360, HEAD_HEIGHT = 60, LABEL_ROOM = 24 };

static const char style[] =
    "<style>svg svg{overflow:visible}text{font-family:system-ui,sans-serif;font-size:12px;fill:#59636e}"
    ".title{font-size:16px;font-weight:600;fill:#1c2128}.rule{stroke:#dfe3e8}.axis{stroke:#59636e}"
    ".series{stroke:#0072b2;stroke-width:2;fill:none}.series circle{fill:#0072b2;stroke:none}"
    ".range{stroke-width:6;opacity:.3}</style>\n";

void rc_depth_plot_add(rc_pool *pool, rc_depth_plot *plot, const rc_depth_row *row) {
    if (!row->complete)
        return;
    double height = rc_portion_log10(row->value);
    rc_push(pool, plot->line,
            (rc_chart_point){row->depth, height, fmin(rc_portion_log10(row->lower), height),
                             fmax(rc_portion_log10(row->upper), height)});
    plot->has_estimate |= !row->exact;
    plot->has_unproved |= !row->exact && !row->guaranteed;
    plot->delta = fmax(plot->delta, row->delta);
}

/* Only what the points show: a depth without one may or may not have a bad state. */
static const char *finding(rc_pool *pool, const rc_chart_line *line) {
    if (line->size == 0)
        return "No count was finished.";
    size_t zeros = 0;
    while (zeros < line->size && !isfinite(line->items[zeros].y))
        zeros++;
    if (zeros == line->size)
        return rc_format(pool, "It is 0 up to depth %zu.", rc_last(*line).x);
    size_t depth = line->items[zeros].x;
    bool first = depth == (zeros > 0 ? line->items[zeros - 1].x + 1 : 0);
    return rc_format(
        pool, first ? "It is above 0 from depth %zu on." : "It is above 0 at depth %zu or before.", depth);
}

static const char *caption(rc_pool *pool, const rc_depth_plot *plot, const rc_checker_flags *flags) {
    const char *text = finding(pool, &plot->line);
    if (plot->has_unproved)
        text = rc_format(pool, "%s The bars of the estimates are unproved.", text);
    else if (plot->has_estimate)
        text = rc_format(pool, "%s Each bar holds the truth with probability %.14g.", text, 1 - plot->delta);
    for (size_t i = 0; i < flags->biases.size; i++)
        text = rc_format(pool, "%s%s %s", text, i > 0 ? "," : " Bias:", flags->biases.items[i]);
    return text;
}

void rc_depth_plot_write(rc_pool *pool, FILE *out, rc_depth_plot *plot, const rc_checker_flags *flags) {
    const char *slash = strrchr(flags->circuit, '/');
    const char *state =
        flags->one_property ? rc_format(pool, "bad state %u", flags->property) : "a bad state";
    const char *title =
        rc_format(pool, "%s: probability of reaching %s", slash ? slash + 1 : flags->circuit, state);
    fprintf(out, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d'>\n",
            WIDTH, HEAD_HEIGHT + CHART_HEIGHT, WIDTH, HEAD_HEIGHT + CHART_HEIGHT);
    rc_html_text(out, "<title>", title, "</title>\n");
    fputs(style, out);
    fputs("<rect width='100%' height='100%' fill='#fff'/>\n", out);
    rc_html_text(out, "<text class='title' x='16' y='26'>", title, "</text>\n");
    rc_html_text(out, "<text x='16' y='46'>", caption(pool, plot, flags), "</text>\n");
    fprintf(out, "<svg x='%d' y='%d' height='%d'>\n", LABEL_ROOM, HEAD_HEIGHT, CHART_HEIGHT);
    rc_chart_write(out, &(rc_chart){.width = WIDTH - LABEL_ROOM,
                                    .height = CHART_HEIGHT,
                                    .across = "depth",
                                    .description = "Probability over the depth",
                                    .last = flags->depth,
                                    .lines = &plot->line,
                                    .line_count = 1,
                                    .from_zero = true,
                                    .shares = true});
    fputs("</svg>\n</svg>\n", out);
}
