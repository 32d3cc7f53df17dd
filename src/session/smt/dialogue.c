/* recount_smt: runs one command, and takes it back if it fails. */
#include "session/smt/dialogue.h"

#include "base/text.h"
#include "session/query/request.h"
#include "session/value.h"

#include <inttypes.h>
#include <string.h>

#define OUT_OF_STEP UINT64_MAX

static void clear_source(rc_smt_dialogue *dialogue) {
    dialogue->source = (rc_source){.variables = rc_formula_variables(dialogue->session->formula)};
}

void rc_smt_commit(rc_smt_dialogue *dialogue) {
    rc_formula *formula = dialogue->session->formula;
    const rc_source *source = &dialogue->source;
    bool extends = source->variables > rc_formula_variables(formula) || source->clauses.size > 0 ||
                   source->weights.size > 0;
    if ((extends || source->has_projection) && dialogue->trial && !dialogue->trial_scope) {
        rc_formula_push(formula);
        dialogue->trial_scope = true;
    }
    if (extends)
        rc_formula_extend(formula, source);
    if (source->has_projection)
        rc_formula_project(formula, &source->projection);
    clear_source(dialogue);
    if (!dialogue->trial)
        dialogue->mark = rc_smt_position(dialogue->state.script);
}

void rc_smt_check_call(const rc_smt_dialogue *dialogue, recount_status status) {
    if (status != RECOUNT_OK)
        rc_fail(status, "%s", recount_message(dialogue->session));
}

static void release_result(void *block) { recount_value_free(*(recount_value **)block); }

const recount_value *rc_smt_ask(rc_smt_dialogue *dialogue, rc_smt_call *call, uint64_t size) {
    recount_session *session = dialogue->session;
    recount_value **result = rc_allocate_owner(dialogue->scratch, sizeof *result, release_result);
    recount_value *own = session->result;
    session->result = NULL;
    recount_status status = call(session, dialogue->query, size, result);
    session->result = own;
    rc_smt_check_call(dialogue, status);
    return *result;
}

/* ---- Commands */

/* The public call also ends what recount_undo can take back, which would not fit the script's formula. */
static void empty_formula(const rc_smt_dialogue *dialogue) {
    rc_smt_check_call(dialogue, recount_reset(dialogue->session));
}

static void reset(rc_smt_dialogue *dialogue) {
    rc_smt_require_parts(dialogue->state.script, 0, 0, "(reset)");
    if (dialogue->state.switches[RC_SMT_PRINT_SUCCESS])
        rc_smt_say(dialogue, "success");
    empty_formula(dialogue);
    dialogue->session->preferences = dialogue->first_preferences;
    dialogue->revision = 0;
    rc_pool_free(dialogue->state.pool);
    dialogue->state = (rc_smt_state){0};
}

static void echo(rc_smt_dialogue *dialogue) {
    rc_smt_require_parts(dialogue->state.script, 0, 1, "(echo STRING)");
    rc_smt_repeat(dialogue, 2);
}

static void leave(rc_smt_dialogue *dialogue) { dialogue->leaving = true; }

static void decline(rc_smt_dialogue *dialogue) { rc_smt_say(dialogue, "unsupported"); }

static void follow_scopes(rc_smt_dialogue *dialogue) {
    rc_formula *formula = dialogue->session->formula;
    const rc_smt_script *script = dialogue->state.script;
    if (rc_smt_is(script, 1, "reset-assertions"))
        empty_formula(dialogue);
    if (rc_formula_scopes(formula) > script->depth)
        rc_formula_pop(formula, rc_formula_scopes(formula) - script->depth);
    while (rc_formula_scopes(formula) < script->depth)
        rc_formula_push(formula);
    clear_source(dialogue);
}

static bool moves_scopes(const rc_smt_script *script) {
    return script->tokens.size > 1 && (rc_smt_is(script, 1, "push") || rc_smt_is(script, 1, "pop") ||
                                       rc_smt_is(script, 1, "reset-assertions"));
}

static void dispatch(rc_smt_dialogue *dialogue) {
    static const struct {
        const char *name;
        rc_smt_command *run;
    } commands[] = {
        {"check-sat", rc_smt_check_sat},
        {"check-sat-assuming", rc_smt_check_sat},
        {"check-sat-using", rc_smt_check_sat},
        {"get-value", rc_smt_get_value},
        {"get-model", rc_smt_get_model},
        {"get-assignment", rc_smt_get_assignment},
        {"get-assertions", rc_smt_get_assertions},
        {"get-unsat-assumptions", rc_smt_get_unsat_assumptions},
        {"get-unsat-core", rc_smt_get_unsat_core},
        {"get-count", rc_smt_get_count},
        {"get-probability", rc_smt_get_probability},
        {"get-samples", rc_smt_get_samples},
        {"set-option", rc_smt_set_option},
        {"get-option", rc_smt_get_option},
        {"get-info", rc_smt_get_info},
        {"get-proof", decline},
        {"echo", echo},
        {"reset", reset},
        {"exit", leave},
    };
    rc_smt_script *script = dialogue->state.script;
    if (rc_smt_obey(script, 0)) {
        if (moves_scopes(script) || rc_smt_is(script, 1, "assert"))
            dialogue->state.answer = RC_SMT_UNCHECKED;
        follow_scopes(dialogue);
        rc_smt_catch_up(dialogue);
        return;
    }
    for (size_t i = 0; i < RC_COUNT_OF(commands); i++) {
        if (rc_smt_is(script, 1, commands[i].name)) {
            commands[i].run(dialogue);
            return;
        }
    }
    rc_smt_refuse_command(script, 0);
}

/* ---- One call */

typedef struct request {
    recount_query *query;
    const char *text;
    size_t size;
    uint64_t line;
    rc_smt_dialogue *dialogue;
    bool started; /* the script's mark is of this command, and the formula was in step */
} request;

static void start_script(rc_smt_dialogue *dialogue) {
    rc_pool_free(dialogue->state.pool);
    dialogue->state = (rc_smt_state){0};
    dialogue->reading.scratch = dialogue->state.pool = rc_pool_new(dialogue->session->pool);
    dialogue->state.script = rc_smt_script_new(&dialogue->reading);
}

static rc_smt_script *read_command(const request *given) {
    rc_smt_dialogue *dialogue = given->dialogue;
    dialogue->reading = (rc_reading){.pool = dialogue->scratch, .source = &dialogue->source};
    if (!dialogue->state.script)
        start_script(dialogue);
    rc_smt_script *script = dialogue->state.script;
    script->formula = dialogue->session->formula;
    script->encoding.gates.scratch = dialogue->reading.scratch = dialogue->scratch;
    script->tokens.size = 0;
    script->fault = (rc_slice){0};
    rc_chars text = {0};
    rc_append(dialogue->scratch, text, given->text, given->size);
    if (given->size > 0 && memchr(given->text, '\0', given->size))
        rc_fail(RECOUNT_ERROR_SYNTAX, "the command holds a NUL byte");
    rc_text_mend(dialogue->scratch, &text);
    dialogue->reading.text = text.items;
    dialogue->reading.size = text.size;
    rc_smt_read_tokens(script, text.items);
    return script;
}

static bool is_in_step(const rc_smt_dialogue *dialogue) {
    const rc_formula *formula = dialogue->session->formula;
    if (dialogue->revision != 0)
        return dialogue->revision == rc_formula_revision(formula);
    return rc_formula_variables(formula) == 0 && rc_formula_scopes(formula) == 0 &&
           rc_formula_constraints(formula)->size == 0 && !rc_formula_has_projection(formula) &&
           !rc_formula_is_dnf(formula);
}

static void run_command(void *context) {
    request *given = context;
    rc_smt_dialogue *dialogue = given->dialogue;
    rc_smt_script *script = read_command(given);
    if (script->tokens.size == 0)
        return;
    rc_smt_check_command(script, 0);
    if (rc_smt_next(script, 0) < script->tokens.size)
        rc_smt_refuse(script, RECOUNT_ERROR_SYNTAX, rc_smt_next(script, 0),
                      "is a second command; give one at a time");
    if (!rc_smt_is(script, 1, "reset") && !rc_smt_is(script, 1, "exit") && !is_in_step(dialogue))
        rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                "the formula is not what the SMT-LIB commands so far have made it, "
                "because of other edits or a lack of memory; begin again with (reset)");
    given->started = is_in_step(dialogue) && !rc_smt_is(script, 1, "reset");
    dialogue->mark = rc_smt_position(script);
    if (given->started && dialogue->revision == 0 && dialogue->session->history)
        empty_formula(dialogue);
    clear_source(dialogue);
    dispatch(dialogue);
    if (dialogue->reply.size == 0 && dialogue->state.switches[RC_SMT_PRINT_SUCCESS])
        rc_smt_say(dialogue, "success");
}

static void close_trial(void *formula) { rc_formula_pop(formula, 1); }

/* A change of scopes cannot be taken back halfway, so after one that failed only `reset` is accepted. */
static void settle(rc_smt_dialogue *dialogue, recount_status status) {
    rc_formula *formula = dialogue->session->formula;
    rc_smt_script *script = dialogue->state.script;
    rc_error error;
    rc_formula_rollback(formula, 0);
    bool lost = status == RECOUNT_ERROR_MEMORY && moves_scopes(script);
    if (!lost && (dialogue->trial || status != RECOUNT_OK))
        rc_smt_restore(script, &dialogue->mark);
    if (dialogue->trial_scope && rc_protect(close_trial, formula, &error) != RECOUNT_OK)
        lost = true;
    dialogue->revision = lost ? OUT_OF_STEP : rc_formula_revision(formula);
}

static uint64_t line_of_fault(const request *given) {
    const rc_smt_dialogue *dialogue = given->dialogue;
    const char *fault = dialogue->state.script ? dialogue->state.script->fault.start : NULL;
    uint64_t line = given->line;
    for (size_t i = 0; fault && i < dialogue->reading.size && dialogue->reading.text + i != fault; i++)
        line += dialogue->reading.text[i] == '\n';
    return line;
}

static void run_with_query(rc_smt_dialogue *dialogue, request *given) {
    recount_query *query = dialogue->query;
    size_t assumptions = query->assumptions.size, options = query->options.size;
    rc_listener listener = query->model;
    query->model = (rc_listener){0};
    rc_error error;
    recount_status status = rc_protect(run_command, given, &error);
    query->assumptions.size = assumptions;
    query->options.size = options;
    query->model = listener;
    if (given->started)
        settle(dialogue, status);
    if (status == RECOUNT_OK)
        return;
    status = status == RECOUNT_ERROR_FORMAT ? RECOUNT_ERROR_SYNTAX : status;
    if (given->line == 0)
        rc_fail(status, "%s", error.message);
    rc_fail(status, "line %" PRIu64 ": %s", line_of_fault(given), error.message);
}

static void release_query(void *block) { recount_query_free(*(recount_query **)block); }

static recount_query *new_query(rc_pool *pool) {
    recount_query **query = rc_allocate_owner(pool, sizeof *query, release_query);
    *query = recount_query_new();
    if (!*query)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    return *query;
}

static rc_smt_dialogue *dialogue_of(recount_session *session) {
    if (!session->smt) {
        session->smt = rc_new(session->pool, rc_smt_dialogue, 1);
        session->smt->session = session;
        session->smt->first_preferences = session->preferences;
    }
    return session->smt;
}

static void answer(recount_session *session, void *arguments) {
    request *given = arguments;
    if (given->size > 0)
        rc_refuse_null(given->text, "the command");
    rc_refuse_in_group(session, "recount_smt");
    if (session->journal)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                "a journal cannot hold a script's definitions, so it excludes recount_smt");
    rc_smt_dialogue *dialogue = given->dialogue = dialogue_of(session);
    dialogue->reply = (rc_chars){0};
    dialogue->trial = dialogue->trial_scope = dialogue->leaving = false;
    dialogue->scratch = rc_pool_new(session->pool);
    dialogue->query = given->query ? given->query : new_query(dialogue->scratch);
    rc_reserve(dialogue->scratch, dialogue->reply, sizeof "success");
    run_with_query(dialogue, given);
    rc_push(dialogue->scratch, dialogue->reply, '\0');
    rc_put_text(session->result, "reply", dialogue->reply.items);
    rc_put_boolean(session->result, "exit", dialogue->leaving);
}

/* The command's pool is not the session's scratch pool, which each public call within the command frees. */
recount_status recount_smt(recount_session *session, recount_query *query, const char *command, size_t size,
                           uint64_t line, recount_value **result) {
    request given = {query, command, size, .line = line};
    recount_status status = rc_call_for_result(session, answer, &given, result);
    if (given.dialogue) {
        rc_pool_free(given.dialogue->scratch);
        given.dialogue->scratch = NULL;
    }
    return status;
}
