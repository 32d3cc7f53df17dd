#include "base/meter.h"

enum { WORK_PER_PAUSE = 10000 };

bool rc_meter_pause(rc_meter *meter) {
    meter->next_pause = meter->work + WORK_PER_PAUSE;
    if (!meter->halted)
        meter->halted =
            rc_stop_poll(meter->stop) || (meter->pause && meter->pause(meter->context, meter->work));
    return meter->halted;
}

bool rc_meter_check(rc_meter *meter, uint64_t work) {
    meter->halted |= atomic_load(&meter->stop->reason) != RC_RUNNING;
    return rc_meter_spend(meter, work);
}
