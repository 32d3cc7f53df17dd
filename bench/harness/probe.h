/* Shared by the two small programs that hold the stopwatch. */
#ifndef BENCH_PROBE_H
#define BENCH_PROBE_H

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static inline _Noreturn void give_up(const char *what) {
    perror(what);
    exit(EXIT_FAILURE);
}

#endif
