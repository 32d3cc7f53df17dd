/* measure REPORT SECONDS BYTES CPU-SECONDS COMMAND...
 *
 * Runs a command under a limit on wall time and, unless they are 0, on address space and on the CPU time of
 * each process. Writes "exit-status wall-seconds cpu-seconds peak-KiB" to REPORT. Linux counts the memory of
 * the parent into a child's peak, so the parent has to be as small as this. */
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "probe.h"

static pid_t child;

static void stop_child(int number) {
    (void)number;
    kill(child, SIGKILL);
}

static void stop_child_after(double seconds) {
    struct sigaction action = {.sa_handler = stop_child, .sa_flags = SA_RESTART};
    sigaction(SIGALRM, &action, NULL);
    long microseconds = (long)(seconds * 1e6);
    struct itimerval timer = {.it_value = {microseconds / 1000000, microseconds % 1000000}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

static double seconds_of(struct timeval time) { return (double)time.tv_sec + (double)time.tv_usec / 1e6; }

int main(int argc, char **argv) {
    if (argc < 6)
        return 2;
    rlim_t bytes = strtoull(argv[3], NULL, 10), seconds = strtoull(argv[4], NULL, 10);
    if ((bytes > 0 && setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes}) != 0) ||
        (seconds > 0 && setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds}) != 0))
        give_up("setrlimit");

    double start = now();
    if ((errno = posix_spawnp(&child, argv[5], NULL, NULL, argv + 5, environ)) != 0)
        give_up(argv[5]);
    stop_child_after(strtod(argv[2], NULL));
    int status;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) < 0)
        give_up("wait4");
    double wall = now() - start;
    signal(SIGALRM, SIG_IGN);

    FILE *report = fopen(argv[1], "w");
    if (!report)
        give_up(argv[1]);
    fprintf(report, "%d %.9f %.6f %ld\n", WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), wall,
            seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime), usage.ru_maxrss);
    return fclose(report) != 0;
}
