/* Rows as a table. A field of `options` or `stats` is a column such as `options.seed`. */
#ifndef RC_CLI_EXPERIMENT_REPORT_CSV_H
#define RC_CLI_EXPERIMENT_REPORT_CSV_H

#include "cli/experiment/plan/experiment.h"
#include "cli/experiment/trees.h"

/* An object whose keys are the columns that every table has, in their order. */
json_t *rc_csv_columns(const rc_experiment *experiment);

/* Adds those that the row needs. */
void rc_csv_widen(rc_pool *scratch, json_t *columns, json_t *row);

void rc_csv_write_header(FILE *out, json_t *columns);
void rc_csv_write_row(FILE *out, json_t *columns, const json_t *row);

#endif
