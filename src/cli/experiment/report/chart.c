#include "cli/experiment/report/chart.h"

#include <math.h>

enum { LEFT = 72, RIGHT = 16, TOP = 12, BOTTOM = 40, INSET = 12, ZERO_ROOM = 26 };
enum { TICK_PIXELS = 44, MOST_DOTS = 60, COLOURS = 7 };

typedef struct frame {
    FILE *out;
    const rc_chart *chart;
    double low, high; /* low > high if every height is that of 0 */
    bool has_zero, flat;
} frame;

static void include_height(frame *self, double y) {
    self->has_zero |= !isfinite(y);
    if (isfinite(y)) {
        self->low = fmin(self->low, y);
        self->high = fmax(self->high, y);
    }
}

static frame frame_of(FILE *out, const rc_chart *chart) {
    frame self = {out, chart, INFINITY, -INFINITY, false, false};
    for (const rc_chart_line *line = chart->lines; line < chart->lines + chart->line_count; line++)
        for (size_t i = 0; i < line->size; i++) {
            include_height(&self, line->items[i].lowest);
            include_height(&self, line->items[i].highest);
            include_height(&self, line->items[i].y);
        }
    self.flat = self.low == self.high;
    double margin = self.low <= self.high ? fmax(0.06 * (self.high - self.low), 0.05) : 0;
    self.low -= margin;
    self.high += margin;
    return self;
}

static double x_of(const frame *self, size_t x) {
    size_t first = self->chart->from_zero ? 0 : 1, last = self->chart->last;
    double share = last > first ? (double)(x - first) / (double)(last - first) : 0.5;
    return LEFT + INSET + share * (self->chart->width - LEFT - RIGHT - 2 * INSET);
}

static double y_of(const frame *self, double y) {
    double floor = self->chart->height - BOTTOM, base = floor - (self->has_zero ? ZERO_ROOM : 0);
    return isfinite(y) ? base - (base - TOP) * (y - self->low) / (self->high - self->low) : floor - 6;
}

/* The least of 1, 2, 5, 10, 20 ... times a power of ten that is not below `least`. */
static double round_step(double least) {
    double power = pow(10, floor(log10(least))), rest = least / power;
    return power * (rest <= 1 ? 1 : rest <= 2 ? 2 : rest <= 5 ? 5 : 10);
}

static void write_value(const frame *self, double mantissa, double exponent) {
    if (self->chart->seconds) {
        double seconds = mantissa * pow(10, exponent);
        const char *unit = seconds >= 0.9995 ? "s" : seconds >= 0.0009995 ? "ms" : "µs";
        fprintf(self->out, "%g %s", seconds * (*unit == 's' ? 1 : *unit == 'm' ? 1e3 : 1e6), unit);
    } else if (exponent >= -3 && exponent <= 4) {
        fprintf(self->out, "%g", mantissa * pow(10, exponent));
    } else {
        if (mantissa != 1)
            fprintf(self->out, "%g×", mantissa);
        fprintf(self->out, "10<tspan dy='-5' font-size='9'>%.0f</tspan>", exponent);
    }
}

static void open_tick(const frame *self, double y) {
    fprintf(self->out, "<path class='rule' d='M%d %.1fH%d'/><text x='%d' y='%.1f' text-anchor='end'>", LEFT,
            y, self->chart->width - RIGHT, LEFT - 6, y + 4);
}

static void write_tick(const frame *self, double mantissa, double exponent) {
    double y = log10(mantissa) + exponent;
    if (y < self->low || y > self->high || (self->chart->shares && y > 1e-9))
        return;
    open_tick(self, y_of(self, y));
    bool carries = mantissa > 9.9999;
    write_value(self, carries ? mantissa / 10 : mantissa, exponent + carries);
    fputs("</text>\n", self->out);
}

/* Powers of ten over a wide range, 1, 2 and 5 over a few of them, and even steps within one. */
static void write_heights(const frame *self) {
    double span = self->high - self->low, base = floor(self->low);
    int most = (self->chart->height - TOP - BOTTOM) / TICK_PIXELS + 2;
    if (self->flat) {
        double y = (self->low + self->high) / 2;
        write_tick(self, round(1000 * pow(10, y - floor(y))) / 1000, floor(y));
    } else if (span >= 2) {
        double step = round_step(fmax(span / most, 1));
        for (int i = 0; i <= most; i++)
            write_tick(self, 1, (ceil(self->low / step) + i) * step);
    } else if (span >= 0.75) {
        for (int i = 0; i < 9; i++)
            write_tick(self, (double[]){1, 2, 5}[i % 3], base + floor(i / 3.0));
    } else {
        double from = pow(10, self->low - base),
               step = round_step((pow(10, self->high - base) - from) / most);
        for (int i = 0; i <= most; i++)
            write_tick(self, (ceil(from / step) + i) * step, base);
    }
}

static void write_axes(const frame *self) {
    const rc_chart *chart = self->chart;
    if (self->low < self->high)
        write_heights(self);
    if (self->has_zero) {
        open_tick(self, y_of(self, -INFINITY));
        fputs("0</text>\n", self->out);
    }
    int room = chart->width - LEFT - RIGHT, floor = chart->height - BOTTOM;
    size_t step = (size_t)round_step(fmax((double)chart->last * TICK_PIXELS / room, 1));
    for (size_t x = chart->from_zero ? 0 : step; x <= chart->last; x += step)
        fprintf(self->out, "<text x='%.1f' y='%d' text-anchor='middle'>%zu</text>\n", x_of(self, x),
                floor + 16, x);
    fprintf(self->out,
            "<path class='axis' d='M%d %dh%d'/><text x='%d' y='%d' text-anchor='middle'>%s</text>\n", LEFT,
            floor, room, LEFT + room / 2, floor + 34, chart->across);
}

/* Dashes tell apart series of one colour, and let a line show that lies under the next. */
static void open_series(FILE *out, size_t series) {
    static const char *const dashes[] = {"none", "7 4", "2 4", "10 3 2 3"};
    fprintf(out, "<g class='series c%zu' stroke-dasharray='%s'>", series % COLOURS,
            dashes[series % RC_COUNT_OF(dashes)]);
}

/* Later series have smaller dots, which leave a ring of those below. */
static void write_line(const frame *self, size_t series) {
    double radius = 4.5 - 2.5 * (double)series / (double)RC_MAX(self->chart->line_count - 1, 1);
    const rc_chart_line *line = &self->chart->lines[series];
    open_series(self->out, series);
    fputs("<polyline points='", self->out);
    for (size_t i = 0; i < line->size; i++)
        fprintf(self->out, "%.1f,%.1f ", x_of(self, line->items[i].x), y_of(self, line->items[i].y));
    fputs("'/>", self->out);
    for (size_t i = 0; i < line->size; i++) {
        rc_chart_point point = line->items[i];
        double x = x_of(self, point.x);
        if (point.lowest < point.highest)
            fprintf(self->out, "<path class='range' d='M%.1f %.1fV%.1f'/>", x, y_of(self, point.lowest),
                    y_of(self, point.highest));
        if (self->chart->last <= MOST_DOTS || line->size == 1)
            fprintf(self->out, "<circle cx='%.1f' cy='%.1f' r='%.1f'/>", x, y_of(self, point.y), radius);
    }
    fputs("</g>\n", self->out);
}

void rc_chart_write(FILE *out, const rc_chart *chart) {
    frame self = frame_of(out, chart);
    fprintf(out, "<svg class='chart' viewBox='0 0 %d %d' role='img' aria-label='%s'>\n", chart->width,
            chart->height, chart->description);
    write_axes(&self);
    for (size_t i = 0; i < chart->line_count; i++)
        write_line(&self, i);
    fputs("</svg>\n", out);
}

void rc_chart_write_key(FILE *out, size_t series) {
    fputs("<svg class='key' viewBox='0 0 30 10' aria-hidden='true'>", out);
    open_series(out, series);
    fputs("<polyline points='1,5 29,5'/></g></svg>", out);
}
