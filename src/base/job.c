#include "base/job.h"

static void *run(void *argument) {
    rc_job *job = argument;
    rc_protect(job->body, job->context, &job->error);
    return NULL;
}

void rc_job_start(rc_job *job, void (*body)(void *context), void *context) {
    job->body = body;
    job->context = context;
    job->running = pthread_create(&job->thread, NULL, run, job) == 0;
    if (!job->running)
        run(job);
}

recount_status rc_job_join(rc_job *job) {
    if (job->running)
        pthread_join(job->thread, NULL);
    job->running = false;
    return job->error.status;
}

void rc_jobs_run(rc_job *jobs, size_t count, void (*body)(void *context), void *contexts, size_t stride) {
    for (size_t i = 1; i < count; i++)
        rc_job_start(&jobs[i], body, (char *)contexts + i * stride);
    rc_protect(body, contexts, &jobs[0].error);
    for (size_t i = 1; i < count; i++)
        rc_job_join(&jobs[i]);
    for (size_t i = 0; i < count; i++)
        if (jobs[i].error.status != RECOUNT_OK)
            rc_fail_again(&jobs[i].error);
}
