#include "cli/experiment/report/summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Between the logarithms of two exact weighted counts, which are rounded. */
static const double rounding_slack = 1e-9;

rc_summary *rc_summary_new(const rc_experiment *experiment) {
    rc_pool *pool = experiment->pool;
    size_t runs = rc_run_count_of(experiment), steps = experiment->steps.size;
    rc_summary *summary = rc_new(pool, rc_summary, 1);
    summary->experiment = experiment;
    summary->groups = rc_new(pool, rc_group_summary, experiment->groups.size);
    summary->times = rc_new(pool, double, runs);
    summary->figures = rc_new(pool, rc_row_figures, runs * steps);
    summary->best = rc_new(pool, rc_best_count, experiment->files.size * steps);
    summary->versions = rc_tree_object(pool);
    return summary;
}

static const char *copy_of(const rc_summary *summary, const char *text) {
    return rc_format(summary->experiment->pool, "%s", text ? text : "");
}

static void add_problem(rc_summary *summary, size_t run, size_t step, const char *word, const char *message) {
    rc_run_problem problem = {run, step, copy_of(summary, word), copy_of(summary, message)};
    rc_push(summary->experiment->pool, summary->problems, problem);
}

static double distance(double a, double b) { return a == b ? 0 : fabs(a - b); }

static bool is_integer(const char *count) { return !strpbrk(count, ".eE"); }

static bool contradict(rc_best_count a, rc_best_count b) {
    if (!a.exact || !b.exact)
        return false;
    /* A negative count is rounded from its fraction, and so always alike. */
    bool by_text = (is_integer(a.count) && is_integer(b.count)) || a.count[0] == '-' || b.count[0] == '-';
    return by_text ? strcmp(a.count, b.count) != 0 : distance(a.log10, b.log10) > rounding_slack;
}

static rc_row_figures add_count(rc_summary *summary, size_t run, size_t step, const json_t *row) {
    const rc_experiment *experiment = summary->experiment;
    const json_t *logarithm = json_object_get(row, "log10");
    rc_best_count found = {rc_tree_text(row, "count"),
                           json_is_number(logarithm) ? json_number_value(logarithm) : -INFINITY,
                           json_is_true(json_object_get(row, "exact"))};
    if (found.count[0] == '-')
        found.log10 = NAN;
    rc_best_count *best = &summary->best[rc_file_of_run(experiment, run) * experiment->steps.size + step];
    if (!best->count || (found.exact && !best->exact)) {
        *best = found;
        best->count = copy_of(summary, found.count);
    } else if (contradict(*best, found)) {
        summary->contradictions++;
        add_problem(summary, run, step, "contradiction", "an earlier run has another exact count");
    }
    summary->groups[rc_point_of_run(experiment, run)->group].exact += found.exact;
    return (rc_row_figures){found.log10, found.exact ? NAN : rc_tree_number(row, "epsilon")};
}

void rc_summary_note_versions(rc_summary *summary, const rc_run_rows *rows) {
    for (size_t step = 0; step < rows->trees.size; step++)
        if (rc_tree_text(rows->trees.items[step], "version"))
            rc_tree_set(summary->versions, rc_tree_text(rows->trees.items[step], "version"), json_null());
}

void rc_summary_add(rc_summary *summary, size_t run, const rc_run_rows *rows) {
    const rc_experiment *experiment = summary->experiment;
    rc_group_summary *group = &summary->groups[rc_point_of_run(experiment, run)->group];
    double time = rc_tree_number(rows->trees.items[0], "load_time");
    for (size_t step = 0; step < rows->trees.size; step++) {
        const json_t *row = rows->trees.items[step];
        rc_row_state state = rc_row_state_of(row);
        summary->states[state]++;
        group->states[state]++;
        if ((state == RC_ROW_STOPPED || state == RC_ROW_FAILED) && !isnan(time))
            add_problem(summary, run, step, rc_tree_text(row, state == RC_ROW_STOPPED ? "reason" : "error"),
                        rc_tree_text(row, "message"));
        time += state == RC_ROW_ANSWERED ? rc_tree_number(row, "time") : NAN;
        bool counted = state == RC_ROW_ANSWERED && rc_tree_text(row, "count");
        summary->figures[run * rows->trees.size + step] =
            counted ? add_count(summary, run, step, row) : (rc_row_figures){NAN, NAN};
    }
    group->runs++;
    summary->times[run] = time;
    if (!isnan(time))
        rc_push(experiment->pool, group->times, time);
}

rc_accuracy *rc_summary_accuracy(const rc_summary *summary) {
    const rc_experiment *experiment = summary->experiment;
    size_t steps = experiment->steps.size;
    rc_accuracy *groups = rc_new(experiment->pool, rc_accuracy, experiment->groups.size);
    for (size_t i = 0; i < rc_run_count_of(experiment) * steps; i++) {
        rc_row_figures row = summary->figures[i];
        rc_best_count truth = summary->best[rc_file_of_run(experiment, i / steps) * steps + i % steps];
        if (isnan(row.epsilon) || !truth.exact)
            continue;
        double error = pow(10, distance(row.log10, truth.log10)) - 1;
        rc_accuracy *group = &groups[rc_point_of_run(experiment, i / steps)->group];
        group->compared++;
        group->within += error <= row.epsilon + rounding_slack;
        group->largest_error = fmax(group->largest_error, error);
    }
    return groups;
}

static int compare_reals(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void rc_reals_sort(rc_reals *reals) {
    if (reals->size > 0)
        qsort(reals->items, reals->size, sizeof *reals->items, compare_reals);
}
