/* Plays a script on the library and on the model, and compares them. */
#ifndef TESTS_MODEL_PLAY_H
#define TESTS_MODEL_PLAY_H

#include "model/truth.h"
#include "tester/reply.h"

/* The changes that cached cells must live through. */
typedef enum change_kind {
    NOTHING,
    PROJECTED_CONSTRAINT,
    HIDDEN_CONSTRAINT,
    ASSUMPTION,
    POPPED,
    NEW_VARIABLE,
    PROJECTION,
    TOLERANCE,
    REMOVAL,
    EDITED_FILE,
    CHANGE_KINDS
} change_kind;

typedef struct tally {
    uint64_t estimates_after[CHANGE_KINDS]; /* by hashing, since the one before */
    uint64_t exact, fractions, circuits, models, stopped, refused, cells;
    claims claims[CLAIM_KINDS];
} tally;

typedef struct player {
    recount_session *session;
    const char *journal, *saved; /* paths */
    const tuning *tuning;
    model state;
    solutions truth; /* of the query in hand */
    tally *tally;
    uint64_t digest; /* of all replies, their stats aside */
    uint64_t checked_cells[1024];
    unsigned changes; /* a bit for each kind since the last estimate by hashing */
    bool estimated;
    referee referee;
} player;

/* The player starts zeroed but for its paths, tally and claims. */
void play(player *game, const script *steps);
void play_query(player *game, const step *query);

/* Each checks a reply against `game->truth`. */
void check_count(player *game, const recount_value *reply);
void check_marginals(player *game, const step *query, const recount_value *reply);
void check_fractions(player *game, const step *query, const recount_value *reply);
void check_signed(player *game, const recount_value *reply);
void check_circuit(player *game, const recount_value *reply);
void check_samples(player *game, const step *query, const recount_value *reply);
void check_solve(player *game, const step *query, const recount_value *reply);
void check_enumerate(player *game, const step *query, const recount_value *reply);

void check_cells(player *game);

#endif
