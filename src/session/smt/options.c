/* set-option, get-option and get-info. */
#include "session/smt/dialogue.h"

#include <inttypes.h>
#include <string.h>

static const struct {
    const char *keyword;
    rc_smt_switch which;
} switches[] = {{":print-success", RC_SMT_PRINT_SUCCESS},
                {":random-models", RC_SMT_RANDOM_MODELS},
                {":produce-unsat-cores", RC_SMT_PRODUCE_CORES},
                {":produce-assertions", RC_SMT_PRODUCE_ASSERTIONS},
                {":interactive-mode", RC_SMT_PRODUCE_ASSERTIONS},
                {":produce-models", RC_SMT_PRODUCE_MODELS},
                {":produce-assignments", RC_SMT_PRODUCE_ASSIGNMENTS},
                {":produce-unsat-assumptions", RC_SMT_PRODUCE_ASSUMPTIONS}};

/* RC_SMT_SWITCH_COUNT if the keyword is none. */
static rc_smt_switch switch_at(const rc_smt_script *script, uint32_t at) {
    for (size_t i = 0; i < RC_COUNT_OF(switches); i++)
        if (rc_smt_is(script, at, switches[i].keyword))
            return switches[i].which;
    return RC_SMT_SWITCH_COUNT;
}

static recount_status get(recount_session *session, recount_query *query, uint64_t size,
                          recount_value **result) {
    (void)query, (void)size;
    return recount_get(session, result);
}

static const char *text_at(const rc_smt_dialogue *dialogue, uint32_t at) {
    rc_slice text = rc_smt_place(dialogue->state.script, at);
    size_t quotes = rc_smt_kind_at(dialogue->state.script, at) == RC_SMT_STRING;
    return rc_duplicate_text(dialogue->scratch, text.start + quotes, text.size - 2 * quotes);
}

static const char *key_at(const rc_smt_dialogue *dialogue, uint32_t at) {
    if (rc_smt_is(dialogue->state.script, at, ":random-seed"))
        return "seed";
    return rc_smt_is(dialogue->state.script, at, ":reproducible-resource-limit") ? "budget"
                                                                                 : text_at(dialogue, at) + 1;
}

/* To Z3 and its clients a time-out is a numeral of milliseconds, and a limit of 0 is none. */
bool rc_smt_read_option(rc_smt_dialogue *dialogue, uint32_t at, const char **key, const char **value) {
    *key = key_at(dialogue, at);
    *value = text_at(dialogue, at + 1);
    bool is_timeout = strcmp(*key, "timeout") == 0;
    if ((is_timeout || strcmp(*key, "budget") == 0) && strcmp(*value, "0") == 0)
        *value = "none";
    else if (is_timeout && rc_smt_kind_at(dialogue->state.script, at + 1) == RC_SMT_NUMERAL)
        *value = rc_format(dialogue->scratch, "%se-3", *value);
    else if (strcmp(*value, "true") == 0 || strcmp(*value, "false") == 0)
        *value = **value == 't' ? "on" : "off";
    return recount_value_field(rc_smt_ask(dialogue, get, 0), *key) != NULL;
}

/* A client that tunes Z3 or cvc5 expects no reply, and `unsupported` would put it out of step. None of these
 * changes what a formula means. */
static bool changes_nothing(const rc_smt_dialogue *dialogue) {
    static const char *const beginnings[] = {":verbos",
                                             ":diagnostic-output-channel",
                                             ":incremental",
                                             ":auto_config",
                                             ":auto-config",
                                             ":model",
                                             ":smt.",
                                             ":sat.",
                                             ":pp.",
                                             ":parallel.",
                                             ":smtlib2_compliant"};
    const char *keyword = text_at(dialogue, 2), *value = text_at(dialogue, 3);
    for (size_t i = 0; i < RC_COUNT_OF(beginnings); i++)
        if (strncmp(keyword, beginnings[i], strlen(beginnings[i])) == 0)
            return true;
    return (strcmp(keyword, ":regular-output-channel") == 0 && strcmp(value, "stdout") == 0) ||
           (strcmp(keyword, ":produce-proofs") == 0 && strcmp(value, "false") == 0);
}

static void set_switch(rc_smt_state *state, rc_smt_switch which) {
    bool on = rc_smt_read_switch(state->script, 3);
    bool shapes_assertions = which == RC_SMT_PRODUCE_CORES || which == RC_SMT_PRODUCE_ASSERTIONS;
    if (shapes_assertions && on && !state->switches[which] && state->asserted.size > 0)
        rc_smt_refuse(state->script, RECOUNT_ERROR_OPTION, 2, "must be set before the first assertion");
    state->switches[which] = on;
}

static void require_keyword(rc_smt_script *script, uint32_t parts, const char *form) {
    rc_smt_require_parts(script, 0, rc_smt_kind_at(script, 2) == RC_SMT_KEYWORD ? parts : UINT32_MAX, form);
}

void rc_smt_set_option(rc_smt_dialogue *dialogue) {
    rc_smt_script *script = dialogue->state.script;
    const char *key, *value;
    require_keyword(script, 2, "(set-option :KEY VALUE)");
    if (rc_smt_set_global(script, 0) || changes_nothing(dialogue))
        return;
    if (switch_at(script, 2) != RC_SMT_SWITCH_COUNT)
        set_switch(&dialogue->state, switch_at(script, 2));
    else if (rc_smt_read_option(dialogue, 2, &key, &value))
        rc_smt_check_call(dialogue, recount_set(dialogue->session, key, value));
    else
        rc_smt_say(dialogue, "unsupported");
}

void rc_smt_get_option(rc_smt_dialogue *dialogue) {
    rc_smt_script *script = dialogue->state.script;
    require_keyword(script, 1, "(get-option :KEY)");
    const recount_value *value = recount_value_field(rc_smt_ask(dialogue, get, 0), key_at(dialogue, 2));
    if (switch_at(script, 2) != RC_SMT_SWITCH_COUNT)
        rc_smt_say(dialogue, dialogue->state.switches[switch_at(script, 2)] ? "true" : "false");
    else if (rc_smt_is(script, 2, ":global-declarations"))
        rc_smt_say(dialogue, script->global ? "true" : "false");
    else if (value && recount_value_type(value) != RECOUNT_NULL)
        rc_smt_say_value(dialogue, value);
    else
        rc_smt_say(dialogue, value ? "0" : "unsupported");
}

static recount_status stats(recount_session *session, recount_query *query, uint64_t size,
                            recount_value **result) {
    (void)query, (void)size;
    return recount_stats(session, result);
}

/* NULL for a keyword that is not known. */
static const char *information(rc_smt_dialogue *dialogue) {
    const rc_smt_script *script = dialogue->state.script;
    if (rc_smt_is(script, 2, ":name"))
        return "\"recount\"";
    if (rc_smt_is(script, 2, ":authors"))
        return "\"the recount project\"";
    if (rc_smt_is(script, 2, ":version"))
        return rc_format(dialogue->scratch, "\"%s\"", recount_version());
    if (rc_smt_is(script, 2, ":error-behavior"))
        return "continued-execution";
    if (rc_smt_is(script, 2, ":assertion-stack-levels"))
        return rc_format(dialogue->scratch, "%" PRIu64, script->depth);
    if (!rc_smt_is(script, 2, ":reason-unknown"))
        return NULL;
    if (dialogue->state.answer != RC_SMT_UNKNOWN)
        rc_fail(RECOUNT_ERROR_ABSENT,
                "this needs a check-sat that said unknown, and no assert, push or pop since");
    return dialogue->state.reason;
}

void rc_smt_get_info(rc_smt_dialogue *dialogue) {
    require_keyword(dialogue->state.script, 1, "(get-info :KEY)");
    const char *value = information(dialogue);
    if (value)
        rc_smt_say(dialogue, rc_format(dialogue->scratch, "(%s %s)", text_at(dialogue, 2), value));
    else if (rc_smt_is(dialogue->state.script, 2, ":all-statistics"))
        rc_smt_say_value(dialogue, rc_smt_ask(dialogue, stats, 0));
    else
        rc_smt_say(dialogue, "unsupported");
}
