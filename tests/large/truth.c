#include "large/play.h"

#include <gmp.h>
#include <stdlib.h>

#define NEW_SESSION_SECONDS "0.1"

/* After so many failures in a row, the oracle or a new session is tried only now and then. */
enum { PATIENCE = 2, RETRY_EVERY = 8 };

static recount_session *open_with(const formula *current, measure wanted) {
    recount_session *session = recount_open();
    recount_set(session, "method", "exact");
    recount_set(session, "timeout", NEW_SESSION_SECONDS);
    recount_vars(session, current->variables);
    for (size_t i = 0; i < current->size; i++) {
        const constraint *next = &current->constraints[i];
        line_perform(&(line){next->parity ? XOR : ADD, .literals = next->of.items, next->of.size}, session);
    }
    int32_t projected[MOST_VARIABLES];
    recount_project(session, projected, wanted == ANY ? 0 : list_projected(current, projected));
    for (int32_t variable = 1; wanted == THEIR_WEIGHT && variable <= current->variables; variable++)
        for (int truth = 0; truth < 2; truth++)
            if (current->weights[variable][truth])
                recount_weight(session, truth ? variable : -variable, current->weights[variable][truth]);
    return session;
}

/* `also` is a further assumption, or 0. */
static bool count_exactly(recount_session *session, span assumed, int32_t also, bool weighted,
                          amount *result) {
    recount_query *query = recount_query_new();
    recount_query_assume(query, assumed.items, assumed.size);
    recount_query_assume(query, &also, also != 0);
    recount_value *reply;
    recount_count(session, query, &reply);
    bool known = flag_of(reply, "exact");
    *result = (amount){.value = known ? strtod(text_of(reply, "count"), NULL) : 0};
    if (known && !weighted)
        snprintf(result->digits, sizeof result->digits, "%s", text_of(reply, "count"));
    recount_value_free(reply);
    recount_query_free(query);
    return known;
}

static bool is_sum(const amount *whole, const amount halves[2], bool weighted) {
    char text[sizeof whole->digits];
    snprintf(text, sizeof text, "%.17g", halves[0].value + halves[1].value);
    if (!weighted) {
        mpz_t first;
        mpz_t second;
        mpz_init_set_str(first, halves[0].digits, 10);
        mpz_init_set_str(second, halves[1].digits, 10);
        mpz_add(first, first, second);
        mpz_get_str(text, 10, first);
        mpz_clears(first, second, NULL);
    }
    return amount_is(whole, text);
}

/* A new session has no history to get wrong. Its count must also be count(x) + count(-x), for a projected x,
 * in another that has not seen the whole. */
static bool ask_new_session(player *game, span assumed, measure wanted, amount *truth) {
    const formula *current = &game->state.now;
    bool weighted = wanted == THEIR_WEIGHT && is_weighted(current);
    recount_session *session = open_with(current, wanted);
    bool known = count_exactly(session, assumed, 0, weighted, truth);
    recount_close(session);
    int32_t projected[MOST_VARIABLES];
    size_t count = list_projected(current, projected);
    if (!known || wanted == ANY || count == 0 || !one_in(&game->dice, 4))
        return known;
    int32_t variable = projected[below(&game->dice, (int32_t)count)];
    amount halves[2];
    session = open_with(current, wanted);
    if (count_exactly(session, assumed, variable, weighted, &halves[0]) &&
        count_exactly(session, assumed, -variable, weighted, &halves[1]))
        expect(game, is_sum(truth, halves, weighted),
               "new sessions count %.17g, but %.17g with %d and %.17g without", truth->value, halves[0].value,
               variable, halves[1].value);
    recount_close(session);
    return true;
}

static bool is_worth_trying(unsigned failures) { return failures < PATIENCE || failures % RETRY_EVERY == 0; }

bool find_truth(player *game, span assumed, measure wanted, amount *truth) {
    if (wanted == ANY)
        return oracle_count(game->oracle, assumed, ANY, truth) || ask_new_session(game, assumed, ANY, truth);
    bool by_oracle =
        is_worth_trying(game->oracle_failures) && oracle_count(game->oracle, assumed, wanted, truth);
    bool known =
        by_oracle || (is_worth_trying(game->unknowns) && ask_new_session(game, assumed, wanted, truth));
    game->oracle_failures = by_oracle ? 0 : game->oracle_failures + 1;
    game->unknowns = known ? 0 : game->unknowns + 1;
    game->tally->by_oracle += by_oracle;
    game->tally->by_new_session += known && !by_oracle;
    game->tally->unknown += !known;
    return known;
}
