/* The model-based tester: test_model [FIRST [COUNT [METHOD]]] plays the scripts with these seeds. It shrinks
 * one that fails, crashes or hangs, and prints it as protocol lines. */
#include "model/play.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { DEFAULT_SCRIPTS = 300, HANG_SECONDS = 120, REPEAT_EVERY = 5, FEWEST_CLAIMS = 200 };

/* STAC has no proof; its paper reports up to 23 misses in 100 at a delta of 0.2. */
#define STAC_ALLOWANCE 1.5

/* What the process that plays shares with the one that watches it. */
typedef struct report {
    uint64_t seed;
    tally tally;
    const char *failure; /* which check failed; NULL for a crash */
    char complaint[sizeof((player *)NULL)->complaint];
} report;

static report *shared;
static const char *first_failure;
static script current;
static player game;
static char journal[64], saved[64];

static bool can_stop(const script *steps) {
    for (size_t i = 0; i < steps->size; i++)
        if (steps->steps[i].stop.look > 0)
            return true;
    return false;
}

static void play_once(const script *steps, tally *sum) {
    game = (player){.journal = journal, .saved = saved, .tally = sum};
    unlink(journal);
    alarm(HANG_SECONDS);
    play(&game, steps);
}

static bool passes(const script *steps, tally *sum) {
    snprintf(shared->complaint, sizeof shared->complaint, "it crashed, leaked or hung");
    shared->failure = NULL;
    play_once(steps, sum);
    if (!game.failed && steps->seed % REPEAT_EVERY == 0 && !can_stop(steps)) {
        uint64_t digest = game.digest;
        play_once(steps, &(tally){0});
        expect(&game, game.digest == digest, "a second run gives other replies");
    }
    if (game.failed)
        snprintf(shared->complaint, sizeof shared->complaint, "%s", game.complaint);
    shared->failure = game.failed;
    return !game.failed;
}

static bool succeeded(pid_t child) {
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

/* In a process of its own, and in the same way as at first. */
static bool fails_apart(const script *steps) {
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        close(STDERR_FILENO);
        exit(passes(steps, &(tally){0}) ? 0 : 1);
    }
    return !succeeded(child) && shared->failure == first_failure;
}

static bool all_pass(uint64_t first, uint64_t count, const char *method) {
    pid_t child = fork();
    if (child != 0)
        return succeeded(child);
    for (uint64_t seed = first; seed < first + count; seed++) {
        shared->seed = seed;
        script_generate(&current, seed, method);
        if (!passes(&current, &shared->tally))
            exit(1);
    }
    exit(0);
}

static void explain(const char *method) {
    printf("# seed %" PRIu64 ": %s\n", shared->seed, shared->complaint);
    first_failure = shared->failure;
    script_generate(&current, shared->seed, method);
    script_shrink(&current, fails_apart);
    bool again = fails_apart(&current);
    printf("# to be run in %s\n", SCRATCH_FOLDER);
    script_print(stdout, &current);
    printf("# %s\n", again ? shared->complaint : "alone, the script passes");
}

static bool rates_hold(const tally *sum) {
    static const char *const kinds[] = {"hash",     "approxmc",  "stac",
                                        "weighted", "marginals", "stopped bounds"};
    printf("%" PRIu64 " exact counts, %" PRIu64 " models, %" PRIu64 " cells, %" PRIu64
           " queries stopped, %" PRIu64 " declined\n",
           sum->exact, sum->models, sum->cells, sum->stopped, sum->refused);
    bool hold = true;
    for (int kind = 0; kind < CLAIM_KINDS; kind++) {
        claims made = sum->claims[kind];
        double allowed = made.allowed * (kind == BY_STAC ? STAC_ALLOWANCE : 1);
        bool too_many = made.made >= FEWEST_CLAIMS && (double)made.missed > allowed;
        printf("%-14s %7" PRIu64 " estimates, %5" PRIu64 " missed, %7.0f allowed%s\n", kinds[kind], made.made,
               made.missed, allowed, too_many ? ": TOO MANY" : "");
        hold = hold && !too_many;
    }
    return hold;
}

/* A long run that never took its cells through some kind of change has not tested their reuse. */
static bool reuse_is_covered(const tally *sum) {
    static const char *const kinds[] = {"nothing", "projected", "hidden",    "assumption", "pop",
                                        "vars",    "project",   "tolerance", "remove",     "load"};
    bool covered = sum->cells > 0;
    printf("hash estimates after:");
    for (int kind = 0; kind < CHANGE_KINDS; kind++) {
        printf(" %s %" PRIu64, kinds[kind], sum->estimates_after[kind]);
        covered = covered && sum->estimates_after[kind] > 0;
    }
    printf("\n");
    return covered;
}

int main(int count, char **arguments) {
    uint64_t first = count > 1 ? strtoull(arguments[1], NULL, 10) : 1;
    uint64_t scripts = count > 2 ? strtoull(arguments[2], NULL, 10) : DEFAULT_SCRIPTS;
    const char *method = count > 3 ? arguments[3] : NULL;
    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return 1;
    if (chdir(SCRATCH_FOLDER) != 0) { /* where a failing script's files stay, wherever it is run from */
        perror(SCRATCH_FOLDER);
        return 1;
    }
    snprintf(journal, sizeof journal, "model-%d.journal", getpid());
    snprintf(saved, sizeof saved, "model-%d.saved", getpid());
    if (all_pass(first, scripts, method)) {
        bool covered = reuse_is_covered(&shared->tally) || method || scripts < DEFAULT_SCRIPTS;
        return rates_hold(&shared->tally) && covered ? 0 : 1;
    }
    explain(method);
    unlink(journal);
    return 1;
}
