/* From the stored runs to results.jsonl, results.csv and report.html. */
#ifndef RC_CLI_EXPERIMENT_REPORT_MERGE_H
#define RC_CLI_EXPERIMENT_REPORT_MERGE_H

#include "cli/experiment/report/summary.h"

/* A run that is not stored gets rows that say so. */
const rc_summary *rc_merge_results(const rc_experiment *experiment, rc_results *results);

#endif
