/* Why and when a query ends early. All threads of a query share one rc_stop, and the first reason stays. */
#ifndef RC_BASE_STOP_H
#define RC_BASE_STOP_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum rc_reason { RC_RUNNING, RC_TIMEOUT, RC_BUDGET, RC_MEMORY, RC_CANCELLED } rc_reason;

/* A zeroed rc_stop never stops. */
typedef struct rc_stop {
    const atomic_bool *cancelled; /* or NULL */
    double deadline;              /* on rc_clock, or 0 */
    uint64_t budget;              /* conflicts, or 0 */
    _Atomic uint64_t conflicts;
    _Atomic rc_reason reason;
} rc_stop;

/* Seconds on a clock that never goes back. */
double rc_clock(void);

/* Whether to stop now. It may read the clock, so inner loops call it every few thousand steps. */
bool rc_stop_poll(rc_stop *stop);

/* Whether the clock or another thread can stop the query. */
bool rc_stop_is_asynchronous(const rc_stop *stop);

void rc_stop_charge(rc_stop *stop, uint64_t conflicts);
void rc_stop_raise(rc_stop *stop, rc_reason reason);

/* The conflicts that the budget still allows; UINT64_MAX without one. */
uint64_t rc_stop_allowance(const rc_stop *stop);

/* The protocol's word, such as "timeout"; NULL for RC_RUNNING. */
const char *rc_reason_word(rc_reason reason);

#endif
