/* The tester for 30 to 300 variables: test_large [FIRST [COUNT]] plays the scripts with these seeds. It
 * shrinks one that fails, crashes or hangs, and prints it as protocol lines. */
#include "large/play.h"
#include "tester/campaign.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

/* In a run of some length, the truth must be known for most questions, or little has been tested. */
enum { DEFAULT_SCRIPTS = 300 / SLOWDOWN, FEWEST_FOR_REACH = 100, LEAST_KNOWN_PERCENT = 80 };

static char saved[4096];

static void generate(void *steps, uint64_t seed) { script_generate(steps, seed); }
static referee play_script(const void *steps, void *sum) { return play(steps, saved, sum); }

static void shrink(shrinker *pass) {
    script *trial = pass->trial;
    shrink_array(pass, trial->steps, &trial->size, sizeof(step), 1);
    tuning_shrink(pass, &trial->tuning);
    for (step *any = trial->steps; any < trial->steps + trial->size; any++) {
        shrink_options(pass, &any->options, any->command);
        if (any->command == PROJECT || any->command >= COUNT)
            shrink_array(pass, &trial->literals[any->first], &any->size, sizeof(int32_t), 0);
    }
}

static void print(FILE *stream, const void *any) {
    static state held;
    const script *steps = any;
    state_clear(&held);
    tuning_print(stream, &steps->tuning);
    for (size_t i = 0; i < steps->size; i++) {
        line next = line_of(steps, i, "saved.cnf");
        if (state_apply(&held, &next))
            line_print(stream, &next);
    }
}

static bool reaches_far_enough(const tally *sum, uint64_t scripts) {
    printf("truths: %" PRIu64 " from the oracle, %" PRIu64 " from a new session, %" PRIu64 " unknown\n",
           sum->by_oracle, sum->by_new_session, sum->unknown);
    printf("%" PRIu64 " exact counts, %" PRIu64 " marginals, %" PRIu64 " circuits, %" PRIu64
           " models, %" PRIu64 " long complete lists, %" PRIu64 " queries stopped (%" PRIu64
           " for being slow), %" PRIu64 " declined\n",
           sum->exact, sum->marginals, sum->circuits, sum->models, sum->long_lists, sum->stopped, sum->slow,
           sum->declined);
    uint64_t known = sum->by_oracle + sum->by_new_session;
    bool enough = scripts < FEWEST_FOR_REACH ||
                  (100 * known >= LEAST_KNOWN_PERCENT * (known + sum->unknown) &&
                   sum->by_oracle > sum->by_new_session && sum->long_lists > 0 && sum->stopped > sum->slow);
    if (!enough)
        printf("That tests too little.\n");
    return enough;
}

int main(int count, char **arguments) {
    static const tester large = {sizeof(script), sizeof(tally), generate, play_script, shrink, print};
    uint64_t first = count > 1 ? strtoull(arguments[1], NULL, 10) : 1;
    uint64_t scripts = count > 2 ? strtoull(arguments[2], NULL, 10) : DEFAULT_SCRIPTS;
    snprintf(saved, sizeof saved, "%s/large-%d.saved", SCRATCH_FOLDER, getpid());
    if (!getenv("RECOUNT_SHARED"))
        printf("# Scripts on corpus files are skipped: RECOUNT_SHARED is not set.\n");
    bool passed;
    const tally *sum = campaign_run(&large, first, scripts, &passed);
    unlink(saved);
    bool enough = reaches_far_enough(sum, scripts);
    return claims_hold(sum->claims) && enough && passed ? 0 : 1;
}
