#include "session/smt/question.h"

#include "base/limits.h"

static uint32_t list_end(rc_smt_script *script, uint32_t at) {
    if (rc_smt_kind_at(script, at) != RC_SMT_OPEN)
        rc_smt_refuse(script, RECOUNT_ERROR_SYNTAX, at, "is not a list of terms");
    return rc_smt_end(script, at);
}

static void read_assumptions(rc_smt_question *asked, uint32_t list) {
    rc_smt_script *script = asked->script;
    for (uint32_t at = list + 1, end = list_end(script, list); at < end; at = rc_smt_next(script, at)) {
        rc_smt_typed value = rc_smt_read_term(script, at);
        if (!rc_smt_fits_sort(value.sort, RC_SMT_BOOL))
            rc_smt_refuse(script, RECOUNT_ERROR_SYNTAX, at,
                          "is no Bool, so it cannot be assumed; to project on it, write :project (TERM...)");
        rc_smt_assume(asked->dialogue, rc_smt_literal_of(asked->dialogue, value.term));
    }
}

static void read_projection(rc_smt_question *asked, uint32_t list) {
    rc_smt_script *script = asked->script;
    asked->projected = true;
    for (uint32_t at = list + 1, end = list_end(script, list); at < end; at = rc_smt_next(script, at))
        rc_push(asked->dialogue->scratch, asked->projection,
                (rc_smt_observed){rc_smt_read_term(script, at), .token = at});
}

void rc_smt_set_for_query(rc_smt_dialogue *dialogue, const char *key, const char *value) {
    if (recount_query_set(dialogue->query, key, value) != RECOUNT_OK)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
}

static void read_attribute(rc_smt_question *asked, uint32_t at) {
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
        rc_smt_set_for_query(asked->dialogue, key, value);
    else
        rc_smt_refuse(script, RECOUNT_ERROR_OPTION, at, "is neither :assuming, :project nor an option");
}

void rc_smt_observe(rc_smt_question *asked, uint32_t binding) {
    rc_push(asked->dialogue->scratch, asked->projection,
            (rc_smt_observed){asked->script->bindings.items[binding].value, .binding = binding});
}

/* Weights last, so that the session need not take them in again for each question. */
rc_smt_question rc_smt_begin_question(rc_smt_dialogue *dialogue) {
    if (!rc_smt_assume_assertions(dialogue))
        rc_fail(RECOUNT_ERROR_LIMIT, "an assertion is past the limit of %d gates", RC_MAX_GATES);
    rc_smt_encode_weights(dialogue->state.script);
    rc_smt_commit(dialogue);
    dialogue->trial = true;
    return (rc_smt_question){.dialogue = dialogue, .script = dialogue->state.script};
}

void rc_smt_pose(rc_smt_question *asked, uint32_t at) {
    rc_smt_script *script = asked->script;
    for (int lists = 0; lists < 2 && rc_smt_kind_at(script, at) == RC_SMT_OPEN;
         lists++, at = rc_smt_next(script, at))
        (lists == 0 ? read_assumptions : read_projection)(asked, at);
    for (; at < rc_smt_end(script, 0); at = rc_smt_next(script, at + 1))
        read_attribute(asked, at);
    for (size_t i = 0; !asked->projected && i < script->projected.size; i++)
        rc_smt_observe(asked, script->projected.items[i].binding);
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
