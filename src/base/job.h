/* A function that runs beside the caller, and whose failure comes back to it. */
#ifndef RC_BASE_JOB_H
#define RC_BASE_JOB_H

#include "base/error.h"

#include <pthread.h>

typedef struct rc_job {
    void (*body)(void *context);
    void *context;
    pthread_t thread;
    bool running;
    rc_error error;
} rc_job;

/* Where no thread can be had, the body runs at once. The caller must not unwind until it has joined. */
void rc_job_start(rc_job *job, void (*body)(void *context), void *context);

/* Waits for the job if it runs, and returns how it ended. */
recount_status rc_job_join(rc_job *job);

/* Runs `body` on each of `count` contexts that lie `stride` bytes apart, the first on this thread. Once all
 * have ended, it passes on the first failure. `jobs` has room for `count`. */
void rc_jobs_run(rc_job *jobs, size_t count, void (*body)(void *context), void *contexts, size_t stride);

#endif
