#include "model/play.h"

#include "base/vector.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static recount_status load(player *game, const formula *file) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    formula_print(stream, file);
    fclose(stream);
    recount_status status = recount_load_bytes(game->session, "file", text, size);
    free(text);
    return status;
}

static recount_status restart(player *game) {
    recount_close(game->session);
    game->session = recount_open();
    recount_status status = recount_journal(game->session, game->journal);
    return status == RECOUNT_OK ? tuning_apply(game->tuning, game->session) : status;
}

static recount_status perform(player *game, const step *edit) {
    if (edit->command == LOAD)
        return load(game, &edit->file);
    if (edit->command == RESTART)
        return restart(game);
    line next = line_of(edit);
    if (edit->command == RELOAD)
        next.text = game->saved;
    return line_perform(&next, game->session);
}

static void check_names(player *game) {
    for (int32_t variable = 1; variable <= MOST_VARIABLES; variable++) {
        const char *wanted = game->state.now.names[variable];
        const char *name = recount_name_of(game->session, variable);
        expect(game, wanted ? name && strcmp(name, wanted) == 0 : !name, "variable %d has the name %s",
               variable, name ? name : "(none)");
        if (wanted)
            expect(game, recount_find(game->session, wanted, NULL) == variable, "%s is not found", wanted);
    }
}

static void check_sizes(player *game) {
    const formula *current = &game->state.now;
    uint64_t sizes[] = {[RECOUNT_REVISION] = game->state.revision,
                        [RECOUNT_VARIABLES] = (uint64_t)current->variables,
                        [RECOUNT_PROJECTED] = (uint64_t)__builtin_popcount(formula_projection(current)),
                        [RECOUNT_SCOPES] = game->state.scopes,
                        [RECOUNT_WEIGHTS] = 0};
    for (size_t i = 0; i < current->size; i++)
        sizes[current->constraints[i].kind == PARITY ? RECOUNT_XORS : RECOUNT_CLAUSES]++;
    for (int32_t variable = 1; variable <= current->variables; variable++)
        for (int truth = 0; truth < 2; truth++)
            sizes[RECOUNT_WEIGHTS] += current->weights[variable][truth] != NULL;
    for (unsigned kind = 0; kind < RC_COUNT_OF(sizes); kind++) {
        uint64_t size = recount_size(game->session, (recount_size_kind)kind);
        expect(game, size == sizes[kind], "recount_size of kind %u is %ju, not %ju", kind, (uintmax_t)size,
               (uintmax_t)sizes[kind]);
    }
}

static void play_edit(player *game, const step *edit) {
    recount_status status = perform(game, edit);
    recount_status wanted = model_apply(&game->state, edit);
    expect(game, status == wanted, "the status is %s (%s), not %s", recount_status_word(status),
           recount_message(game->session), recount_status_word(wanted));
}

static unsigned changes_by(const formula *before, const step *next) {
    static const unsigned by_command[ENUMERATE + 1] = {[POP] = 1U << POPPED,
                                                       [VARS] = 1U << NEW_VARIABLE,
                                                       [PROJECT] = 1U << PROJECTION,
                                                       [REMOVE] = 1U << REMOVAL,
                                                       [LOAD] = 1U << EDITED_FILE};
    unsigned changes = by_command[next->command];
    uint32_t mentioned = 0;
    for (size_t i = 0; i < next->of.size; i++)
        mentioned |= bit_of(next->of.items[i]);
    if (next->command == ADD || next->command == XOR)
        changes |= 1U << (mentioned & ~formula_projection(before) ? HIDDEN_CONSTRAINT : PROJECTED_CONSTRAINT);
    if (next->command == COUNT && mentioned)
        changes |= 1U << ASSUMPTION;
    for (size_t i = 0; i < next->options.size; i++) {
        const char *key = next->options.items[i].key;
        if (strcmp(key, "epsilon") == 0 || strcmp(key, "delta") == 0)
            changes |= 1U << TOLERANCE;
    }
    return changes;
}

static bool restarts(const script *steps) {
    for (size_t i = 0; i < steps->size; i++)
        if (steps->steps[i].command == RESTART)
            return true;
    return false;
}

void play(player *game, const script *steps) {
    game->session = recount_open();
    game->tuning = &steps->tuning;
    if (restarts(steps))
        play_edit(game, &(step){.command = RESTART});
    else
        expect(game, tuning_apply(game->tuning, game->session) == RECOUNT_OK, "the tuning is refused");
    for (size_t i = 0; i < steps->size && !game->referee.failed; i++) {
        game->changes |= changes_by(&game->state.now, &steps->steps[i]);
        if (steps->steps[i].command >= COUNT)
            play_query(game, &steps->steps[i]);
        else
            play_edit(game, &steps->steps[i]);
        check_sizes(game);
        check_names(game);
        check_cells(game);
    }
    recount_close(game->session);
    unlink(game->journal);
    unlink(game->saved);
}
