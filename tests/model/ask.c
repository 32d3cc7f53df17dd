/* Asks a query, and checks what all replies have in common. */
#include "base/random.h"
#include "model/play.h"

#include <stdlib.h>
#include <string.h>

void option_in_force(player *game, const step *query, const char *key, char value[TEXT_SIZE]) {
    recount_value *options;
    recount_get(game->session, &options);
    const char *word = text_of(options, key);
    snprintf(value, TEXT_SIZE, "%s", word ? word : flag_of(options, key) ? "on" : "off");
    recount_value_free(options);
    for (size_t i = 0; i < query->option_count; i++)
        if (strcmp(query->options[i].key, key) == 0)
            memcpy(value, query->options[i].value, TEXT_SIZE);
}

static void check_event(void *context, const recount_value *event) {
    double done = number_of(event, "done");
    expect(context, recount_value_field(event, "done") && done >= 0 && done <= 1, "progress says %g is done",
           done);
}

static recount_query *build(player *game, const step *query) {
    recount_query *request = recount_query_new();
    recount_query_assume(request, query->of.items, query->of.size);
    for (size_t i = 0; i < query->option_count; i++)
        recount_query_set(request, query->options[i].key, query->options[i].value);
    for (int32_t variable = 1; variable <= MOST_VARIABLES; variable++)
        if (query->selected & bit_of(variable))
            recount_query_select(request, &variable, 1);
    recount_query_on_progress(request, check_event, game);
    return request;
}

static recount_status ask(player *game, const step *query, recount_value **reply) {
    recount_query *request = build(game, query);
    clock_rig(request, query->stop);
    recount_status status;
    if (query->command == COUNT)
        status = recount_count(game->session, request, reply);
    else if (query->command == MARGINALS)
        status = recount_marginals(game->session, request, reply);
    else if (query->command == SAMPLE)
        status = recount_sample(game->session, request, (uint64_t)query->number, reply);
    else if (query->command == SOLVE)
        status = recount_solve(game->session, request, reply);
    else
        status = recount_enumerate(game->session, request, (uint64_t)query->number, reply);
    clock_release();
    recount_query_free(request);
    return status;
}

static bool is_well_posed(const formula *current, const step *query) {
    for (size_t i = 0; i < query->of.size; i++)
        if (abs(query->of.items[i]) > current->variables)
            return false;
    return (query->selected & ~formula_projection(current)) == 0;
}

/* A method that is asked for by name may decline weights, and only hashing is promised for DNF. */
static bool may_decline(player *game, const step *query) {
    char method[TEXT_SIZE];
    option_in_force(game, query, "method", method);
    char solver[TEXT_SIZE];
    option_in_force(game, query, "solver", solver);
    bool weighted = formula_is_weighted(&game->state.now);
    if (is_missing_solver(solver))
        return true;
    if (query->command >= SOLVE)
        return false;
    if (game->state.now.dnf)
        return weighted || strcmp(method, "exact") == 0;
    return weighted && strcmp(method, "auto") != 0 && strcmp(method, "exact") != 0;
}

static void check_ending(player *game, const step *query, const recount_value *reply) {
    expect(game, number_of(reply, "revision") == (double)game->state.revision, "the revision is wrong");
    const char *reason = text_of(reply, "reason");
    if (flag_of(reply, "complete")) {
        expect(game, !reason, "a complete reply has a reason");
        return;
    }
    char budget[TEXT_SIZE];
    option_in_force(game, query, "budget", budget);
    const char *wanted = query->stop.cancels ? "cancelled" : "timeout";
    if (query->stop.look == 0)
        wanted = strcmp(budget, "off") != 0 ? "budget" : "no stop";
    expect(game, reason && strcmp(reason, wanted) == 0, "it stopped for %s; expected: %s",
           reason ? reason : "nothing", wanted);
    game->tally->stopped++;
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
    check_ending(game, query, reply);
    if (query->command == COUNT)
        check_count(game, reply);
    else if (query->command == MARGINALS)
        check_marginals(game, query, reply);
    else if (query->command == SAMPLE)
        check_samples(game, query, reply);
    else if (query->command == SOLVE)
        check_solve(game, query, reply);
    else
        check_enumerate(game, query, reply);
    game->digest = digest_of(game->digest, reply);
}

void play_query(player *game, const step *query) {
    recount_value *reply;
    recount_status status = ask(game, query, &reply);
    char message[256];
    snprintf(message, sizeof message, "%s", recount_message(game->session));
    if (!is_well_posed(&game->state.now, query)) {
        expect(game, status == RECOUNT_ERROR_VARIABLE, "a query on an unknown variable is not refused");
        recount_value_free(reply);
        return;
    }
    solutions_find(&game->truth, &game->state.now, &query->of);
    if (status == RECOUNT_OK)
        check_reply(game, query, reply);
    else if (status == RECOUNT_ERROR_UNSUPPORTED && may_decline(game, query))
        game->tally->refused++;
    else
        expect(game,
               status == RECOUNT_ERROR_UNSATISFIABLE && query->command == SAMPLE && game->truth.total == 0,
               "the query failed with %s: %s", recount_status_word(status), message);
    recount_value_free(reply);
}
