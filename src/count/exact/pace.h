/* The work of one turn. Every long loop of the engine adds ticks, asks rc_pace_over, and can be resumed. */
#ifndef RC_COUNT_EXACT_PACE_H
#define RC_COUNT_EXACT_PACE_H

#include "base/stop.h"
#include "base/tuning.h"

/* A tick is one look at a literal or an edge. */
enum { RC_TICKS_PER_UNIT = 4 };

typedef struct rc_pace {
    uint64_t ticks, limit, next_poll;
    rc_stop *stop;
    const rc_tuning *tuning;
    bool stopped;
} rc_pace;

static inline void rc_pace_start(rc_pace *pace, rc_stop *stop, uint64_t units) {
    uint64_t most = (UINT64_MAX - pace->ticks) / RC_TICKS_PER_UNIT;
    pace->limit = pace->ticks + RC_TICKS_PER_UNIT * (units < most ? units : most);
    pace->stop = stop;
    pace->stopped = rc_stop_poll(stop);
}

/* Each poll costs a conflict, so that `budget` also ends a search that meets none. */
static inline bool rc_pace_over(rc_pace *pace) {
    if (pace->ticks >= pace->next_poll) {
        if (pace->next_poll > 0)
            rc_stop_charge(pace->stop, 1);
        pace->next_poll = pace->ticks + pace->tuning->poll_ticks;
        pace->stopped = rc_stop_poll(pace->stop);
    }
    return pace->stopped || pace->ticks >= pace->limit;
}

static inline void rc_pace_conflict(rc_pace *pace) {
    rc_stop_charge(pace->stop, 1);
    pace->stopped = atomic_load(&pace->stop->reason) != RC_RUNNING;
}

#endif
