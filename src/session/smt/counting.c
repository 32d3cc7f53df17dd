/* get-count, get-probability and get-samples. What one of them is given holds for it alone. */
#include "base/limits.h"
#include "session/query/request.h"
#include "session/smt/dialogue.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Something that a solution gives a value. It is spelled by its token, or else by its binding or read. */
typedef struct observed {
    rc_smt_typed value;
    uint32_t token, binding;
} observed;

typedef struct question {
    rc_smt_dialogue *dialogue;
    rc_smt_script *script;
    RC_VECTOR(observed) projection;
    bool projected;
} question;

/* ---- Reading the question */

static uint32_t list_end(rc_smt_script *script, uint32_t at) {
    if (rc_smt_kind_at(script, at) != RC_SMT_OPEN)
        rc_smt_refuse(script, RECOUNT_ERROR_SYNTAX, at, "is not a list of terms");
    return rc_smt_end(script, at);
}

static void read_assumptions(question *asked, uint32_t list) {
    rc_smt_script *script = asked->script;
    for (uint32_t at = list + 1, end = list_end(script, list); at < end; at = rc_smt_next(script, at)) {
        rc_smt_typed value = rc_smt_read_term(script, at);
        if (!rc_smt_fits_sort(value.sort, RC_SMT_BOOL))
            rc_smt_refuse(script, RECOUNT_ERROR_SYNTAX, at,
                          "is no Bool, so it cannot be assumed; to project on it, write :project (TERM...)");
        rc_smt_assume(asked->dialogue, rc_smt_literal_of(asked->dialogue, value.term));
    }
}

static void read_projection(question *asked, uint32_t list) {
    rc_smt_script *script = asked->script;
    asked->projected = true;
    for (uint32_t at = list + 1, end = list_end(script, list); at < end; at = rc_smt_next(script, at))
        rc_push(asked->dialogue->scratch, asked->projection,
                (observed){rc_smt_read_term(script, at), .token = at});
}

static void set_option(rc_smt_dialogue *dialogue, const char *key, const char *value) {
    if (recount_query_set(dialogue->query, key, value) != RECOUNT_OK)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
}

static void read_attribute(question *asked, uint32_t at) {
    rc_smt_script *script = asked->script;
    const char *key, *value;
    if (rc_smt_kind_at(script, at) != RC_SMT_KEYWORD || at + 1 == rc_smt_end(script, 0))
        rc_smt_refuse(script, RECOUNT_ERROR_SYNTAX, at,
                      "is not a keyword with a value, such as :project (x y)");
    if (rc_smt_is(script, at, ":assuming"))
        read_assumptions(asked, at + 1);
    else if (rc_smt_is(script, at, ":project"))
        read_projection(asked, at + 1);
    else if (rc_smt_read_option(asked->dialogue, at, &key, &value))
        set_option(asked->dialogue, key, value);
    else
        rc_smt_refuse(script, RECOUNT_ERROR_OPTION, at, "is neither :assuming, :project nor an option");
}

static void observe_binding(question *asked, uint32_t binding) {
    rc_push(asked->dialogue->scratch, asked->projection,
            (observed){asked->script->bindings.items[binding].value, .binding = binding});
}

/* Weights last, so that the session need not take them in again for each question. */
static question begin_question(rc_smt_dialogue *dialogue) {
    if (!rc_smt_assume_assertions(dialogue))
        rc_fail(RECOUNT_ERROR_LIMIT, "an assertion is past the limit of %d gates", RC_MAX_GATES);
    rc_smt_encode_weights(dialogue->state.script);
    rc_smt_commit(dialogue);
    dialogue->trial = true;
    return (question){.dialogue = dialogue, .script = dialogue->state.script};
}

/* Reads the rest of the command, from `at` on, and gives the formula what that takes. */
static void pose(question *asked, uint32_t at) {
    rc_smt_script *script = asked->script;
    for (int lists = 0; lists < 2 && rc_smt_kind_at(script, at) == RC_SMT_OPEN;
         lists++, at = rc_smt_next(script, at))
        (lists == 0 ? read_assumptions : read_projection)(asked, at);
    for (; at < rc_smt_end(script, 0); at = rc_smt_next(script, at + 1))
        read_attribute(asked, at);
    for (size_t i = 0; !asked->projected && i < script->projected.size; i++)
        observe_binding(asked, script->projected.items[i].binding);
    asked->projected = asked->projected || script->projected.size > 0;
    rc_smt_declare_constants(script);
    rc_term *terms = rc_new(asked->dialogue->scratch, rc_term, asked->projection.size + 1);
    for (size_t i = 0; i < asked->projection.size; i++)
        terms[i] = asked->projection.items[i].value.term;
    if (asked->projected)
        rc_smt_project(script, terms, asked->projection.size);
    else if (script->encoding.progress.needs_projection)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                RC_SMT_UNCLEAR ", as with :project (TERM...) or (declare-projvar NAME...)");
    rc_smt_commit(asked->dialogue);
}

/* ---- Counts */

static recount_status count(recount_session *session, recount_query *query, uint64_t size,
                            recount_value **result) {
    (void)size;
    return recount_count(session, query, result);
}

static bool says(const recount_value *result, const char *key) {
    return recount_value_boolean(recount_value_field(result, key));
}

/* A stopped query has a guess at most, which a client must not take for a count. */
static void say_count(rc_smt_dialogue *dialogue, const recount_value *result) {
    if (says(result, "complete"))
        rc_smt_say_value(dialogue, recount_value_field(result, "count"));
    else
        rc_smt_say(dialogue, "unknown");
}

void rc_smt_get_count(rc_smt_dialogue *dialogue) {
    question asked = begin_question(dialogue);
    pose(&asked, 2);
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
    set_option(dialogue, "epsilon", rc_format(dialogue->scratch, "%.0fe-15", epsilon * 1e15));
    set_option(dialogue, "delta", rc_format(dialogue->scratch, "%.0fe-15", delta * 1e15));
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
                                   says(part, key) && says(whole, key) ? "true" : "false"));
}

/* `part` is NULL if the first count was stopped. */
static void say_probability(rc_smt_dialogue *dialogue, const recount_value *part,
                            const recount_value *whole) {
    rc_pool *pool = dialogue->scratch;
    rc_smt_say(dialogue, "(:probability ");
    say_share(dialogue, says(part, "complete") ? number_in(pool, part, "count") : NULL,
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
    if (!says(part, "complete"))
        rc_smt_say_field(dialogue, part ? part : whole, "reason");
    rc_smt_say(dialogue, ")");
}

void rc_smt_get_probability(rc_smt_dialogue *dialogue) {
    question asked = begin_question(dialogue);
    if (rc_smt_length(asked.script, 0) < 2)
        rc_smt_refuse(asked.script, RECOUNT_ERROR_SYNTAX, 0, "is not of the form (get-probability TERM)");
    int32_t event = rc_smt_literal_of(dialogue, rc_smt_read_formula(asked.script, 2));
    pose(&asked, rc_smt_next(asked.script, 2));
    halve_tolerance(dialogue);
    const recount_value *whole = rc_smt_ask(dialogue, count, 0), *part = NULL;
    if (says(whole, "complete")) {
        if (recount_value_type(recount_value_field(whole, "log10")) == RECOUNT_NULL)
            rc_fail(RECOUNT_ERROR_UNSATISFIABLE,
                    "there is no solution, so there is no share of the solutions");
        rc_smt_assume(dialogue, event);
        part = rc_smt_ask(dialogue, count, 0);
    }
    say_probability(dialogue, part, whole);
}

/* ---- Samples */

/* A column of the samples: "(NAME " and the term whose value follows. */
typedef struct column {
    rc_chars opening;
    rc_smt_typed value;
} column;

typedef RC_VECTOR(column) columns;

static void write_text(const question *asked, rc_chars *text, const char *more) {
    rc_append(asked->dialogue->scratch, *text, more, strlen(more));
}

static void add_elements(const question *asked, columns *table, rc_term array) {
    rc_smt_script *script = asked->script;
    const rc_smt_binding *declaration = rc_smt_declaration_of(script, array);
    rc_u32s reads = rc_smt_elements_of(script, array);
    for (size_t i = 0; i < reads.size; i++) {
        column element = {.value = {reads.items[i], rc_smt_element_sort(declaration->value.sort)}};
        write_text(asked, &element.opening, "((select ");
        rc_smt_write_name(script, &element.opening, declaration);
        write_text(asked, &element.opening, " ");
        rc_smt_write_value(script, &element.opening,
                           (rc_smt_typed){rc_term_operand(&script->terms, reads.items[i], 1),
                                          rc_smt_index_sort(declaration->value.sort)});
        write_text(asked, &element.opening, ") ");
        rc_push(asked->dialogue->scratch, *table, element);
    }
}

static columns columns_of(question *asked) {
    rc_smt_script *script = asked->script;
    for (uint32_t i = 0; !asked->projected && i < script->bindings.size; i++)
        if (script->bindings.items[i].role == RC_SMT_CONSTANT)
            observe_binding(asked, i);
    columns table = {0};
    for (size_t i = 0; i < asked->projection.size; i++) {
        const observed *item = &asked->projection.items[i];
        if (item->value.sort.index_width > 0) {
            add_elements(asked, &table, item->value.term);
            continue;
        }
        column plain = {.value = item->value};
        write_text(asked, &plain.opening, "(");
        if (item->token != 0)
            rc_smt_spell(script, asked->dialogue->scratch, &plain.opening, item->token, SIZE_MAX);
        else
            rc_smt_write_name(script, &plain.opening, &script->bindings.items[item->binding]);
        write_text(asked, &plain.opening, " ");
        rc_push(asked->dialogue->scratch, table, plain);
    }
    return table;
}

static void say_sample(const question *asked, const columns *table, const recount_value *sample,
                       rc_chars *values) {
    rc_smt_dialogue *dialogue = asked->dialogue;
    rc_terms_mark mark = rc_terms_position(&asked->script->terms);
    const int32_t *literals = recount_value_literals(sample);
    for (size_t i = 0; i < recount_value_size(sample); i++)
        values->items[abs(literals[i])] = (char)(literals[i] > 0);
    rc_smt_say(dialogue, "\n  (");
    for (size_t i = 0; i < table->size; i++) {
        rc_smt_typed value = table->items[i].value;
        value.term = rc_smt_value_under(asked->script, value.term, values);
        rc_smt_say(dialogue, i > 0 ? " " : "");
        rc_append(dialogue->scratch, dialogue->reply, table->items[i].opening.items,
                  table->items[i].opening.size);
        rc_smt_write_value(asked->script, &dialogue->reply, value);
        rc_smt_say(dialogue, ")");
    }
    rc_smt_say(dialogue, ")");
    rc_terms_restore(&asked->script->terms, &mark);
    if (dialogue->reply.size > RC_MAX_REPLY_SIZE)
        rc_fail(RECOUNT_ERROR_LIMIT, "the samples are past the limit of %d bytes in one reply",
                RC_MAX_REPLY_SIZE);
}

void rc_smt_get_samples(rc_smt_dialogue *dialogue) {
    question asked = begin_question(dialogue);
    if (rc_smt_length(asked.script, 0) < 2)
        rc_smt_refuse(asked.script, RECOUNT_ERROR_SYNTAX, 0, "is not of the form (get-samples NUMBER)");
    uint32_t wanted = rc_smt_number(asked.script, 2);
    pose(&asked, 3);
    columns table = columns_of(&asked);
    const recount_value *result = rc_smt_ask(dialogue, recount_sample, wanted);
    if (!says(result, "complete")) {
        rc_smt_say(dialogue, "unknown");
        return;
    }
    const recount_value *samples = recount_value_field(result, "samples");
    rc_chars values = {0};
    rc_resize(dialogue->scratch, values, (size_t)dialogue->source.variables + 1);
    rc_smt_say(dialogue, "(");
    for (size_t i = 0; i < recount_value_size(samples); i++)
        say_sample(&asked, &table, recount_value_item(samples, i), &values);
    rc_smt_say(dialogue, "\n)");
}

/* A client that asks this way knows nothing of projections, so unclear arrays are left out of the draw. */
const recount_value *rc_smt_draw_model(rc_smt_dialogue *dialogue, const char **reason) {
    rc_smt_script *script = dialogue->state.script;
    question asked = {.dialogue = dialogue, .script = script};
    dialogue->trial = true;
    asked.projected = script->projected.size == 0 && script->encoding.progress.needs_projection;
    for (uint32_t i = 0; asked.projected && i < script->bindings.size; i++)
        if (script->bindings.items[i].role == RC_SMT_CONSTANT &&
            script->bindings.items[i].value.sort.index_width == 0)
            observe_binding(&asked, i);
    pose(&asked, rc_smt_end(script, 0));
    set_option(dialogue, "extend", "on");
    const recount_value *result = rc_smt_ask(dialogue, recount_sample, 1);
    *reason = recount_value_text(recount_value_field(result, "reason"));
    return recount_value_item(recount_value_field(result, "samples"), 0);
}
