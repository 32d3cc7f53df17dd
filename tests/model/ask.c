/* Asks a query, and checks what all replies have in common. */
#include "base/random.h"
#include "model/play.h"

#include <stdlib.h>
#include <string.h>

static bool is_well_posed(const formula *current, const step *query) {
    for (size_t i = 0; i < query->of.size; i++)
        if (abs(query->of.items[i]) > current->variables)
            return false;
    for (size_t i = 0; i < query->options.selected_count; i++)
        if (!(formula_projection(current) & bit_of(query->options.selected[i])))
            return false;
    return true;
}

static uint64_t digest_of(uint64_t digest, const recount_value *value) {
    double real = recount_value_real(value);
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    digest = rc_mix(digest + bits + recount_value_boolean(value) + 2 * recount_value_size(value));
    for (const char *text = recount_value_text(value); text && *text; text++)
        digest = rc_mix(digest + (unsigned char)*text);
    const int32_t *list = recount_value_literals(value);
    for (size_t i = 0; i < recount_value_size(value); i++) {
        const char *key = recount_value_key(value, i);
        if (list)
            digest = rc_mix(digest + (uint32_t)list[i]);
        else if (!key || strcmp(key, "stats") != 0)
            digest = digest_of(digest, recount_value_item(value, i));
    }
    return digest;
}

static void check_reply(player *game, const step *query, const recount_value *reply) {
    game->tally->stopped += !flag_of(reply, "complete");
    bool counts = query->command == COUNT || query->command == MARGINALS;
    if (counts)
        check_fractions(game, query, reply);
    if (counts && formula_is_signed(&game->state.now))
        check_signed(game, reply);
    else if (query->command == COUNT)
        check_count(game, reply);
    else if (query->command == MARGINALS)
        check_marginals(game, query, reply);
    else if (query->command == SAMPLE)
        check_samples(game, query, reply);
    else if (query->command == SOLVE)
        check_solve(game, query, reply);
    else if (query->command == COMPILE)
        check_circuit(game, reply);
    else
        check_enumerate(game, query, reply);
    game->digest = digest_of(game->digest, reply);
}

/* Negative weights are for the exact engine alone, and give no samples. */
static bool must_be_declined(const player *game, const step *query) {
    return formula_is_signed(&game->state.now) && query->command < SOLVE &&
           (query->command == SAMPLE || !(option_is(game->session, &query->options, "method", "auto") ||
                                          option_is(game->session, &query->options, "method", "exact")));
}

void play_query(player *game, const step *query) {
    recount_value *reply;
    line asked = line_of(query);
    recount_status status = line_ask(&asked, game->session, &game->referee, &reply);
    char message[256];
    snprintf(message, sizeof message, "%s", recount_message(game->session));
    if (!is_well_posed(&game->state.now, query)) {
        expect(game, status == RECOUNT_ERROR_VARIABLE, "a query on an unknown variable is not refused");
        recount_value_free(reply);
        return;
    }
    solutions_find(&game->truth, &game->state.now, &query->of);
    if (must_be_declined(game, query))
        expect(game,
               status == RECOUNT_ERROR_UNSUPPORTED || says(reply, "reason", "timeout") ||
                   says(reply, "reason", "cancelled") || says(reply, "reason", "budget"),
               "a negative weight is not declined");
    else if (status == RECOUNT_OK)
        check_reply(game, query, reply);
    else if (status == RECOUNT_ERROR_UNSUPPORTED &&
             line_may_be_declined(&asked, game->session, formula_is_weighted(&game->state.now),
                                  game->state.now.dnf))
        game->tally->refused++;
    else
        expect(game,
               status == RECOUNT_ERROR_UNSATISFIABLE && query->command == SAMPLE && game->truth.total == 0,
               "the query failed with %s: %s", recount_status_word(status), message);
    recount_value_free(reply);
}
