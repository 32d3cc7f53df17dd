#include "session/query/phases.h"

#include "session/value.h"

const char *rc_phase_word(rc_phase phase) {
    static const char *const words[RC_PHASES] = {
        NULL,        "reduce", "support", "hash",     "preprocess", "simplify", "gates",
        "decompose", "search", "unroll",  "simulate", "importance", "portfolio"};
    return words[phase];
}

bool rc_phase_is_continuous(rc_phase phase) {
    return phase != RC_PHASE_REDUCE && phase != RC_PHASE_PREPROCESS && phase != RC_PHASE_SIMPLIFY &&
           phase != RC_PHASE_GATES;
}

bool rc_phase_differs(rc_phase phase, const rc_statistics *a, const rc_statistics *b) {
#define DIFFERS(name, own, sums) || (phase == RC_PHASE_##own && a->name != b->name)
    return false RC_STATISTICS(DIFFERS);
}

void rc_phase_copy(rc_phase phase, rc_statistics *to, const rc_statistics *from) {
#define COPY(name, own, sums) to->name = phase == RC_PHASE_##own ? from->name : to->name;
    RC_STATISTICS(COPY)
}

void rc_put_phase(recount_value *record, rc_phase phase, const rc_statistics *statistics) {
#define PUT(name, own, sums) \
    if (phase == RC_PHASE_##own) \
        rc_put_size(record, #name, statistics->name);
    RC_STATISTICS(PUT)
    uint64_t all = rc_statistics_ticks(statistics);
    if (phase == RC_PHASE_PORTFOLIO)
        rc_put_size(record, "exact_percent",
                    all > 0 ? (uint64_t)(100 * (double)statistics->exact_ticks / (double)all) : 0);
}

void rc_put_phases(recount_value *result, const rc_statistics *statistics) {

    for (rc_phase phase = RC_PHASE_REDUCE; phase < RC_PHASES; phase++)
        rc_put_phase(result, phase, statistics);
}
