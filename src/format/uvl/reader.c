#include "format/reading.h"

void rc_read_uvl(rc_reading *reading) {
    rc_fail(RECOUNT_ERROR_UNSUPPORTED, "%s: UVL is not supported", reading->label);
}
