#include "session/portfolio/generation.h"

#include "base/random.h"

/* Of delta. Generation g has 1/(g(g+1)) of the second, and those shares add up to 1. What is left pays for
 * the lower bounds of importance sampling's pilots. */
#define FIRST_SHARE 0.9
#define LATER_SHARE 0.099

void rc_generation_end(rc_generation *generation) {
    generation->number += generation->used;
    generation->used = generation->missed = false;
}

/* A question that is asked again at once goes on with its bits, or a series of stops would never answer it.
 */
void rc_generation_enter(rc_generation *generation, const rc_question *question, rc_output_kind kind,
                         rc_settings *settings) {
    if (generation->missed &&
        (kind != generation->kind || !rc_question_equal(question, &generation->question)))
        rc_generation_end(generation);
    generation->kind = kind;
    if (settings->fresh) {
        settings->delta *= FIRST_SHARE + LATER_SHARE;
        return;
    }
    double number = (double)generation->number;
    settings->delta *= number == 0 ? FIRST_SHARE : LATER_SHARE / (number * (number + 1));
    if (generation->number > 0)
        settings->seed = rc_seed_derive(settings->seed, generation->number);
}

void rc_generation_leave(rc_generation *generation, const rc_question *question, bool drew_bits,
                         rc_race_end end) {
    generation->used = generation->used || drew_bits;
    generation->missed = generation->used && end != RC_RACE_ESTIMATED;
    generation->ever_stopped = generation->ever_stopped || (generation->missed && end == RC_RACE_STOPPED);
    if (generation->missed)
        rc_question_copy(generation->pool, &generation->question, question);
}

/* A stopped question may come again, and its old and new estimates must then share one delta. */
void rc_generation_forget(rc_generation *generation) {
    if (generation->ever_stopped)
        return;
    generation->number = 0;
    generation->used = generation->missed = false;
}
