/* The options. One table drives `set`, `get`, the options of a query, flags, help and the journal. */
#ifndef RC_SESSION_OPTIONS_H
#define RC_SESSION_OPTIONS_H

#include "count/query.h"

#include <recount/recount.h>

enum { RC_OPTION_COUNT = 24, RC_OPTION_TEXT_SIZE = 64 };

/* A zero stands for `none` or `auto`. */
typedef struct rc_options {
    double epsilon, delta, kappa, timeout;
    uint64_t seed, budget, threads, memory, verbosity;
    unsigned method, solver, arithmetic, simd;
    bool fresh, progress, names, ack, sync, multisample, extend, reuse, gauss, detach, extract;
} rc_options;

/* A session's options, with the text that each was set from; that is empty if it never was. */
typedef struct rc_preferences {
    rc_options options;
    char texts[RC_OPTION_COUNT][RC_OPTION_TEXT_SIZE];
    rc_tuning tuning;
} rc_preferences;

/* What `auto` means here. */
typedef struct rc_machine {
    unsigned cores;
    uint64_t mebibytes;
    bool capped; /* in its addresses, so that allocations do fail */
} rc_machine;

rc_machine rc_machine_measure(void);

rc_options rc_options_default(void);
const char *rc_option_name(size_t index);

/* Both change nothing if they fail. The first returns the option's index. */
size_t rc_options_set(rc_options *options, const char *key, const char *value);
void rc_preferences_set(rc_preferences *preferences, const char *key, const char *value);

rc_settings rc_options_settings(const rc_options *options, rc_machine machine);
const char *rc_method_word(rc_method method);

/* The fields of recount_get; "methods" and "options" of recount_describe. */
void rc_options_put_values(recount_value *result, const rc_options *options, rc_machine machine);
void rc_options_put_table(recount_value *result);

#endif
