/* A session that is driven in SMT-LIB: the script so far, and the command that is being answered. The script
 * is encoded as it comes, so between commands the session's formula is that of the script, scope for scope.
 */
#ifndef RC_SESSION_SMT_DIALOGUE_H
#define RC_SESSION_SMT_DIALOGUE_H

#include "format/smtlib/encode/encode.h"
#include "format/smtlib/model.h"
#include "session/session.h"

typedef enum rc_smt_switch {
    RC_SMT_PRINT_SUCCESS,
    RC_SMT_RANDOM_MODELS,
    RC_SMT_PRODUCE_CORES,
    RC_SMT_PRODUCE_ASSERTIONS,
    RC_SMT_PRODUCE_MODELS, /* these three are always produced */
    RC_SMT_PRODUCE_ASSIGNMENTS,
    RC_SMT_PRODUCE_ASSUMPTIONS,
    RC_SMT_SWITCH_COUNT
} rc_smt_switch;

/* What became of one of the script's assertions. */
typedef struct rc_smt_asserted {
    int32_t literal; /* that every query assumes in its place, so that a core can name it; or 0 */
    uint32_t name;   /* that binding */
    bool oversized;  /* it is past the limit of gates, and has no clauses */
    size_t text_end; /* in `assertion_text` */
} rc_smt_asserted;

typedef enum rc_smt_answer { RC_SMT_UNCHECKED, RC_SMT_SAT, RC_SMT_UNSAT, RC_SMT_UNKNOWN } rc_smt_answer;

/* All that `reset` forgets. */
typedef struct rc_smt_state {
    rc_pool *pool;
    rc_smt_script *script;
    bool switches[RC_SMT_SWITCH_COUNT];
    RC_VECTOR(rc_smt_asserted) asserted;
    rc_chars assertion_text;

    /* Of the last check, until the assertions change. */
    rc_smt_answer answer;
    rc_smt_model model;
    rc_chars failed_assumptions, core;
    char reason[16]; /* for `unknown` */
} rc_smt_state;

typedef struct rc_smt_dialogue {
    recount_session *session;
    rc_preferences first_preferences;
    uint64_t revision; /* of the formula, if that is still the script's */
    rc_reading reading;
    rc_source source; /* what has been encoded, and not yet given to the formula */
    rc_smt_state state;

    /* Of the command, whose tokens are the script's. */
    rc_pool *scratch;
    recount_query *query;
    rc_chars reply;
    rc_smt_mark mark; /* to which the script goes back on failure, or after a trial */
    bool trial;       /* nothing that the command encodes is to last */
    bool trial_scope; /* is open in the formula */
    bool leaving;
} rc_smt_dialogue;

typedef void rc_smt_command(rc_smt_dialogue *dialogue);

/* ---- dialogue.c */

/* Gives the formula what has been encoded. */
void rc_smt_commit(rc_smt_dialogue *dialogue);

/* Checks the status of a public call that the command made on the session. */
void rc_smt_check_call(const rc_smt_dialogue *dialogue, recount_status status);

/* Makes a public call that has a result, which lasts as long as the command. */
typedef recount_status rc_smt_call(recount_session *session, recount_query *query, uint64_t size,
                                   recount_value **result);
const recount_value *rc_smt_ask(rc_smt_dialogue *dialogue, rc_smt_call *call, uint64_t size);

static inline bool rc_smt_flag(const recount_value *result, const char *key) {
    return recount_value_boolean(recount_value_field(result, key));
}

/* ---- reply.c */

void rc_smt_say(rc_smt_dialogue *dialogue, const char *text);

/* The command's expression at `at`. */
void rc_smt_repeat(rc_smt_dialogue *dialogue, uint32_t at);

/* A number in any notation, such as 1.5e-400, as a numeral or decimal. */
void rc_smt_say_number(rc_smt_dialogue *dialogue, const char *number);
void rc_smt_say_real(rc_smt_dialogue *dialogue, double real);

/* A part of a result; a record is a list of attributes. */
void rc_smt_say_value(rc_smt_dialogue *dialogue, const recount_value *value);

/* " :KEY VALUE" */
void rc_smt_say_field(rc_smt_dialogue *dialogue, const recount_value *record, const char *key);

/* ---- assertions.c */

/* Encodes what the script has gained by a command. */
void rc_smt_catch_up(rc_smt_dialogue *dialogue);

/* A literal that is true when the Bool is. */
int32_t rc_smt_literal_of(rc_smt_dialogue *dialogue, rc_term term);

void rc_smt_assume(rc_smt_dialogue *dialogue, int32_t literal);

/* Has the query assume the assertions that are not clauses. Returns whether there were no oversized ones. */
bool rc_smt_assume_assertions(rc_smt_dialogue *dialogue);

rc_smt_command rc_smt_get_assertions;

/* ---- solving.c */

rc_smt_command rc_smt_check_sat, rc_smt_get_value, rc_smt_get_model, rc_smt_get_assignment,
    rc_smt_get_unsat_assumptions, rc_smt_get_unsat_core;

/* ---- counting.c */

rc_smt_command rc_smt_get_count, rc_smt_get_probability;

/* ---- sampling.c */

rc_smt_command rc_smt_get_samples;

/* A random solution of the query, as a literal of each variable; NULL if the query stopped. The weights must
 * have been committed. */
const recount_value *rc_smt_draw_model(rc_smt_dialogue *dialogue, const char **reason);

/* ---- options.c */

rc_smt_command rc_smt_set_option, rc_smt_get_option, rc_smt_get_info;

/* The session's key for the keyword at `at` and its value for what follows; false if it has no such option.
 */
bool rc_smt_read_option(rc_smt_dialogue *dialogue, uint32_t at, const char **key, const char **value);

#endif
