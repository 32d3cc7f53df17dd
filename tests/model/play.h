/* Plays a script on the library and on the model, and compares them. */
#ifndef TESTS_MODEL_PLAY_H
#define TESTS_MODEL_PLAY_H

#include "model/truth.h"
#include "tester/reply.h"

/* Estimates cannot be judged one by one. */
typedef enum claim_kind {
    BY_HASH,
    BY_APPROXMC,
    BY_STAC,
    BY_WEIGHT,
    OF_MARGINALS,
    WHEN_STOPPED,
    CLAIM_KINDS
} claim_kind;

typedef struct claims {
    uint64_t made, missed;
    double allowed; /* the sum of their deltas */
} claims;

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
    uint64_t exact, models, stopped, refused, cells;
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
    const char *failed; /* the format of the first complaint, or NULL */
    char complaint[512];
} player;

/* Returns the condition; if it is false the script has failed. */
__attribute__((format(printf, 3, 4))) bool expect(player *game, bool condition, const char *format, ...);

/* The player starts zeroed but for its paths and tally. */
void play(player *game, const script *steps);
void play_query(player *game, const step *query);

/* Each checks a reply against `game->truth`. */
void check_count(player *game, const recount_value *reply);
void check_marginals(player *game, const step *query, const recount_value *reply);
void check_samples(player *game, const step *query, const recount_value *reply);
void check_solve(player *game, const step *query, const recount_value *reply);
void check_enumerate(player *game, const step *query, const recount_value *reply);

void check_cells(player *game);

/* An option as the query has it. */
void option_in_force(player *game, const step *query, const char *key, char value[TEXT_SIZE]);

#endif
