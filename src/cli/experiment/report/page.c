#include "cli/experiment/report/page.h"

#include "cli/experiment/report/chart.h"
#include "cli/experiment/report/html.h"
#include "proto/human.h"

#include <math.h>
#include <string.h>

/* A browser must still open the page of a large experiment. The CSV has it all. */
enum { MOST_PANELS = 120, MOST_TABLE_ROWS = 2000, MOST_CACTUS_POINTS = 1000, LONGEST_WHOLE_COUNT = 15 };

typedef struct page {
    FILE *out;
    rc_pool *pool;
    const rc_summary *summary;
    const rc_experiment *experiment;
} page;

static void note_cut(const page *self, size_t shown, size_t all, const char *what) {
    if (shown < all)
        fprintf(self->out, "<p>These are the first %zu of %zu %s; results.csv has all.</p>\n", shown, all,
                what);
}

static void write_introduction(const page *self) {
    const rc_experiment *experiment = self->experiment;
    const rc_summary *summary = self->summary;
    size_t runs = rc_run_count_of(experiment), steps = experiment->steps.size;
    fprintf(self->out, "<p>Files: %zu · grid points: %zu · runs: %zu · steps in each: %zu",
            experiment->files.size, experiment->points.size, runs, steps);
    for (void *at = json_object_iter(summary->versions); at;
         at = json_object_iter_next(summary->versions, at))
        rc_html_text(self->out, " · recount ", json_object_iter_key(at), "");
    fputs("</p>\n", self->out);
    if (summary->cubes > 1)
        fprintf(self->out,
                "<p>Each count is the sum of %u cubes, and so is its time; cubes.jsonl has the parts.</p>\n",
                summary->cubes);
    if (summary->states[RC_ROW_MISSING] > 0)
        fprintf(self->out, "<p class='bad'>Unfinished: %zu of %zu runs still to do.</p>\n",
                summary->states[RC_ROW_MISSING] / steps, runs);
    if (json_object_size(summary->versions) > 1)
        fputs("<p class='bad'>The runs come from several versions; --force does them all again.</p>\n",
              self->out);
    if (summary->contradictions > 0)
        fputs("<p class='bad'>Exact counts contradict each other; see the problems below.</p>\n", self->out);
}

static void write_group_name(const page *self, size_t group) {
    rc_chart_write_key(self->out, group);
    rc_html_text(self->out, "", self->experiment->groups.items[group], "");
}

static void write_group(const page *self, size_t index, rc_accuracy accuracy) {
    const rc_group_summary *group = &self->summary->groups[index];
    fputs("<tr><td class='name'>", self->out);
    write_group_name(self, index);
    fprintf(self->out, "<td>%zu of %zu", group->times.size, group->runs);
    if (group->times.size > 0)
        fprintf(self->out, "<td>%s<td>%s", rc_human_duration(self->pool, rc_reals_median(&group->times)),
                rc_human_duration(self->pool, rc_last(group->times)));
    else
        fputs("<td>–<td>–", self->out);
    for (size_t state = 0; state < RC_ROW_MISSING; state++)
        fprintf(self->out, "<td%s>%zu",
                state != RC_ROW_ANSWERED && group->states[state] > 0 ? " class='bad'" : "",
                group->states[state]);
    fprintf(self->out, "<td>%zu", group->exact);
    if (accuracy.compared > 0)
        fprintf(self->out, "<td>%zu of %zu<td>%.3g\n", accuracy.within, accuracy.compared,
                accuracy.largest_error);
    else
        fputs("<td>–<td>–\n", self->out);
}

static void write_summary(const page *self) {
    fputs("<h2>Summary</h2>\n<p>Seeds are taken together. A run is solved if every step was answered, and "
          "its time "
          "includes loading. Estimates are compared with exact counts from other runs; the error is "
          "max(count/exact, exact/count) − 1.</p>\n<div class='wide'><table id='summary'>\n"
          "<tr><th class='left'>options<th>runs solved<th>median time<th>longest time<th>steps answered"
          "<th>stopped<th>failed<th>exact counts<th>estimates within epsilon<th>largest error\n",
          self->out);
    const rc_accuracy *accuracy = rc_summary_accuracy(self->summary);
    for (size_t i = 0; i < self->experiment->groups.size; i++)
        write_group(self, i, accuracy[i]);
    fputs("</table></div>\n", self->out);
}

static void write_legend(const page *self) {
    fputs("<p class='legend'>", self->out);
    for (size_t i = 0; i < self->experiment->groups.size; i++) {
        fputs("<span>", self->out);
        write_group_name(self, i);
        fputs("</span> ", self->out);
    }
    fputs("</p>\n", self->out);
}

static void write_cactus(const page *self) {
    size_t groups = self->experiment->groups.size;
    rc_chart chart = {760,
                      340,
                      "runs solved",
                      "Cactus plot",
                      1,
                      true,
                      rc_new(self->pool, rc_chart_line, groups),
                      .line_count = groups};
    for (size_t i = 0; i < groups; i++) {
        const rc_reals *times = &self->summary->groups[i].times;
        chart.last = RC_MAX(chart.last, self->summary->groups[i].runs);
        size_t stride = times->size / MOST_CACTUS_POINTS + 1;
        for (size_t j = (times->size + stride - 1) % stride; j < times->size; j += stride) {
            double y = log10(fmax(times->items[j], 1e-6));
            rc_push(self->pool, chart.lines[i], (rc_chart_point){j + 1, y, y, y});
        }
    }
    fputs("<h2>Cactus plot</h2>\n<p>How many runs are solved within a given time each. Lower and further "
          "right is "
          "better.</p>\n",
          self->out);
    write_legend(self);
    fputs("<figure id='cactus'>", self->out);
    rc_chart_write(self->out, &chart);
    fputs("</figure>\n", self->out);
}

/* For each group, sorted, what its runs of one file have: the logarithm at a step, or without one the time.
 */
static rc_reals *by_group(const page *self, rc_pool *pool, size_t file, const size_t *step) {
    const rc_experiment *experiment = self->experiment;
    rc_reals *groups = rc_new(pool, rc_reals, experiment->groups.size);
    for (size_t point = 0; point < experiment->points.size; point++) {
        size_t run = file * experiment->points.size + point;
        double number = step ? self->summary->figures[run * experiment->steps.size + *step].log10
                             : self->summary->times[run];
        if (!isnan(number))
            rc_push(pool, groups[experiment->points.items[point].group], number);
    }
    for (size_t i = 0; i < experiment->groups.size; i++)
        rc_reals_sort(&groups[i]);
    return groups;
}

static const rc_best_count *last_count(const page *self, size_t file, size_t *step) {
    size_t steps = self->experiment->steps.size;
    for (*step = steps; *step > 0; --*step)
        if (self->summary->best[file * steps + *step - 1].count)
            return &self->summary->best[file * steps + *step - 1];
    return NULL;
}

static void write_panel(const page *self, size_t file) {
    const rc_experiment *experiment = self->experiment;
    rc_pool *pool = rc_pool_new(self->pool);
    size_t groups = experiment->groups.size, steps = experiment->steps.size;
    rc_chart chart = {340,
                      200,
                      "step",
                      "Count over the steps",
                      steps,
                      false,
                      rc_new(pool, rc_chart_line, groups),
                      .line_count = groups};
    for (size_t step = 0; step < steps; step++) {
        const rc_reals *counts = by_group(self, pool, file, &step);
        for (size_t i = 0; i < groups; i++)
            if (counts[i].size > 0)
                rc_push(pool, chart.lines[i],
                        (rc_chart_point){step + 1, rc_reals_median(&counts[i]), counts[i].items[0],
                                         rc_last(counts[i])});
    }
    rc_html_text(self->out, "<figure><figcaption>", experiment->files.items[file], "</figcaption>");
    rc_chart_write(self->out, &chart);
    fputs("</figure>\n", self->out);
    rc_pool_free(pool);
}

static void write_panels(const page *self) {
    size_t counted = 0;
    for (size_t file = 0, step; file < self->experiment->files.size; file++) {
        if (!last_count(self, file, &step))
            continue;
        if (counted == 0) {
            fputs("<h2>Count over the steps</h2>\n<p>The median over the seeds, with a bar from the lowest "
                  "to the "
                  "highest.</p>\n",
                  self->out);
            write_legend(self);
            fputs("<div class='panels' id='counts'>\n", self->out);
        }
        if (counted++ < MOST_PANELS)
            write_panel(self, file);
    }
    if (counted > 0)
        fputs("</div>\n", self->out);
    note_cut(self, MOST_PANELS, counted, "files with a count");
}

static void write_count(const page *self, rc_pool *pool, const rc_best_count *best) {
    bool whole = best->exact && strlen(best->count) <= LONGEST_WHOLE_COUNT;
    char *text = whole
                     ? rc_human_grouped(pool, best->count)
                     : rc_human_rounded(pool, best->count, best->exact ? 4 : 2, RC_ROUND_NEAREST, RC_UNICODE);
    char *power = strchr(text, '^');
    if (power)
        *power++ = '\0';
    rc_html_text(self->out, best->exact ? "<td>" : "<td>≈ ", text, "");
    if (power)
        rc_html_text(self->out, "<sup>", power, "</sup>");
}

static void write_file(const page *self, size_t file) {
    const rc_experiment *experiment = self->experiment;
    rc_pool *pool = rc_pool_new(self->pool);
    rc_html_text(self->out, "<tr><td class='name'>", experiment->files.items[file], "");
    size_t step;
    const rc_best_count *best = last_count(self, file, &step);
    if (best) {
        write_count(self, pool, best);
        fprintf(self->out, "<td>%zu", step);
    } else {
        fputs("<td>–<td>–", self->out);
    }
    const rc_reals *times = by_group(self, pool, file, NULL);
    for (size_t i = 0; i < experiment->groups.size; i++) {
        size_t runs = self->summary->groups[i].runs / experiment->files.size;
        fprintf(self->out, "<td>%s",
                times[i].size > 0 ? rc_human_duration(pool, rc_reals_median(&times[i])) : "–");
        if (times[i].size > 0 && times[i].size < runs)
            fprintf(self->out, " <span class='bad'>(%zu of %zu)</span>", times[i].size, runs);
    }
    fputc('\n', self->out);
    rc_pool_free(pool);
}

static void write_files(const page *self) {
    const rc_experiment *experiment = self->experiment;
    fputs("<h2>Files</h2>\n<p>The last count of each, and the median time of its solved runs.</p>\n"
          "<div class='wide'><table id='files'>\n<tr><th class='left'>file<th>count<th>at step",
          self->out);
    for (size_t i = 0; i < experiment->groups.size; i++)
        rc_html_text(self->out, "<th>", experiment->groups.items[i], "");
    fputc('\n', self->out);
    for (size_t file = 0; file < RC_MIN(experiment->files.size, MOST_TABLE_ROWS); file++)
        write_file(self, file);
    fputs("</table></div>\n", self->out);
    note_cut(self, MOST_TABLE_ROWS, experiment->files.size, "files");
}

static void write_problem(const page *self, rc_run_problem problem) {
    const rc_experiment *experiment = self->experiment;
    const rc_grid_point *point = rc_point_of_run(experiment, problem.run);
    rc_html_text(self->out, "<tr><td class='name'>",
                 experiment->files.items[rc_file_of_run(experiment, problem.run)], "");
    rc_html_text(self->out, "<td class='name'>", experiment->groups.items[point->group], "");
    for (size_t i = 0; i < point->options.size; i++)
        if (strcmp(point->options.items[i].key, "seed") == 0)
            rc_html_text(self->out, " seed=", point->options.items[i].value, "");
    fprintf(self->out, "<td>%zu", problem.step + 1);
    rc_html_text(self->out, "<td class='left bad'>", problem.word, "");
    rc_html_text(self->out, "<td class='name'>", problem.message, "</td>\n");
}

static void write_problems(const page *self) {
    size_t count = self->summary->problems.size;
    if (count == 0)
        return;
    fputs("<h2>Problems</h2>\n<p>The first step of each run that was stopped or failed.</p>\n"
          "<div class='wide'><table id='problems'>\n<tr><th class='left'>file<th class='left'>options<th>step"
          "<th class='left'>cause<th class='left'>message\n",
          self->out);
    for (size_t i = 0; i < RC_MIN(count, MOST_TABLE_ROWS); i++)
        write_problem(self, self->summary->problems.items[i]);
    fputs("</table></div>\n", self->out);
    note_cut(self, MOST_TABLE_ROWS, count, "problems");
}

static void write_script(const page *self) {
    const rc_experiment *experiment = self->experiment;
    fputs("<h2>Script</h2>\n<p>With the number of each step.</p>\n<pre id='script'>", self->out);
    for (size_t i = 0, step = 0; i < RC_MIN(experiment->script.size, MOST_TABLE_ROWS); i++) {
        rc_script_line line = experiment->script.items[i];
        const char *margin = line.has_row ? rc_format(self->pool, "%4zu  ", ++step) : "      ";
        rc_html_text(self->out, margin, line.text, "\n");
    }
    fputs(experiment->script.size > MOST_TABLE_ROWS ? "      …</pre>\n" : "</pre>\n", self->out);
}

void rc_page_write(FILE *out, rc_summary *summary) {
    const rc_experiment *experiment = summary->experiment;
    page self = {out, rc_pool_new(experiment->pool), summary, experiment};
    for (size_t i = 0; i < experiment->groups.size; i++)
        rc_reals_sort(&summary->groups[i].times);
    rc_html_open(out, experiment->name);
    write_introduction(&self);
    write_summary(&self);
    write_cactus(&self);
    write_panels(&self);
    write_files(&self);
    write_problems(&self);
    write_script(&self);
    rc_html_close(out);
    rc_pool_free(self.pool);
}
