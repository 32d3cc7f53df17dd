/* Plays a script on the library, and checks each reply. */
#ifndef TESTS_LARGE_PLAY_H
#define TESTS_LARGE_PLAY_H

#include "large/oracle.h"
#include "tester/reply.h"

typedef struct tally {
    uint64_t by_oracle, by_new_session, unknown; /* counts that were looked for */
    uint64_t exact, marginals, circuits, models, long_lists, stopped, slow, declined;
    claims claims[CLAIM_KINDS];
} tally;

typedef struct player {
    recount_session *session;
    state state;
    oracle *oracle;
    unsigned oracle_failures, unknowns; /* at counting, in a row */
    rc_random dice;
    tally *tally;
    referee referee;
} player;

referee play(const script *steps, const char *saved_path, tally *sum);

/* From the oracle or, where that gives up, from a new session. Returns false if neither has it. */
bool find_truth(player *game, span assumed, measure wanted, amount *truth);

void check_circuit(player *game, const line *query, const recount_value *reply);
void check_reply(player *game, const line *query, const recount_value *reply);

#endif
