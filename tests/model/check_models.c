#include "model/play.h"

#include <stdlib.h>
#include <string.h>

static uint32_t all_variables(const player *game) { return (1U << game->state.now.variables) - 1; }

/* Checks that the literals are a solution over just these variables, and returns it. */
static uint32_t check_model(player *game, const recount_value *list, uint32_t variables) {
    const int32_t *items = recount_value_literals(list);
    uint32_t left = variables;
    uint32_t assignment = 0;
    for (size_t i = 0; i < recount_value_size(list); i++, left &= left - 1) {
        if (!expect(game, left != 0 && abs(items[i]) == __builtin_ctz(left) + 1, "%d is out of place",
                    items[i]))
            return 0;
        assignment |= items[i] > 0 ? bit_of(items[i]) : 0;
    }
    expect(game, items && left == 0, "a model lacks variables");
    const bool *known = variables == game->truth.projection ? game->truth.projected : game->truth.full;
    expect(game, known[assignment], "the model with bits %#x is no solution", assignment);
    game->tally->models++;
    return assignment;
}

void check_samples(player *game, const step *query, const recount_value *reply) {
    const recount_value *samples = recount_value_field(reply, "samples");
    size_t size = recount_value_size(samples);
    bool extended = option_is(game->session, &query->options, "extend", "on");
    uint32_t variables = extended ? all_variables(game) : game->truth.projection;
    judge_sample_size(&game->referee, reply, (size_t)query->number);
    for (size_t i = 0; i < size; i++) {
        uint32_t sample = check_model(game, recount_value_item(samples, i), variables);
        expect(game, assignment_weight(&game->state.now, sample) > 0, "a sample has weight 0");
    }
}

static void check_failed(player *game, const step *query, const recount_value *reply) {
    if (!judge_failed_form(&game->referee, reply, query->of.items, query->of.size))
        return;
    const recount_value *failed = recount_value_field(reply, "failed");
    literals blamed = {.size = recount_value_size(failed)};
    memcpy(blamed.items, recount_value_literals(failed), blamed.size * sizeof(int32_t));
    solutions_find(&game->truth, &game->state.now, &blamed);
    expect(game, game->truth.count == 0, "the failed assumptions can hold together");
}

void check_solve(player *game, const step *query, const recount_value *reply) {
    if (!flag_of(reply, "complete")) {
        expect(game, recount_value_type(recount_value_field(reply, "satisfiable")) == RECOUNT_NULL,
               "a stopped solve has a verdict");
        return;
    }
    bool satisfiable = game->truth.count > 0;
    expect(game, flag_of(reply, "satisfiable") == satisfiable, "the verdict is wrong");
    if (satisfiable)
        check_model(game, recount_value_field(reply, "model"), all_variables(game));
    else
        check_failed(game, query, reply);
}

void check_enumerate(player *game, const step *query, const recount_value *reply) {
    const recount_value *models = recount_value_field(reply, "models");
    size_t size = recount_value_size(models);
    bool seen[ASSIGNMENTS] = {false};
    for (size_t i = 0; i < size; i++) {
        uint32_t point = check_model(game, recount_value_item(models, i), game->truth.projection);
        expect(game, !seen[point], "a model comes twice");
        seen[point] = true;
    }
    judge_enumeration_size(&game->referee, reply, (size_t)query->number, (double)game->truth.count);
}
