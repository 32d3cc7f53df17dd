/* The command line of the one-shots, `serve`, `smt` and the REPL: the library's options and a few flags
 * more. Every mistake in it is an `option` error. */
#ifndef RC_CLI_FLAGS_H
#define RC_CLI_FLAGS_H

#include "base/vector.h"

#include <recount/recount.h>

typedef enum rc_flag_scope {
    RC_FOR_SERVE = 1,
    RC_FOR_COUNT = 2,
    RC_FOR_SAMPLE = 4,
    RC_FOR_SMT = 8,
    RC_FOR_ENUMERATE = 16,
    RC_FOR_COMPILE = 32
} rc_flag_scope;

typedef enum rc_flag {
    RC_FLAG_OUTPUT,
    RC_FLAG_SAMPLES,
    RC_FLAG_SAMPLEOUT,
    RC_FLAG_LIMIT,
    RC_FLAG_FORMAT,
    RC_FLAG_OUT,
    RC_FLAG_PROJECT,
    RC_FLAG_VERB,
    RC_FLAG_SOCKET,
    RC_FLAG_JOURNAL,
    RC_FLAG_COUNT
} rc_flag;

typedef struct rc_setting {
    const char *key, *value;
} rc_setting;

typedef enum rc_peer_field {
    RC_FIELD_ANY,
    RC_FIELD_INTEGER,
    RC_FIELD_RATIONAL,
    RC_FIELD_FLOAT
} rc_peer_field;

/* What another program's flags ask for that is no option of the library. */
typedef struct rc_peer {
    bool approxmc, ganak; /* whose lines a script expects */
    rc_peer_field field;
    bool may_estimate; /* after `exact_seconds` */
    double exact_seconds;
    const char *task;    /* the competition's type, or NULL */
    const char *ignored; /* the flags that were passed over, or NULL */
} rc_peer;

typedef struct rc_flags {
    RC_VECTOR(rc_setting) settings;
    const char *values[RC_FLAG_COUNT]; /* NULL where a flag was not given */
    const char *file;
    bool help;
    rc_peer peer;
} rc_flags;

/* `argv` holds only the arguments after the subcommand. */
void rc_flags_read(rc_pool *pool, rc_flag_scope scope, int argc, char **argv, rc_flags *flags);

void rc_flags_take_file(rc_flags *flags, const char *path);

/* The value that the command line gave one of the library's options, or NULL. */
const char *rc_flags_setting(const rc_flags *flags, const char *key);

uint64_t rc_flags_number(const rc_flags *flags, rc_flag flag, uint64_t otherwise);

/* Gives a session the options of the command line. */
void rc_flags_apply(const rc_flags *flags, recount_session *session);

void rc_flags_print_help(rc_pool *pool, rc_flag_scope scope);

#endif
