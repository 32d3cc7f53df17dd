#include "tester/clock.h"

#include <stdatomic.h>
#include <time.h>

#define TIMEOUT "1000"

/* The clock leaps at several looks in a row, as the first may be the one from which the deadline is set. */
enum { LEAP_SECONDS = 1001, STOPPING_LOOKS = 3 };

static atomic_uint looks_left;
static atomic_long leaps;
static recount_query *_Atomic to_cancel;

int real_clock(clockid_t clock, struct timespec *now) __asm__("__real_clock_gettime");
int rigged_clock(clockid_t clock, struct timespec *now) __asm__("__wrap_clock_gettime");

__attribute__((used)) int rigged_clock(clockid_t clock, struct timespec *now) {
    unsigned left = atomic_load(&looks_left);
    if (left > 0 && atomic_compare_exchange_strong(&looks_left, &left, left - 1) && left <= STOPPING_LOOKS) {
        if (to_cancel)
            recount_cancel(to_cancel);
        else
            leaps++;
    }
    int status = real_clock(clock, now);
    now->tv_sec += leaps * LEAP_SECONDS;
    return status;
}

void clock_rig(recount_query *query, stop when) {
    if (when.look > 0)
        recount_query_set(query, "timeout", TIMEOUT);
    to_cancel = when.cancels ? query : NULL;
    looks_left = when.look > 0 ? when.look + STOPPING_LOOKS - 1 : 0;
}

void clock_release(void) { looks_left = 0; }

void stop_print(FILE *stream, stop when) {
    if (when.look > 0)
        fprintf(stream, "# that query was %s at look %u at the clock\n",
                when.cancels ? "cancelled" : "timed out", when.look);
}
