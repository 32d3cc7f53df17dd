/* Counted work, in units of about 10 ns. Schedules follow it instead of the clock, so they repeat. A meter
 * belongs to the asking thread. */
#ifndef RC_BASE_METER_H
#define RC_BASE_METER_H

#include "base/stop.h"

typedef struct rc_meter {
    rc_stop *stop;
    uint64_t work, next_pause;
    bool halted;
    /* Or NULL. Gets the thread now and then, for progress or for a rival's turn; true halts the work. */
    bool (*pause)(void *context, uint64_t work);
    void *context;
} rc_meter;

bool rc_meter_pause(rc_meter *meter);

/* Returns whether the work has to end. */
static inline bool rc_meter_spend(rc_meter *meter, uint64_t work) {
    meter->work += work;
    return meter->work >= meter->next_pause ? rc_meter_pause(meter) : meter->halted;
}

/* The same, for after a step that may have seen the stop by itself. */
bool rc_meter_check(rc_meter *meter, uint64_t work);

#endif
