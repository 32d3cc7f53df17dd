#include "tester/campaign.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { HANG_SECONDS = 120, SHRINKING_SECONDS = 120, MOST_KINDS = 6, MOST_FAILURES = 500 };

/* What the process that plays shares with the one that watches it. */
typedef struct report {
    uint64_t seed;
    referee verdict;
} report;

static const tester *current;
static report *shared;
static void *tally;
static const char *first_failure; /* which check failed; NULL for a crash */
static time_t shrinking_ends;

static void *map(size_t size, int visibility) {
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, visibility | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) {
        perror("mmap");
        exit(1);
    }
    return memory;
}

static bool passes(const void *script) {
    shared->verdict = (referee){.complaint = "it crashed, leaked or hung"};
    alarm(HANG_SECONDS);
    referee verdict = current->play(script, tally);
    if (verdict.failed)
        shared->verdict = verdict;
    return !verdict.failed;
}

static bool succeeded(pid_t child) {
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

/* In a process of its own, and in the same way as at first. */
static bool fails_apart(const void *script) {
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        close(STDERR_FILENO);
        tally = map(current->tally_size, MAP_PRIVATE);
        exit(passes(script) ? 0 : 1);
    }
    return !succeeded(child) && shared->verdict.failed == first_failure;
}

static bool fails_in_time(const void *script) { return time(NULL) < shrinking_ends && fails_apart(script); }

static bool all_pass(void *script, uint64_t first, uint64_t end) {
    shared->verdict.failed = NULL;
    fflush(NULL);
    pid_t child = fork();
    if (child != 0)
        return succeeded(child);
    for (uint64_t seed = first; seed < end; seed++) {
        shared->seed = seed;
        current->generate(script, seed);
        if (!passes(script))
            exit(1);
    }
    exit(0);
}

static void explain(void *script) {
    first_failure = shared->verdict.failed;
    shrinking_ends = time(NULL) + SHRINKING_SECONDS;
    shrinker state = {script, map(current->script_size, MAP_PRIVATE), current->script_size, fails_in_time,
                      true};
    current->generate(state.best, shared->seed);
    current->generate(state.trial, shared->seed);
    while (state.shrunk) {
        state.shrunk = false;
        current->shrink(&state);
    }
    bool again = fails_apart(script);
    current->print(stdout, script);
    printf("# %s\n\n", again ? shared->verdict.complaint : "alone, the script passes");
}

const void *campaign_run(const tester *kind, uint64_t first, uint64_t count, bool *passed) {
    current = kind;
    shared = map(sizeof *shared, MAP_SHARED);
    tally = map(kind->tally_size, MAP_SHARED);
    void *script = map(kind->script_size, MAP_PRIVATE);
    const char *seen[MOST_KINDS];
    size_t kinds = 0;
    uint64_t failures = 0;
    uint64_t next = first;
    while (!all_pass(script, next, first + count)) {
        const char *failure = shared->verdict.failed;
        size_t place = 0;
        while (place < kinds && seen[place] != failure)
            place++;
        failures++;
        next = shared->seed + 1;
        printf("# seed %" PRIu64 ": %s\n", shared->seed, shared->verdict.complaint);
        if (place == kinds) {
            seen[kinds++] = failure;
            explain(script);
        }
        if (!failure || kinds == MOST_KINDS || failures == MOST_FAILURES)
            break;
    }
    printf("%" PRIu64 " scripts, %" PRIu64 " failed\n", count > 0 ? shared->seed + 1 - first : 0, failures);
    *passed = failures == 0;
    return tally;
}
