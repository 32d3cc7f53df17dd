#include "large/play.h"

#include <stdlib.h>
#include <unistd.h>

/* Some draws of formula, method and tuning are slow. Such a query is checked as a stopped one. */
#define PATIENCE_SECONDS "0.3"

static void check_refusal(player *game, const line *query, recount_status status) {
    char message[256];
    snprintf(message, sizeof message, "%s", recount_message(game->session));
    if (status == RECOUNT_ERROR_UNSUPPORTED &&
        line_may_be_declined(query, game->session, is_weighted(&game->state.now), false)) {
        game->tally->declined++;
        return;
    }
    amount truth;
    bool fair =
        status == RECOUNT_ERROR_UNSATISFIABLE && query->command == SAMPLE &&
        (!find_truth(game, (span){query->literals, query->size}, THEIR_WEIGHT, &truth) || truth.value == 0);
    expect(game, fair, "the query failed with %s: %s", recount_status_word(status), message);
}

static void play_query(player *game, line query) {
    options limited = *query.options;
    options_put(&limited, "timeout", PATIENCE_SECONDS);
    if (limited.stop.look == 0)
        query.options = &limited;
    recount_value *reply;
    recount_status status = line_ask(&query, game->session, &game->referee, &reply);
    oracle_take(game->oracle, &game->state.now);
    if (status != RECOUNT_OK) {
        check_refusal(game, &query, status);
        return;
    }
    game->tally->stopped += !flag_of(reply, "complete");
    game->tally->slow += limited.stop.look == 0 && says(reply, "reason", "timeout");
    check_reply(game, &query, reply);
    recount_value_free(reply);
}

static void play_edit(player *game, const line *edit) {
    const formula *current = &game->state.now;
    recount_status status = line_perform(edit, game->session);
    expect(game, status == RECOUNT_OK, "an edit failed: %s", recount_message(game->session));
    expect(game,
           recount_size(game->session, RECOUNT_VARIABLES) == (uint64_t)current->variables &&
               recount_size(game->session, RECOUNT_CLAUSES) + recount_size(game->session, RECOUNT_XORS) ==
                   current->size,
           "the session has not %d variables and %zu constraints", current->variables, current->size);
}

referee play(const script *steps, const char *saved_path, tally *sum) {
    static player game;
    state_clear(&game.state);
    game.session = recount_open();
    game.oracle = oracle_new();
    game.oracle_failures = game.unknowns = 0;
    game.dice = rc_random_new(1);
    game.tally = sum;
    game.referee = (referee){.claims = sum->claims};
    expect(&game, tuning_apply(&steps->tuning, game.session) == RECOUNT_OK, "the tuning is refused");
    for (size_t i = 0; i < steps->size && !game.referee.failed; i++) {
        line next = line_of(steps, i, saved_path);
        if (!state_apply(&game.state, &next))
            continue;
        if (next.command >= COUNT)
            play_query(&game, next);
        else
            play_edit(&game, &next);
    }
    oracle_free(game.oracle);
    recount_close(game.session);
    unlink(saved_path);
    return game.referee;
}
