/* Which order of variables the builder's search follows, and for how long. */
#include "count/exact/builder.h"

#include <math.h>

/* A hidden variable may not be decided where the decomposition has it, so the width says little then. */
bool rc_builder_is_narrow(const rc_builder *builder) {
    const rc_orderer *orderer = builder->orderer;
    return orderer && !orderer->has_hidden && orderer->cost < HUGE_VAL &&
           orderer->width <= builder->ticks->tuning->narrow_width;
}

void rc_builder_drop_orderer(rc_builder *builder) {
    rc_pool_free(builder->orderer ? builder->orderer->pool : NULL);
    builder->orderer = NULL;
}

static void set_first_deadline(rc_builder *builder, uint64_t effort) {
    const rc_tuning *tuning = builder->ticks->tuning;
    uint64_t size = builder->database.working->constraints.literals.size + builder->goal.covered;
    builder->attempt.deadline =
        builder->ticks->spent + effort + tuning->first_search_per_literal * size + tuning->first_search_ticks;
}

/* The order that won on a short unrolling may go on finishing within its turn, however much better the other
 * has become. So that one gets a trial each time that all work so far has grown by some factor. */
void rc_builder_begin_attempt(rc_builder *builder) {
    uint64_t now = builder->ticks->spent;
    builder->compiler.sequential ^= builder->attempt.on_trial;
    bool trial = builder->banded && now > builder->ticks->tuning->order_trial_growth * builder->last_trial;
    builder->attempt = (rc_attempt){now, .on_trial = trial};
    builder->compiler.sequential ^= trial;
    builder->last_trial = trial ? now : builder->last_trial;
    set_first_deadline(builder, trial ? builder->effort / 2 : builder->effort);
}

void rc_builder_end_trial(rc_builder *builder) {
    rc_builder_give_up_search(builder, RC_STAGE_LOADING);
    builder->compiler.sequential = !builder->compiler.sequential;
    builder->attempt = (rc_attempt){.began = builder->ticks->spent};
    set_first_deadline(builder, builder->effort);
}

void rc_builder_split_top(rc_builder *builder) {
    if (builder->compiler.frames.size == 0) {
        builder->stage = RC_STAGE_SEARCHING;
    } else if (!rc_compiler_is_at_top(&builder->compiler)) {
        rc_compiler_step(&builder->compiler);
    } else {
        builder->orderer = rc_orderer_new(builder->pool, &builder->compiler);
        builder->attempt.order_cost = HUGE_VAL;
        builder->attempt.deadline = 0;
        builder->stage = RC_STAGE_ORDERING;
    }
}

/* Deciding the inputs of an unrolled circuit step by step leaves one component for each state that it can
 * reach. Those may be far fewer than a decomposition allows for, so the two orders take turns. The one that
 * finishes goes on with the next formula. */
static void alternate_orders(rc_builder *builder) {
    rc_compiler *compiler = &builder->compiler;
    bool first = builder->attempt.order_cost == HUGE_VAL;
    bool sequential = builder->orderer->banded && compiler->sequential == first;
    if (sequential != compiler->sequential && !rc_compiler_is_at_top(compiler))
        rc_builder_give_up_search(builder, RC_STAGE_LOADING);
    compiler->sequential = sequential;
    if (!builder->banded)
        builder->last_trial = builder->ticks->spent;
    builder->banded = builder->orderer->banded;
}

void rc_builder_order(rc_builder *builder) {
    const rc_tuning *tuning = builder->ticks->tuning;
    rc_attempt *attempt = &builder->attempt;
    if (!rc_orderer_try(builder->orderer, builder->ticks))
        return;
    builder->statistics->decompositions++;
    builder->statistics->width = builder->orderer->width;
    uint64_t now = builder->ticks->spent;
    if (now < attempt->deadline && !rc_orderer_is_hopeless(builder->orderer, tuning))
        return;
    attempt->deadline =
        now + (now - attempt->began) *
                  (builder->orderer->banded ? tuning->sequential_turn_percent : tuning->search_turn_percent) /
                  100;
    builder->stage = RC_STAGE_SEARCHING;
    alternate_orders(builder);
    /* An order's cost is log2 of the work that it predicts. */
    if (builder->orderer->cost > attempt->order_cost - (double)tuning->order_gain_tenths / 10)
        return;
    attempt->order_cost = builder->orderer->cost;
    rc_orderer_apply(builder->orderer, tuning, &builder->compiler.ranks);
    if (!rc_compiler_is_at_top(&builder->compiler))
        rc_builder_give_up_search(builder, RC_STAGE_LOADING);
    if (attempt->definitions.tries == 0 && builder->goal.defined.size == 0 && !builder->context.counts_all &&
        attempt->order_cost >= (double)tuning->defining_order_cost) {
        rc_ranges_copy(builder->pool, &builder->defined_for.constraints, &builder->goal.constraints);
        rc_ranges_copy(builder->pool, &builder->defined_for.projection, &builder->question.projection);
        rc_builder_give_up_search(builder, RC_STAGE_DEFINING);
    }
}
