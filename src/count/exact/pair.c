#include "count/exact/pair.h"

#include "count/exact/stand_in.h"

enum { DIRECT, STAND_IN, SIDES };

typedef struct side {
    rc_engine *engine;
    rc_query query;
    rc_engine_state state;
    uint64_t lead;
} side;

typedef struct exact_pair {
    rc_engine engine;
    rc_pool *pool, *stand_in_pool;
    rc_stand_in *stand_in;
    unsigned winner;     /* of the last query that one of them finished */
    uint64_t most_ticks; /* that it has needed since it began to win */
    uint64_t owed;       /* to the direct search */

    /* Of the query in hand. */
    const rc_query *query;
    const rc_output *output;
    side sides[SIDES];
    bool started, outdated;
} exact_pair;

static void begin(rc_engine *engine, const rc_query *query, const rc_output *output) {
    exact_pair *pair = (exact_pair *)engine;
    pair->query = query;
    pair->output = output;
    pair->started = false;
    for (side *own = pair->sides; own < pair->sides + SIDES; own++) {
        *own = (side){own->engine, *query, RC_ENGINE_WORKING, 0};
        own->engine->progress = (rc_engine_progress){0};
        own->engine->begin(own->engine, &own->query, output);
    }
}

/* Preprocessing gains most by eliminating hidden variables. Other answers than a count need every projected
 * one, so without those nothing could go. */
static void set_leads(exact_pair *pair) {
    const rc_query *query = pair->query;
    const rc_tuning *tuning = query->tuning;
    const rc_question *question = &query->working->question;
    uint64_t patience = tuning->patience * pair->most_ticks;
    uint64_t literals = rc_formula_literals(query->formula);
    bool hides = rc_ranges_count(&question->projection) < (uint64_t)rc_formula_variables(query->formula);
    if (question->dnf || (pair->output->kind != RC_OUTPUT_COUNT && !hides))
        pair->sides[STAND_IN].state = RC_ENGINE_FULL;
    pair->outdated = pair->winner == STAND_IN && !rc_stand_in_serves(pair->stand_in, query, pair->output);
    if (pair->winner == STAND_IN && !pair->outdated)
        pair->sides[STAND_IN].lead = patience + tuning->least_patience;
    else
        pair->sides[DIRECT].lead =
            tuning->direct_lead + tuning->direct_lead_per_literal * literals +
            (hides ? 0 : RC_MIN(tuning->unprojected_lead_per_literal * literals, tuning->narrow_ticks / 2)) +
            (pair->winner == DIRECT ? patience : pair->owed * tuning->owed_percent / 100);
    pair->started = true;
}

static uint64_t beyond_lead(const side *own) {
    return own->engine->progress.spent - RC_MIN(own->engine->progress.spent, own->lead);
}

/* Returns whose turn it is, and cuts `*ticks` down to that turn. */
static unsigned choose(const exact_pair *pair, uint64_t *ticks) {
    const side *sides = pair->sides;
    const rc_tuning *tuning = pair->query->tuning;
    if (sides[DIRECT].state != RC_ENGINE_WORKING || sides[STAND_IN].state != RC_ENGINE_WORKING)
        return sides[DIRECT].state == RC_ENGINE_WORKING ? DIRECT : STAND_IN;
    for (unsigned i = 0; i < SIDES; i++)
        if (sides[i].engine->progress.spent < sides[i].lead) {
            *ticks = RC_MIN(*ticks, sides[i].lead - sides[i].engine->progress.spent);
            return i;
        }
    *ticks = RC_MIN(*ticks, tuning->shortest_turn + pair->engine.progress.spent * tuning->turn_percent / 100);
    uint64_t percent = rc_stand_in_is_much_smaller(pair->stand_in) ? tuning->direct_share_percent
                                                                   : tuning->even_share_percent;
    return 100 * beyond_lead(&sides[DIRECT]) < percent * beyond_lead(&sides[STAND_IN]) ? DIRECT : STAND_IN;
}

static void note_winner(exact_pair *pair, unsigned winner) {
    uint64_t spent = pair->sides[winner].engine->progress.spent;
    pair->most_ticks = winner == pair->winner ? RC_MAX(pair->most_ticks, spent) : spent;
    pair->owed = winner == DIRECT ? 0 : pair->owed + (pair->outdated || pair->winner == DIRECT ? spent : 0);
    pair->winner = winner;
}

/* Each may use the memory that the other leaves, and at least a quarter. */
static void share_memory(exact_pair *pair, unsigned index) {
    size_t memory = pair->query->settings.memory;
    size_t second = rc_pool_bytes(pair->stand_in_pool);
    size_t other = index == DIRECT ? second : rc_pool_bytes(pair->pool) - second;
    pair->sides[index].query.settings.memory = memory - RC_MIN(other, memory / 4 * 3);
}

static rc_engine_state step(rc_engine *engine, uint64_t allowed) {
    exact_pair *pair = (exact_pair *)engine;
    const side *sides = pair->sides;
    if (!pair->started)
        set_leads(pair);
    for (uint64_t end = rc_saturating_sum(engine->progress.spent, allowed);;) {
        uint64_t ticks = end - engine->progress.spent;
        unsigned index = choose(pair, &ticks);
        side *own = &pair->sides[index];
        share_memory(pair, index);
        own->query.settings.threads = pair->query->settings.threads; /* they change from turn to turn */
        own->state = own->engine->step(own->engine, RC_MAX(ticks, 1));
        engine->progress.spent =
            sides[DIRECT].engine->progress.spent + sides[STAND_IN].engine->progress.spent;
        if (sides[DIRECT].engine->progress.narrow && !engine->progress.narrow) {
            engine->progress.narrow = true;
            pair->sides[DIRECT].lead = RC_MAX(sides[DIRECT].lead, pair->query->tuning->narrow_ticks);
        }
        if (own->state == RC_ENGINE_EXACT) {
            note_winner(pair, index);
            return RC_ENGINE_EXACT;
        }
        if (sides[DIRECT].state == RC_ENGINE_FULL && sides[STAND_IN].state == RC_ENGINE_FULL)
            return RC_ENGINE_FULL;
        if (engine->progress.spent >= end || atomic_load(&pair->query->stop->reason) != RC_RUNNING)
            return RC_ENGINE_WORKING;
    }
}

static void narrow(exact_pair *pair, rc_answer *answer) {
    rc_engine *engine = pair->sides[STAND_IN].engine;
    if (!rc_stand_in_is_searching(pair->stand_in))
        return;
    rc_pool *pool = rc_pool_new(pair->query->pool);
    rc_answer second = rc_answer_new(pool);
    engine->bounds(engine, &second);
    rc_answer_narrow(answer, &second);
    rc_pool_free(pool);
}

/* An engine that has had no step has no bounds. */
static rc_engine *speaker(const exact_pair *pair) {
    rc_engine *direct = pair->sides[DIRECT].engine;
    if (pair->sides[STAND_IN].state == RC_ENGINE_EXACT)
        return pair->sides[STAND_IN].engine;
    if (direct->progress.spent == 0 && pair->sides[DIRECT].state == RC_ENGINE_WORKING)
        direct->step(direct, 0);
    return direct;
}

static bool is_finished(const exact_pair *pair) {
    return pair->sides[DIRECT].state == RC_ENGINE_EXACT || pair->sides[STAND_IN].state == RC_ENGINE_EXACT;
}

static void bounds(rc_engine *engine, rc_answer *answer) {
    exact_pair *pair = (exact_pair *)engine;
    rc_engine *own = speaker(pair);
    own->bounds(own, answer);
    if (!is_finished(pair) && !answer->complete)
        narrow(pair, answer);
}

static void answer(rc_engine *engine) {
    exact_pair *pair = (exact_pair *)engine;
    rc_engine *own = speaker(pair);
    own->answer(own);
    if (!is_finished(pair) && pair->output->kind != RC_OUTPUT_SAMPLES && !pair->output->answer->complete)
        narrow(pair, pair->output->answer);
}

rc_engine *rc_exact_pair_new(rc_pool *pool, rc_exact *direct) {
    exact_pair *pair = rc_new(pool, exact_pair, 1);
    *pair = (exact_pair){{.begin = begin, .step = step, .bounds = bounds, .answer = answer},
                         pool,
                         .stand_in_pool = rc_pool_new(pool)};
    pair->stand_in = rc_stand_in_new(pair->stand_in_pool);
    pair->sides[DIRECT].engine = rc_exact_engine(direct);
    pair->sides[STAND_IN].engine = rc_stand_in_engine(pair->stand_in);
    return &pair->engine;
}
