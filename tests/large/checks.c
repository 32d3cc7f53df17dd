#include "large/play.h"

#include <math.h>
#include <stdlib.h>

enum { CHECKED_MARGINALS = 6, LONG_LIST = 200, FEWEST_FOR_SHARES = 64 };

/* How often a fair sampler may fail the test of a share. */
#define FALSE_ALARM 1e-10

static span assumptions_of(const line *query) { return (span){query->literals, query->size}; }

static span literals_of(const recount_value *list) {
    return (span){recount_value_literals(list), recount_value_size(list)};
}

static bool find_truth_with(player *game, const line *query, span more, measure wanted, amount *truth) {
    int32_t both[2 * MOST_VARIABLES];
    for (size_t i = 0; i < query->size + more.size; i++)
        both[i] = i < query->size ? query->literals[i] : more.items[i - query->size];
    return find_truth(game, (span){both, query->size + more.size}, wanted, truth);
}

/* ---- Counts */

static bool check_count(player *game, const line *query, const recount_value *reply, amount *truth) {
    if (!find_truth(game, assumptions_of(query), THEIR_WEIGHT, truth))
        return false;
    judge_count(&game->referee, reply, truth);
    game->tally->exact += flag_of(reply, "exact");
    return true;
}

static void check_marginals(player *game, const line *query, const recount_value *reply) {
    const recount_value *list = recount_value_field(reply, "marginals");
    int32_t projected[MOST_VARIABLES];
    span selected = {query->options->selected, query->options->selected_count};
    if (selected.size == 0)
        selected = (span){projected, list_projected(&game->state.now, projected)};
    amount whole;
    bool known = check_count(game, query, reply, &whole);
    int32_t checked = game->oracle_failures > 0 ? 2 : CHECKED_MARGINALS;
    expect(game, recount_value_size(list) == selected.size, "there are %zu marginals",
           recount_value_size(list));
    for (size_t i = 0; i < selected.size; i++) {
        const recount_value *entry = recount_value_item(list, i);
        judge_marginal_form(&game->referee, reply, entry, selected.items[i]);
        amount truth;
        if (known && below(&game->dice, (int32_t)selected.size) < checked &&
            find_truth_with(game, query, SPAN(selected.items[i]), THEIR_WEIGHT, &truth)) {
            judge_marginal(&game->referee, reply, entry, &truth, &whole);
            game->tally->marginals++;
        }
    }
}

/* ---- Models */

/* The model must be over all variables if `full`, and else over the projection. */
static bool check_model(player *game, const line *query, span model, bool full) {
    const formula *current = &game->state.now;
    size_t next = 0;
    bool in_order = model.items != NULL;
    for (int32_t variable = 1; in_order && variable <= current->variables; variable++)
        if (full || is_projected(current, variable))
            in_order = next < model.size && abs(model.items[next++]) == variable;
    in_order = in_order && next == model.size;
    expect(game, in_order, "a model is not over the right variables");
    if (!in_order)
        return false;
    amount truth;
    game->tally->models++;
    return expect(game, !find_truth_with(game, query, model, ANY, &truth) || truth.value > 0,
                  "a model is no solution");
}

static void check_sample_weight(player *game, span model) {
    for (size_t i = 0; i < model.size; i++) {
        int32_t literal = model.items[i];
        const char *weight = game->state.now.weights[abs(literal)][literal > 0];
        expect(game, !weight || !is_projected(&game->state.now, abs(literal)) || strtod(weight, NULL) > 0,
               "a sample has %d, of weight 0", literal);
    }
}

/* By Hoeffding's inequality, for the first sample's literal at a random place. */
static void check_share(player *game, const line *query, const recount_value *samples) {
    span first = literals_of(recount_value_item(samples, 0));
    size_t place = first.size > 0 ? (size_t)below(&game->dice, (int32_t)first.size) : 0;
    if (first.size == 0 || !is_projected(&game->state.now, abs(first.items[place])))
        return;
    amount whole;
    amount part;
    if (!find_truth(game, assumptions_of(query), THEIR_WEIGHT, &whole) ||
        !find_truth_with(game, query, SPAN(first.items[place]), THEIR_WEIGHT, &part))
        return;
    double others = (double)recount_value_size(samples) - 1;
    double hits = 0;
    for (size_t i = 1; i < recount_value_size(samples); i++)
        hits += recount_value_literals(recount_value_item(samples, i))[place] == first.items[place];
    expect(game, fabs(hits / others - part.value / whole.value) <= sqrt(log(2 / FALSE_ALARM) / (2 * others)),
           "%g of the samples have %d, but %g of the solutions", hits / others, first.items[place],
           part.value / whole.value);
}

static void check_samples(player *game, const line *query, const recount_value *reply) {
    const recount_value *samples = recount_value_field(reply, "samples");
    bool extended = option_is(game->session, query->options, "extend", "on");
    judge_sample_size(&game->referee, reply, (size_t)query->number);
    for (size_t i = 0; i < recount_value_size(samples); i++) {
        span model = literals_of(recount_value_item(samples, i));
        if (!check_model(game, query, model, extended))
            return;
        check_sample_weight(game, model);
    }
    if (recount_value_size(samples) >= FEWEST_FOR_SHARES && flag_of(reply, "complete") &&
        flag_of(reply, "exact") && flag_of(reply, "independent"))
        check_share(game, query, samples);
}

static void check_solve(player *game, const line *query, const recount_value *reply) {
    amount truth;
    if (!flag_of(reply, "complete"))
        expect(game, recount_value_type(recount_value_field(reply, "satisfiable")) == RECOUNT_NULL,
               "a stopped solve has a verdict");
    else if (flag_of(reply, "satisfiable"))
        check_model(game, query, literals_of(recount_value_field(reply, "model")), true);
    else if (judge_failed_form(&game->referee, reply, query->literals, query->size) &&
             find_truth(game, literals_of(recount_value_field(reply, "failed")), ANY, &truth))
        expect(game, truth.value == 0, "the failed assumptions can hold together");
}

static int compare_models(const void *first, const void *second) {
    const span *a = first;
    const span *b = second;
    return memcmp(a->items, b->items, a->size * sizeof *a->items);
}

static void check_enumerate(player *game, const line *query, const recount_value *reply) {
    const recount_value *list = recount_value_field(reply, "models");
    size_t size = recount_value_size(list);
    span *models = calloc(size + 1, sizeof *models);
    bool sound = models != NULL;
    for (size_t i = 0; sound && i < size; i++) {
        models[i] = literals_of(recount_value_item(list, i));
        sound = check_model(game, query, models[i], false);
    }
    if (sound)
        qsort(models, size, sizeof *models, compare_models);
    for (size_t i = 1; sound && i < size; i++)
        sound = expect(game, compare_models(&models[i - 1], &models[i]) != 0, "a model comes twice");
    free(models);
    amount truth;
    if (find_truth(game, assumptions_of(query), SOLUTIONS, &truth))
        judge_enumeration_size(&game->referee, reply, (size_t)query->number, truth.value);
    game->tally->long_lists += size >= LONG_LIST && flag_of(reply, "all");
}

void check_reply(player *game, const line *query, const recount_value *reply) {
    amount truth;
    if (query->command == COUNT)
        check_count(game, query, reply, &truth);
    else if (query->command == MARGINALS)
        check_marginals(game, query, reply);
    else if (query->command == SAMPLE)
        check_samples(game, query, reply);
    else if (query->command == SOLVE)
        check_solve(game, query, reply);
    else if (query->command == COMPILE)
        check_circuit(game, query, reply);
    else
        check_enumerate(game, query, reply);
}
