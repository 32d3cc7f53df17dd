/* report.html. */
#ifndef RC_CLI_EXPERIMENT_REPORT_PAGE_H
#define RC_CLI_EXPERIMENT_REPORT_PAGE_H

#include "cli/experiment/report/summary.h"

/* Sorts the groups' times. */
void rc_page_write(FILE *out, rc_summary *summary);

#endif
