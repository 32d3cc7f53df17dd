/* A line on standard error for each step of the solver, in a build with RECOUNT_TRACE. Any other build
 * prints nothing, but still compiles the calls. */
#ifndef RC_BASE_TRACE_H
#define RC_BASE_TRACE_H

#include <stdbool.h>
#include <stdio.h>

#ifdef RECOUNT_TRACE
enum { RC_TRACING = true };
#else
enum { RC_TRACING = false };
#endif

#define RC_TRACE(format, ...) \
    (RC_TRACING ? (void)fprintf(stderr, "c trace %s: " format "\n", __func__, __VA_ARGS__) : (void)0)

#endif
