#include "base/tuning.h"

#include "base/error.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define ROW(name, preset, least, most) {#name, offsetof(rc_tuning, name), preset, least, most},
const rc_tuning_row rc_tuning_rows[RC_TUNING_ROWS] = {RC_TUNING(ROW)};

#define PRESET(name, preset, least, most) preset,
const rc_tuning rc_default_tuning = {RC_TUNING(PRESET)};

#define IN_RANGE(name, preset, least, most) \
    _Static_assert((least) <= (preset) && (preset) <= (most), #name " starts outside its range");
RC_TUNING(IN_RANGE)

void rc_tuning_set(rc_tuning *tuning, const char *name, const char *value) {
    const rc_tuning_row *row = rc_tuning_rows;
    while (strcmp(row->name, name) != 0)
        if (++row == rc_tuning_rows + RC_TUNING_ROWS)
            rc_fail(RECOUNT_ERROR_OPTION, "this release has no such internal option");
    uint64_t number = strtoull(value, NULL, 10);
    if (!*value || value[strspn(value, "0123456789")] || number < row->least || number > row->most)
        rc_fail(RECOUNT_ERROR_OPTION, "tune.%s takes a whole number from %" PRIu64 " to %" PRIu64, row->name,
                row->least, row->most);
    memcpy((char *)tuning + row->offset, &number, sizeof number);
}
