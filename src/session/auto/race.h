/* One query for one or both engines. Hashing runs on the asking thread, and the exact engine gets its turns
 * in the pauses. With a second thread a turn runs until the next pause, where the two meet; so who wins
 * depends on counted work alone. */
#ifndef RC_SESSION_AUTO_RACE_H
#define RC_SESSION_AUTO_RACE_H

#include "count/hash/hash.h"
#include "session/auto/compiling.h"
#include "session/auto/schedule.h"

/* The caller sets the first four members, and starts `compiling` if the exact engine takes part. */
typedef struct rc_race {
    const rc_query *query;
    rc_hash *hash;
    rc_schedule schedule;
    rc_compiling compiling;
    rc_meter meter;
    bool hashed; /* the hashing engine has an answer, if only a stopped one */
    uint64_t next_turn, next_progress;
    rc_answer so_far;
} rc_race;

/* `hash` does the hashing engine's part, with the race's meter. Returns whether the circuit is ready;
 * otherwise `hash` has finished, or the query has stopped. */
bool rc_race_run(rc_race *race, void (*hash)(void *context), void *context);

/* Gives the exact engine more work by itself; returns whether the circuit is ready. */
bool rc_race_compile(rc_race *race, uint64_t work);

/* After hashing has given an estimate: lets the exact engine use up what the schedule still grants it. */
void rc_race_encore(rc_race *race);

#endif
