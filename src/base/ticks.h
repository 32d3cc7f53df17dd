/* The work counter. Every schedule follows it and never the clock, so replies repeat.
 *
 * A tick is about one look at a literal, 2 to 3 ns. Each long loop adds to `spent`. One that can resume ends
 * when rc_ticks_over says so; one that cannot goes on past the limit, unless rc_ticks_stopped. A counter
 * belongs to one thread. */
#ifndef RC_BASE_TICKS_H
#define RC_BASE_TICKS_H

#include "base/stop.h"
#include "base/tuning.h"

typedef struct rc_ticks {
    uint64_t spent, limit, next_poll;
    rc_stop *stop;
    const rc_tuning *tuning;
    bool stopped;
    bool polls_are_conflicts; /* so that `budget` also ends a search that meets none */
} rc_ticks;

static inline uint64_t rc_saturating_sum(uint64_t a, uint64_t b) {
    return b > UINT64_MAX - a ? UINT64_MAX : a + b;
}

/* Lets the work go on for `more` ticks from now. */
static inline void rc_ticks_allow(rc_ticks *ticks, uint64_t more) {
    ticks->limit = rc_saturating_sum(ticks->spent, more);
}

static inline uint64_t rc_ticks_left(const rc_ticks *ticks) {
    return ticks->limit > ticks->spent ? ticks->limit - ticks->spent : 0;
}

/* Notices a stop that another counter has seen, without a look at the clock. */
static inline void rc_ticks_sync(rc_ticks *ticks) {
    ticks->stopped = atomic_load(&ticks->stop->reason) != RC_RUNNING;
}

/* Turns the counter to a query, without a limit. */
static inline void rc_ticks_start(rc_ticks *ticks, rc_stop *stop, const rc_tuning *tuning) {
    ticks->stop = stop;
    ticks->tuning = tuning;
    ticks->limit = UINT64_MAX;
    if (ticks->next_poll == 0)
        ticks->next_poll = tuning->poll_ticks;
    rc_ticks_sync(ticks);
}

static inline rc_ticks rc_ticks_new(rc_stop *stop, const rc_tuning *tuning) {
    rc_ticks ticks = {0};
    rc_ticks_start(&ticks, stop, tuning);
    return ticks;
}

/* Whether the query has stopped. */
static inline bool rc_ticks_stopped(rc_ticks *ticks) {
    if (ticks->spent >= ticks->next_poll) {
        ticks->next_poll = ticks->spent + ticks->tuning->poll_ticks;
        if (ticks->polls_are_conflicts)
            rc_stop_charge(ticks->stop, 1);
        ticks->stopped = rc_stop_poll(ticks->stop);
    }
    return ticks->stopped;
}

/* Whether the query has stopped or the limit is reached. */
static inline bool rc_ticks_over(rc_ticks *ticks) {
    return rc_ticks_stopped(ticks) || ticks->spent >= ticks->limit;
}

static inline void rc_ticks_conflict(rc_ticks *ticks) {
    rc_stop_charge(ticks->stop, 1);
    rc_ticks_sync(ticks);
}

#endif
