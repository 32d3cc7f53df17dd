/* Stops a query at a chosen point. A query with a time-out looks at the clock wherever it could stop, so the
 * linker routes the clock through here. */
#ifndef TESTS_TESTER_CLOCK_H
#define TESTS_TESTER_CLOCK_H

#include <recount/recount.h>
#include <stdio.h>

typedef struct stop {
    unsigned look; /* the query is stopped at this look at the clock, or never if 0 */
    bool cancels;  /* by a cancel, else by its time-out */
} stop;

/* For the time that the query runs. */
void clock_rig(recount_query *query, stop when);
void clock_release(void);

/* As a comment line of the protocol; nothing if the query is not stopped. */
void stop_print(FILE *stream, stop when);

#endif
