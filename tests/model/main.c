/* The model-based tester: test_model [FIRST [COUNT [METHOD]]] plays the scripts with these seeds. It shrinks
 * one that fails, crashes or hangs, and prints it as protocol lines. */
#include "model/play.h"
#include "tester/campaign.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

enum { DEFAULT_SCRIPTS = 2500 / SLOWDOWN, REPEAT_EVERY = 8, FEWEST_FOR_REUSE = 300 };

static const char *method;
static player game;
static char journal[64], saved[64];

static bool can_stop(const script *steps) {
    for (size_t i = 0; i < steps->size; i++)
        if (steps->steps[i].options.stop.look > 0)
            return true;
    return false;
}

static void play_once(const script *steps, tally *sum) {
    game = (player){.journal = journal, .saved = saved, .tally = sum, .referee.claims = sum->claims};
    unlink(journal);
    play(&game, steps);
}

static referee play_and_repeat(const void *any, void *sum) {
    static tally ignored;
    const script *steps = any;
    play_once(steps, sum);
    if (!game.referee.failed && steps->seed % REPEAT_EVERY == 0 && !can_stop(steps)) {
        uint64_t digest = game.digest;
        play_once(steps, &ignored);
        expect(&game, game.digest == digest, "a second run gives other replies");
    }
    return game.referee;
}

static void generate(void *steps, uint64_t seed) { script_generate(steps, seed, method); }
static void print(FILE *stream, const void *steps) { script_print(stream, steps); }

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
    method = count > 3 ? arguments[3] : NULL;
    if (chdir(SCRATCH_FOLDER) != 0) { /* where a failing script's files stay, wherever it is run from */
        perror(SCRATCH_FOLDER);
        return 1;
    }
    snprintf(journal, sizeof journal, "model-%d.journal", getpid());
    snprintf(saved, sizeof saved, "model-%d.saved", getpid());
    static const tester small = {sizeof(script),  sizeof(tally), generate,
                                 play_and_repeat, script_shrink, print};
    bool passed;
    const tally *sum = campaign_run(&small, first, scripts, &passed);
    unlink(journal);
    printf("%" PRIu64 " exact counts, %" PRIu64 " fractions, %" PRIu64 " circuits, %" PRIu64
           " models, %" PRIu64 " cells, %" PRIu64 " queries stopped, %" PRIu64 " declined\n",
           sum->exact, sum->fractions, sum->circuits, sum->models, sum->cells, sum->stopped, sum->refused);
    bool covered = reuse_is_covered(sum) || method || scripts < FEWEST_FOR_REUSE;
    return claims_hold(sum->claims) && covered && passed ? 0 : 1;
}
