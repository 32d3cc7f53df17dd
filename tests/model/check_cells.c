/* The one check that looks inside the session: each cell that the cache calls complete is the brute-force
 * cell of its rows. */
#include "base/random.h"
#include "count/hash/inspect.h"
#include "model/play.h"
#include "session/session.h"

#include <string.h>

enum { KEYS = 2 * ASSIGNMENTS };

static uint64_t key_of(const rc_cell_view *cell, uint32_t assignment) {
    uint64_t key = UINT64_C(1) << cell->hashed_count;
    for (size_t i = 0; i < cell->hashed_count; i++)
        key |= (uint64_t)((assignment & bit_of(cell->hashed[i])) != 0) << i;
    return key;
}

static bool satisfies_rows(const rc_cell_view *cell, uint64_t key) {
    for (size_t row = 0; row < cell->level; row++)
        if (__builtin_parityll(cell->rows[row] & key))
            return false;
    return true;
}

static void find_members(player *game, const rc_cell_view *cell, bool members[KEYS]) {
    /* A cell may be over variables that a `pop` has since taken back; they are free. */
    formula widened = game->state.now;
    literals assumed = {0};
    for (; assumed.size < cell->assumption_count; assumed.size++) {
        assumed.items[assumed.size] = cell->assumptions[assumed.size];
        widened.variables = RC_MAX(widened.variables, abs(assumed.items[assumed.size]));
    }
    for (size_t i = 0; i < cell->hashed_count; i++)
        widened.variables = RC_MAX(widened.variables, cell->hashed[i]);
    solutions_list(game->truth.full, &widened, &assumed);
    for (uint32_t assignment = 0; assignment < 1U << widened.variables; assignment++) {
        if (!game->truth.full[assignment])
            continue;
        uint64_t key = key_of(cell, assignment);
        members[key] = satisfies_rows(cell, key);
    }
}

static uint64_t digest_words(uint64_t digest, const uint64_t *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        digest = rc_mix(digest + words[i]);
    return rc_mix(digest + count);
}

/* Whether this very cell of this very formula has been checked lately. */
static bool is_checked(player *game, const rc_cell_view *cell) {
    uint64_t digest = digest_words(game->state.revision, cell->rows, cell->level);
    digest = digest_words(digest, cell->certain, cell->certain_count);
    digest = digest_words(digest, cell->doubtful, cell->doubtful_count);
    for (size_t i = 0; i < cell->assumption_count; i++)
        digest = rc_mix(digest + (uint32_t)cell->assumptions[i]);
    for (size_t i = 0; i < cell->hashed_count; i++)
        digest = rc_mix(digest - (uint32_t)cell->hashed[i]);
    uint64_t *slot = &game->checked_cells[digest % RC_COUNT_OF(game->checked_cells)];
    bool checked = *slot == digest;
    *slot = digest;
    return checked;
}

static void check_cell(void *context, const rc_cell_view *cell) {
    player *game = context;
    /* Weights may be embedded in further variables, which the model does not have. */
    for (size_t i = 0; i < cell->hashed_count; i++)
        if (cell->hashed[i] > MOST_VARIABLES)
            return;
    if (is_checked(game, cell))
        return;
    bool members[KEYS] = {false};
    find_members(game, cell, members);
    for (size_t i = 0; i < cell->certain_count; i++) {
        uint64_t key = cell->certain[i];
        if (expect(game, key < KEYS && members[key], "cell %zu has a false or repeated point", cell->level))
            members[key] = false;
    }
    for (size_t i = 0; i < cell->doubtful_count; i++)
        members[cell->doubtful[i] % KEYS] = false;
    expect(game, !memchr(members, true, sizeof members), "cell %zu is called complete, but lacks a point",
           cell->level);
    game->tally->cells++;
}

void check_cells(player *game) {
    if (!game->session->portfolio)
        return;
    rc_pool *pool = rc_pool_root();
    rc_portfolio_inspect(game->session->portfolio, game->session->formula, pool, check_cell, game);
    rc_pool_free(pool);
}
