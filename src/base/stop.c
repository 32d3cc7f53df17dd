#include "base/stop.h"

#include <stddef.h>
#include <time.h>

double rc_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void rc_stop_raise(rc_stop *stop, rc_reason reason) {
    rc_reason running = RC_RUNNING;
    atomic_compare_exchange_strong(&stop->reason, &running, reason);
}

bool rc_stop_poll(rc_stop *stop) {
    if (stop->cancelled && atomic_load(stop->cancelled))
        rc_stop_raise(stop, RC_CANCELLED);
    else if (stop->deadline > 0 && rc_clock() >= stop->deadline)
        rc_stop_raise(stop, RC_TIMEOUT);
    return atomic_load(&stop->reason) != RC_RUNNING;
}

bool rc_stop_is_asynchronous(const rc_stop *stop) { return stop->cancelled || stop->deadline > 0; }

void rc_stop_charge(rc_stop *stop, uint64_t conflicts) {
    uint64_t spent = atomic_fetch_add(&stop->conflicts, conflicts) + conflicts;
    if (stop->budget > 0 && spent >= stop->budget)
        rc_stop_raise(stop, RC_BUDGET);
}

uint64_t rc_stop_allowance(const rc_stop *stop) {
    if (stop->budget == 0)
        return UINT64_MAX;
    uint64_t spent = atomic_load(&stop->conflicts);
    return spent < stop->budget ? stop->budget - spent : 0;
}

const char *rc_reason_word(rc_reason reason) {
    static const char *const words[] = {NULL, "timeout", "budget", "memory", "cancelled"};
    return words[reason];
}
