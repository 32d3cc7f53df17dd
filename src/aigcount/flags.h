/* The command line of aigcount. */
#ifndef RC_AIGCOUNT_FLAGS_H
#define RC_AIGCOUNT_FLAGS_H

#include "base/vector.h"

typedef enum rc_row_form { RC_FORM_TABLE, RC_FORM_JSON, RC_FORM_CSV, RC_FORM_PLAIN } rc_row_form;

typedef RC_VECTOR(const char *) rc_arguments;

typedef struct rc_checker_flags {
    const char *circuit, *save, *svg, *recount; /* all but the first may be NULL */
    unsigned depth, witnesses, property;
    bool one_property, all_digits;
    rc_row_form form;
    rc_arguments biases, options; /* INPUT=CHANCE, and KEY=VALUE */
} rc_checker_flags;

/* Ends the process after --help, --version or an unknown flag, and fails for a bad value. */
rc_checker_flags rc_checker_flags_read(rc_pool *pool, int argc, char **argv);

#endif
