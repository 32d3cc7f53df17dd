/* From the script's assertions to the session's clauses, and to the assumptions of a query. */
#include "session/smt/dialogue.h"
#include "session/smt/guard.h"

int32_t rc_smt_literal_of(rc_smt_dialogue *dialogue, rc_term term) {
    rc_smt_script *script = dialogue->state.script;
    rc_smt_declare_constants(script);
    return rc_gates_literal(&script->encoding.gates,
                            rc_smt_encode(script, rc_smt_simplify(script, term)).bits[0]);
}

/* The binding that names the whole of the command's assertion, plus 1; or 0. */
static uint32_t name_of_assertion(const rc_smt_script *script) {
    if (rc_smt_kind_at(script, 2) != RC_SMT_OPEN || !rc_smt_is(script, 3, "!"))
        return 0;
    for (uint32_t at = rc_smt_next(script, 4); at < rc_smt_end(script, 2); at = rc_smt_next(script, at))
        if (rc_smt_is(script, at, ":named"))
            return rc_smt_meaning_of(script, at + 1)->binding;
    return 0;
}

typedef struct encoding {
    rc_smt_dialogue *dialogue;
    rc_smt_asserted outcome;
} encoding;

static void encode_assertion(void *context) {
    encoding *job = context;
    rc_smt_script *script = job->dialogue->state.script;
    rc_term term = rc_last(script->assertions).term;
    uint32_t name = job->dialogue->state.switches[RC_SMT_PRODUCE_CORES] ? name_of_assertion(script) : 0;
    if (name != 0)
        job->outcome = (rc_smt_asserted){rc_smt_literal_of(job->dialogue, term), .name = name - 1};
    else
        rc_smt_require_and_substitute(script, term);
    rc_smt_declare_constants(script);
}

/* An assertion that is too large to encode is kept all the same: dropped, it would make `sat` a lie. */
static rc_smt_asserted take_assertion(rc_smt_dialogue *dialogue) {
    rc_smt_script *script = dialogue->state.script;
    rc_source *source = &dialogue->source, before = *source;
    rc_smt_mark mark = rc_smt_position(script);
    encoding job = {.dialogue = dialogue};
    rc_error error;
    if (rc_protect(encode_assertion, &job, &error) == RECOUNT_OK)
        return job.outcome;
    if (error.status != RECOUNT_ERROR_LIMIT)
        rc_fail_again(&error);
    rc_smt_restore(script, &mark);
    source->variables = before.variables;
    source->clauses.size = before.clauses.size;
    source->names.size = before.names.size;
    source->constants.size = before.constants.size;
    rc_ranges_remove(dialogue->scratch, &source->helpers, (uint64_t)before.variables + 1, UINT64_MAX);
    rc_warn(dialogue->session,
            rc_format(dialogue->scratch,
                      "%s, so this assertion is only checked against solutions of the others",
                      error.message));
    return (rc_smt_asserted){.oversized = true};
}

void rc_smt_catch_up(rc_smt_dialogue *dialogue) {
    rc_smt_state *state = &dialogue->state;
    rc_smt_script *script = state->script;
    state->asserted.size = RC_MIN(state->asserted.size, script->assertions.size);
    state->assertion_text.size = state->asserted.size > 0 ? rc_last(state->asserted).text_end : 0;
    rc_smt_declare_constants(script);
    if (state->asserted.size == script->assertions.size) {
        rc_smt_commit(dialogue);
        return;
    }
    rc_reserve(state->pool, state->asserted, script->assertions.size);
    if (state->switches[RC_SMT_PRODUCE_ASSERTIONS]) {
        rc_append(state->pool, state->assertion_text, "\n  ", 3);
        rc_smt_spell(script, state->pool, &state->assertion_text, 2, SIZE_MAX);
    }
    rc_smt_asserted outcome = take_assertion(dialogue);
    outcome.text_end = state->assertion_text.size;
    rc_smt_commit(dialogue);
    rc_push(state->pool, state->asserted, outcome);
}

void rc_smt_assume(rc_smt_dialogue *dialogue, int32_t literal) {
    if (recount_query_assume(dialogue->query, &literal, 1) != RECOUNT_OK)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
}

bool rc_smt_assume_assertions(rc_smt_dialogue *dialogue) {
    bool whole = true;
    for (size_t i = 0; i < dialogue->state.asserted.size; i++) {
        const rc_smt_asserted *assertion = &dialogue->state.asserted.items[i];
        if (assertion->literal != 0)
            rc_smt_assume(dialogue, assertion->literal);
        whole = whole && !assertion->oversized;
    }
    return whole;
}

/* NULL if the formula says all that the script does. */
static const char *missing_part(const rc_smt_state *state) {
    for (size_t i = 0; i < state->asserted.size; i++)
        if (state->asserted.items[i].literal != 0 || state->asserted.items[i].oversized)
            return "an assertion that is named for cores or past the limit of gates";
    if (state->script->projected.size > 0)
        return "declare-projvar";
    return state->script->weights.size > 0 ? "declare-weight" : NULL;
}

void rc_require_whole_script(const recount_session *session) {
    const rc_smt_dialogue *dialogue = session->smt;
    bool between_commands = dialogue && dialogue->state.script && !dialogue->scratch;
    if (!between_commands || dialogue->revision != rc_formula_revision(session->formula))
        return;
    const char *missing = missing_part(&dialogue->state);
    if (missing)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "the script has %s, which only recount_smt takes into account",
                missing);
}

void rc_smt_get_assertions(rc_smt_dialogue *dialogue) {
    const rc_smt_state *state = &dialogue->state;
    if (!state->switches[RC_SMT_PRODUCE_ASSERTIONS])
        rc_fail(RECOUNT_ERROR_OPTION, "assertions are kept only after (set-option :produce-assertions true)");
    size_t size = state->asserted.size > 0 ? rc_last(state->asserted).text_end : 0;
    rc_smt_say(dialogue, "(");
    rc_append(dialogue->scratch, dialogue->reply, state->assertion_text.items, size);
    rc_smt_say(dialogue, size > 0 ? "\n)" : ")");
}
