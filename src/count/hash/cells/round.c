#include "count/hash/cells/round.h"

#include <assert.h>
#include <math.h>

enum { MOST_POINTS_PER_SEARCH = 1 << 24 };

rc_round *rc_round_new(rc_pool *pool, uint64_t seed, const rc_i32s *variables) {
    rc_pool *own = rc_pool_new(pool);
    rc_round *round = rc_new(own, rc_round, 1);
    round->pool = own;
    round->frame = 1;
    rc_rows_init(&round->rows, own, seed, variables->items, (uint32_t)variables->size);
    return round;
}

void rc_round_free(rc_round *round) {
    if (round)
        rc_pool_free(round->pool);
}

static void forget(rc_round *round) {
    round->points.size = round->found.keys.size = round->complete.size = 0;
    rc_models_clear(&round->found.models);
    round->generation = 0;
}

void rc_round_restart(rc_round *round, uint64_t seed) {
    forget(round);
    round->paused = false;
    round->rows.seed = seed;
    round->rows.bits.size = round->rows.pivots.size = 0;
}

static double weight_of(const rc_round *round, size_t point) {
    double weight = 1;
    for (size_t i = 0; round->factors && i < round->factors->size; i++) {
        const rc_factor *factor = &round->factors->items[i];
        weight *= factor->of[rc_models_value(&round->found.models, point, factor->variable)];
    }
    return weight;
}

void rc_round_weigh(rc_round *round, const rc_factors *factors) {
    round->factors = factors;
    for (size_t i = 0; i < round->points.size; i++)
        round->points.items[i].weight = weight_of(round, i);
}

double rc_round_mass(const rc_round *round, uint32_t level) {
    double mass = 0;
    for (size_t i = 0; i < round->points.size; i++) {
        const rc_point *point = &round->points.items[i];
        if (point->depth >= level && rc_round_holds(round, point))
            mass += point->weight;
    }
    return mass;
}

uint32_t rc_round_deepest(const rc_round *round) {
    uint32_t beyond = 0;
    for (size_t i = 0; i < round->points.size; i++)
        if (rc_round_holds(round, &round->points.items[i]))
            beyond = RC_MAX(beyond, round->points.items[i].depth + 1);
    return beyond - 1;
}

/* Adds the weight of the new points to `mass`. */
static rc_outcome search(rc_round *round, rc_oracle *oracle, rc_search request, double *mass) {
    request.region.rows = &round->rows;
    request.resumed = round->paused;
    if (!round->paused)
        round->allowance = round->most_ticks;
    request.allowance = round->most_ticks > 0 ? &round->allowance : NULL;
    request.pool = round->pool;
    request.found = &round->found;
    rc_outcome outcome = rc_oracle_search(oracle, &request);
    round->paused = outcome == RC_HALTED && (!request.allowance || round->allowance > 0);
    for (size_t i = round->points.size; i < round->found.models.count; i++) {
        rc_push(round->pool, round->points,
                (rc_point){.holds_until = round->frame,
                           .fails_from = RC_NO_FRAME,
                           .query = round->query,
                           .weight = weight_of(round, i),
                           .depth = rc_rows_depth(&round->rows, rc_round_key(round, i))});
        assert(request.region.point || rc_last(round->points).depth + 1 >= request.region.level);
        *mass += rc_last(round->points).weight;
    }
    return outcome;
}

/* Looks for another model of a point that is in doubt. Returns false if halted. */
static bool settle(rc_round *round, rc_oracle *oracle, size_t index, double *mass) {
    rc_assign(round->pool, round->known, rc_round_key(round, index), round->rows.words);
    size_t before = round->points.size;
    rc_outcome outcome = search(
        round, oracle, (rc_search){.region.point = round->known.items, .wanted = 1, .expected = 1}, mass);
    rc_point *point = &round->points.items[index];
    if (round->points.size > before) {
        rc_last(round->points).query = point->query;
        point->fails_from = 0;
    } else if (outcome == RC_EXHAUSTED) {
        point->fails_from = round->frame;
    }
    return outcome != RC_HALTED;
}

/* As many points as a search may take before they outgrow the cap on memory. */
static size_t room_for_points(const rc_round *round, const rc_oracle_input *input) {
    size_t bytes =
        2 * (sizeof(rc_point) + 2 * round->rows.words * sizeof(uint64_t) + round->found.models.width / 8);
    size_t most = RC_MAX(input->query->settings.memory / bytes, 256);
    return most - RC_MIN(most, round->points.size);
}

/* Searches the cell itself, or only its half outside the next cell if that one is complete. */
static rc_outcome search_cell(rc_round *round, rc_oracle *oracle, uint32_t level, double goal, double *mass) {
    bool sibling = rc_round_complete(round) == level + 1;
    double known_mass = 0;
    size_t inner = 0; /* points of the next cell, which its sibling has about as many as */
    round->known.size = 0;
    for (size_t i = 0; i < round->points.size; i++) {
        const rc_point *point = &round->points.items[i];
        inner += point->depth > level && rc_round_holds(round, point);
        if (rc_round_holds(round, point) && (sibling ? point->depth == level : point->depth >= level)) {
            rc_append(round->pool, round->known, rc_round_key(round, i), round->rows.words);
            known_mass += point->weight;
        }
    }
    size_t known = round->known.size / round->rows.words;
    double wanted = ceil((goal - *mass) * (known > 0 ? (double)known / known_mass : 1));
    const rc_oracle_input *input = rc_oracle_input_of(oracle);
    size_t room = room_for_points(round, input);
    if (room == 0) {
        rc_stop_raise(input->query->stop, RC_MEMORY);
        rc_ticks_sync(input->ticks);
        return RC_HALTED;
    }
    if (round->generation == 0)
        round->generation = round->query;
    rc_search request = {
        .region = {.level = level + sibling, .flips = sibling, .generation = round->generation},
        .known = round->known.items,
        .known_count = known,
        .expected = sibling ? 2 * (known + inner) : SIZE_MAX,
        .wanted = (size_t)fmin(wanted, (double)RC_MIN(room, MOST_POINTS_PER_SEARCH))};
    /* A cell that an edit left a little short is likely to be so again. */
    if (sibling && known > request.wanted)
        request.spare = RC_MIN(known, room - request.wanted);
    rc_outcome outcome = search(round, oracle, request, mass);
    if (outcome == RC_EXHAUSTED) {
        round->complete.size -= round->complete.size > 0 && rc_last(round->complete).frame == round->frame;
        rc_push(round->pool, round->complete, (rc_complete_cell){round->frame, level});
    }
    return outcome;
}

rc_outcome rc_round_fill(rc_round *round, rc_oracle *oracle, uint32_t level, double mass) {
    if (!rc_oracle_input_of(oracle)->query->settings.reuse && !round->paused)
        forget(round);
    assert(!round->paused || round->filling == level);
    round->filling = level;
    double known = rc_round_mass(round, level);
    for (size_t i = 0; i < round->points.size && known < mass; i++) {
        const rc_point *point = &round->points.items[i];
        bool in_doubt = point->holds_until < round->frame && point->fails_from > round->frame;
        if (in_doubt && point->depth >= level && !settle(round, oracle, i, &known))
            return RC_HALTED;
    }
    while (known < mass) {
        if (rc_round_complete(round) <= level)
            break;
        if (search_cell(round, oracle, level, mass, &known) == RC_HALTED)
            return RC_HALTED;
    }
    round->paused = false;
    return known < mass ? RC_EXHAUSTED : RC_ENOUGH;
}
