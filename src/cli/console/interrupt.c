#include "cli/console/interrupt.h"

#include "base/stop.h"

#include <sched.h>
#include <signal.h>
#include <stdatomic.h>

/* `timeout` and its like send one signal twice, to the process and to its group. */
static const double insisting_seconds = 1;

static _Atomic(recount_query *) watched;
static atomic_int handlers_running; /* on any of the library's threads */
static atomic_bool came, insisting_ends;
static _Atomic double first_came;

static void on_signal(int number) {
    atomic_fetch_add(&handlers_running, 1);
    recount_query *query = atomic_load(&watched);
    if (query)
        recount_cancel(query);
    atomic_fetch_sub(&handlers_running, 1);
    double now = rc_clock();
    if (!atomic_exchange(&came, true)) {
        atomic_store(&first_came, now);
    } else if (atomic_load(&insisting_ends) && now > atomic_load(&first_came) + insisting_seconds) {
        sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
        raise(number);
    }
}

void rc_interrupt_on(int number, bool may_insist) {
    atomic_store(&insisting_ends, may_insist);
    struct sigaction inherited;
    if (sigaction(number, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
        sigaction(number, &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_RESTART}, NULL);
}

void rc_interrupt_watch(recount_query *query) {
    atomic_store(&watched, query);
    while (atomic_load(&handlers_running) > 0)
        sched_yield();
}

bool rc_interrupt_came(void) { return atomic_exchange(&came, false); }
