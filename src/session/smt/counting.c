/* get-count and get-probability. */
#include "base/limits.h"
#include "session/query/request.h"
#include "session/smt/question.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Counts */

static recount_status count(recount_session *session, recount_query *query, uint64_t size,
                            recount_value **result) {
    (void)size;
    return recount_count(session, query, result);
}

/* A stopped query has a guess at most, which a client must not take for a count. */
static void say_count(rc_smt_dialogue *dialogue, const recount_value *result) {
    if (rc_smt_flag(result, "complete"))
        rc_smt_say_value(dialogue, recount_value_field(result, "count"));
    else
        rc_smt_say(dialogue, "unknown");
}

void rc_smt_get_count(rc_smt_dialogue *dialogue) {
    rc_smt_question asked = rc_smt_begin_question(dialogue);
    rc_smt_pose(&asked, 2);
    const recount_value *result = rc_smt_ask(dialogue, count, 0);
    rc_smt_say(dialogue, "(:count ");
    say_count(dialogue, result);
    rc_smt_say_field(dialogue, result, "exact");
    for (size_t i = 0; i < recount_value_size(result); i++) {
        const char *key = recount_value_key(result, i);
        if (strcmp(key, "count") != 0 && strcmp(key, "exact") != 0)
            rc_smt_say_field(dialogue, result, key);
    }
    rc_smt_say(dialogue, ")");
}

/* ---- Shares */

/* Each of the two counts gets half of the tolerance, so that their ratio has the whole. */
static void halve_tolerance(rc_smt_dialogue *dialogue) {
    rc_options options = dialogue->session->preferences.options;
    const rc_chars *given = &dialogue->query->options;
    for (size_t at = 0; at < given->size;) {
        const char *key = given->items + at, *value = key + strlen(key) + 1;
        rc_options_set(&options, key, value);
        at += strlen(key) + strlen(value) + 2;
    }
    double epsilon = RC_MAX(sqrt(1 + options.epsilon) - 1, RC_MIN_EPSILON);
    double delta = RC_MAX(options.delta / 2, RC_MIN_DELTA);
    rc_smt_set_for_query(dialogue, "epsilon", rc_format(dialogue->scratch, "%.0fe-15", epsilon * 1e15));
    rc_smt_set_for_query(dialogue, "delta", rc_format(dialogue->scratch, "%.0fe-15", delta * 1e15));
}

/* A count is digits with perhaps a point and an exponent. NULL if the field is null. */
static mpf_ptr number_in(rc_pool *pool, const recount_value *result, const char *key) {
    const char *text = recount_value_text(recount_value_field(result, key));
    if (!text)
        return NULL;
    size_t whole = strspn(text, "0123456789");
    const char *fraction = text + whole + (text[whole] == '.');
    size_t places = strspn(fraction, "0123456789");
    long exponent = (fraction[places] ? strtol(fraction + places + 1, NULL, 10) : 0) - (long)places;
    mpf_ptr number = rc_real_new(pool);
    (void)mpf_set_str(number,
                      rc_format(pool, "%.*s%.*se%ld", (int)whole, text, (int)places, fraction, exponent), 10);
    return number;
}

static void say_share(rc_smt_dialogue *dialogue, mpf_ptr part, mpf_srcptr whole, const char *otherwise) {
    if (!part || !whole || mpf_sgn(whole) == 0) {
        rc_smt_say(dialogue, otherwise);
    } else if (mpf_sgn(part) == 0 || mpf_cmp(part, whole) >= 0) {
        rc_smt_say(dialogue, mpf_sgn(part) == 0 ? "0.0" : "1.0");
    } else {
        rc_number *share = rc_number_new(dialogue->scratch);
        mpf_div(part, part, whole);
        rc_number_set_real(share, part);
        rc_smt_say_number(dialogue, rc_number_text(dialogue->scratch, share));
    }
}

static double real_in(const recount_value *result, const char *key) {
    return recount_value_real(recount_value_field(result, key));
}

static void say_both(rc_smt_dialogue *dialogue, const recount_value *part, const recount_value *whole,
                     const char *key) {
    rc_smt_say(dialogue, rc_format(dialogue->scratch, " :%s %s", key,
                                   rc_smt_flag(part, key) && rc_smt_flag(whole, key) ? "true" : "false"));
}

/* `part` is NULL if the first count was stopped. */
static void say_probability(rc_smt_dialogue *dialogue, const recount_value *part,
                            const recount_value *whole) {
    rc_pool *pool = dialogue->scratch;
    rc_smt_say(dialogue, "(:probability ");
    say_share(dialogue, rc_smt_flag(part, "complete") ? number_in(pool, part, "count") : NULL,
              number_in(pool, whole, "count"), "unknown");
    say_both(dialogue, part, whole, "exact");
    rc_smt_say(dialogue, " :count ");
    say_count(dialogue, part);
    rc_smt_say(dialogue, " :total ");
    say_count(dialogue, whole);
    rc_smt_say(dialogue, " :epsilon ");
    double epsilon = real_in(part, "epsilon");
    rc_smt_say_real(dialogue, round((epsilon + (1 + epsilon) * real_in(whole, "epsilon")) * 1e12) / 1e12);
    rc_smt_say(dialogue, " :delta ");
    rc_smt_say_real(dialogue, real_in(part, "delta") + real_in(whole, "delta"));
    rc_smt_say(dialogue, " :lower ");
    say_share(dialogue, number_in(pool, part, "lower"), number_in(pool, whole, "upper"), "0.0");
    rc_smt_say(dialogue, " :upper ");
    say_share(dialogue, number_in(pool, part, "upper"), number_in(pool, whole, "lower"), "1.0");
    say_both(dialogue, part, whole, "guaranteed");
    say_both(dialogue, part, whole, "complete");
    if (!rc_smt_flag(part, "complete"))
        rc_smt_say_field(dialogue, part ? part : whole, "reason");
    rc_smt_say(dialogue, ")");
}

void rc_smt_get_probability(rc_smt_dialogue *dialogue) {
    rc_smt_question asked = rc_smt_begin_question(dialogue);
    if (rc_smt_length(asked.script, 0) < 2)
        rc_smt_refuse(asked.script, RECOUNT_ERROR_SYNTAX, 0, "is not of the form (get-probability TERM)");
    int32_t event = rc_smt_literal_of(dialogue, rc_smt_read_formula(asked.script, 2));
    rc_smt_pose(&asked, rc_smt_next(asked.script, 2));
    halve_tolerance(dialogue);
    const recount_value *whole = rc_smt_ask(dialogue, count, 0), *part = NULL;
    if (rc_smt_flag(whole, "complete")) {
        if (recount_value_type(recount_value_field(whole, "log10")) == RECOUNT_NULL)
            rc_fail(RECOUNT_ERROR_UNSATISFIABLE,
                    "there is no solution, so there is no share of the solutions");
        rc_smt_assume(dialogue, event);
        part = rc_smt_ask(dialogue, count, 0);
    }
    say_probability(dialogue, part, whole);
}
