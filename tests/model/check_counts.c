#include "model/play.h"

static amount amount_of(const player *game, double value) {
    amount truth = {.value = value};
    if (!formula_is_weighted(&game->state.now))
        snprintf(truth.digits, sizeof truth.digits, "%.0f", value);
    return truth;
}

static void note_changes_survived(player *game) {
    for (unsigned kind = 0; game->estimated && kind < CHANGE_KINDS; kind++)
        game->tally->estimates_after[kind] +=
            kind == NOTHING ? game->changes == 0 : game->changes >> kind & 1;
    game->estimated = true;
    game->changes = 0;
}

void check_count(player *game, const recount_value *reply) {
    amount truth = amount_of(game, game->truth.total);
    uint64_t estimates = game->tally->claims[BY_HASH].made;
    judge_count(&game->referee, reply, &truth);
    game->tally->exact += flag_of(reply, "exact");
    if (game->tally->claims[BY_HASH].made > estimates)
        note_changes_survived(game);
}

void check_marginals(player *game, const step *query, const recount_value *reply) {
    const recount_value *list = recount_value_field(reply, "marginals");
    uint32_t selected = query->options.selected_count > 0 ? 0 : game->truth.projection;
    for (size_t i = 0; i < query->options.selected_count; i++)
        selected |= bit_of(query->options.selected[i]);
    amount whole = amount_of(game, game->truth.total);
    size_t next = 0;
    check_count(game, reply);
    for (; selected != 0; selected &= selected - 1) {
        int32_t variable = __builtin_ctz(selected) + 1;
        const recount_value *entry = recount_value_item(list, next++);
        amount truth = amount_of(game, game->truth.with[variable]);
        judge_marginal_form(&game->referee, reply, entry, variable);
        judge_marginal(&game->referee, reply, entry, &truth, &whole);
    }
    expect(game, recount_value_size(list) == next, "there are too many marginals");
}
