#include "cli/experiment/report/merge.h"

#include "cli/experiment/disk.h"
#include "cli/experiment/report/csv.h"
#include "cli/experiment/report/page.h"

static rc_replacement *open_output(const rc_experiment *experiment, const char *name) {
    return rc_replacement_open(experiment->pool,
                               rc_format(experiment->pool, "%s/%s", experiment->output, name));
}

static rc_run_rows rows_of(const rc_experiment *experiment, rc_results *results, rc_pool *pool, size_t run,
                           bool *stored) {
    rc_run_rows rows;
    *stored = *stored && rc_results_read(results, pool, run, &rows);
    if (*stored)
        return rows;
    rows = (rc_run_rows){0};
    rc_row_source source = {experiment, run, rc_results_digest(results, run)};
    rc_row_write_failures(pool, &rows.text, &source, 0,
                          (rc_row_failure){RC_MISSING_WORD, "this run has not been done", false});
    (void)rc_run_rows_parse(pool, experiment, &rows);
    return rows;
}

/* The table's columns are known only after a first pass. A run that arrives between the passes stays out of
 * both, so that the three files agree. */
const rc_summary *rc_merge_results(const rc_experiment *experiment, rc_results *results) {
    size_t runs = rc_run_count_of(experiment);
    bool *stored = rc_new(experiment->pool, bool, runs);
    rc_summary *summary = rc_summary_new(experiment);
    json_t *columns = rc_csv_columns(experiment);
    rc_replacement *lines = open_output(experiment, "results.jsonl");
    for (size_t run = 0; run < runs; run++) {
        rc_pool *pool = rc_pool_new(experiment->pool);
        stored[run] = true;
        rc_run_rows rows = rows_of(experiment, results, pool, run, &stored[run]);
        fwrite(rows.text.items, 1, rows.text.size, lines->file);
        rc_summary_add(summary, run, &rows);
        for (size_t i = 0; i < rows.trees.size; i++)
            rc_csv_widen(pool, columns, rows.trees.items[i]);
        rc_pool_free(pool);
    }
    rc_replacement_commit(lines);

    rc_replacement *table = open_output(experiment, "results.csv");
    rc_csv_write_header(table->file, columns);
    for (size_t run = 0; run < runs; run++) {
        rc_pool *pool = rc_pool_new(experiment->pool);
        rc_run_rows rows = rows_of(experiment, results, pool, run, &stored[run]);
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
