#include "cli/experiment/report/merge.h"

#include "base/error.h"
#include "cli/experiment/disk.h"
#include "cli/experiment/report/csv.h"
#include "cli/experiment/report/page.h"
#include "cli/experiment/report/sum.h"

static rc_replacement *open_output(const rc_experiment *experiment, const char *name) {
    return rc_replacement_open(experiment->pool,
                               rc_format(experiment->pool, "%s/%s", experiment->output, name));
}

typedef struct merger {
    const rc_experiment *experiment;
    rc_results *results;
    rc_summary *summary;
    bool *absent; /* by run */
} merger;

static rc_run_rows rows_of_run(const merger *self, rc_pool *pool, size_t run) {
    rc_run_rows rows;
    self->absent[run] = self->absent[run] || !rc_results_read(self->results, pool, run, &rows);
    if (!self->absent[run]) {
        rc_summary_note_versions(self->summary, &rows);
        return rows;
    }
    rows = (rc_run_rows){0};
    rc_row_source source = {self->experiment, run, .digest = rc_results_digest(self->results, run)};
    rc_row_write_failures(pool, &rows.text, &source, 0,
                          (rc_row_failure){RC_MISSING_WORD, "this run has not been done", false});
    (void)rc_run_rows_parse(pool, self->experiment, &rows);
    return rows;
}

/* Of one file at one grid point. The rows of its cubes go to `parts`, unless that is NULL. */
static rc_run_rows rows_of(const merger *self, rc_pool *pool, size_t whole, rc_replacement *parts) {
    size_t count = self->experiment->cubes;
    if (count == 1)
        return rows_of_run(self, pool, whole);
    rc_run_rows *cubes = rc_new(pool, rc_run_rows, count), sums = {0};
    for (size_t i = 0; i < count; i++) {
        cubes[i] = rows_of_run(self, pool, whole * count + i);
        if (parts)
            fwrite(cubes[i].text.items, 1, cubes[i].text.size, parts->file);
    }
    for (size_t step = 0; step < self->experiment->steps.size; step++)
        rc_sum_write(pool, &sums.text, cubes, count, step);
    if (!rc_run_rows_parse(pool, self->experiment, &sums))
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    return sums;
}

/* The report sees a split count as one run. */
static const rc_experiment *unsplit(const rc_experiment *experiment) {
    rc_experiment *copy = rc_new(experiment->pool, rc_experiment, 1);
    *copy = *experiment;
    copy->cubes = 1;
    return copy;
}

/* The table's columns are known only after a first pass. A run that arrives between the passes stays out of
 * both, so that the files agree. */
const rc_summary *rc_merge_results(const rc_experiment *experiment, rc_results *results) {
    rc_summary *summary = rc_summary_new(unsplit(experiment));
    summary->cubes = experiment->cubes;
    merger self = {experiment, results, summary, rc_new(experiment->pool, bool, rc_run_count_of(experiment))};
    size_t wholes = rc_run_count_of(summary->experiment);
    json_t *columns = rc_csv_columns(experiment);
    rc_replacement *lines = open_output(experiment, "results.jsonl");
    rc_replacement *parts = experiment->cubes > 1 ? open_output(experiment, "cubes.jsonl") : NULL;
    for (size_t whole = 0; whole < wholes; whole++) {
        rc_pool *pool = rc_pool_new(experiment->pool);
        rc_run_rows rows = rows_of(&self, pool, whole, parts);
        fwrite(rows.text.items, 1, rows.text.size, lines->file);
        rc_summary_add(summary, whole, &rows);
        for (size_t i = 0; i < rows.trees.size; i++)
            rc_csv_widen(pool, columns, rows.trees.items[i]);
        rc_pool_free(pool);
    }
    rc_replacement_commit(lines);
    if (parts)
        rc_replacement_commit(parts);

    rc_replacement *table = open_output(experiment, "results.csv");
    rc_csv_write_header(table->file, columns);
    for (size_t whole = 0; whole < wholes; whole++) {
        rc_pool *pool = rc_pool_new(experiment->pool);
        rc_run_rows rows = rows_of(&self, pool, whole, NULL);
        for (size_t i = 0; i < rows.trees.size; i++)
            rc_csv_write_row(table->file, columns, rows.trees.items[i]);
        rc_pool_free(pool);
    }
    rc_replacement_commit(table);

    rc_replacement *page = open_output(experiment, "report.html");
    rc_page_write(page->file, summary);
    rc_replacement_commit(page);
    return summary;
}
