/* check-sat, and the commands that look at its answer. */
#include "base/random.h"
#include "session/smt/dialogue.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { GUESSES = 32 };

typedef struct assumption {
    uint32_t token;
    rc_term term;
    int32_t literal;
} assumption;

typedef RC_VECTOR(assumption) assumptions;

static recount_status solve(recount_session *session, recount_query *query, uint64_t size,
                            recount_value **result) {
    (void)size;
    return recount_solve(session, query, result);
}

/* ---- Assertions without clauses */

static bool holds(rc_smt_state *state, rc_term term) {
    return rc_smt_evaluate(state->script, &state->model, term) == rc_term_number(&state->script->terms, 1, 1);
}

static bool is_solution(rc_smt_state *state, const assumptions *given) {
    rc_smt_script *script = state->script;
    rc_terms_mark mark = rc_terms_position(&script->terms);
    rc_smt_start_evaluation(script, &state->model);
    bool fits = true;
    for (size_t i = 0; fits && i < script->assertions.size; i++)
        fits = holds(state, script->assertions.items[i].term);
    for (size_t i = 0; fits && i < given->size; i++)
        fits = holds(state, given->items[i].term);
    rc_terms_restore(&script->terms, &mark);
    return fits;
}

/* Tries the solution of the other assertions, and then the same with random values for some constants. An
 * array that stands for a term is right only under the solver's values. */
static bool guess_solution(rc_smt_dialogue *dialogue, const assumptions *given) {
    rc_smt_state *state = &dialogue->state;
    const rc_smt_script *script = state->script;
    rc_chars *values = &state->model.values;
    const char *found = rc_duplicate(dialogue->scratch, values->items, values->size, 1);
    rc_random random = rc_random_new(dialogue->session->preferences.options.seed);
    for (int guess = 0; !is_solution(state, given); guess++) {
        if (guess == GUESSES || script->encoding.progress.newest_definition != 0)
            return false;
        memcpy(values->items, found, values->size);
        for (size_t i = 0; i < script->bindings.size; i++) {
            const rc_smt_binding *binding = &script->bindings.items[i];
            if (binding->role != RC_SMT_CONSTANT || binding->value.sort.index_width > 0 ||
                (guess > 0 && rc_random_below(&random, 2) == 0))
                continue;
            rc_word word = rc_smt_word_of(script, binding->value.term);
            for (uint32_t bit = 0; bit < word.width; bit++)
                values->items[word.bits[bit]] = (char)rc_random_below(&random, 2);
        }
    }
    return true;
}

/* ---- Checking */

static int compare_literals(const void *a, const void *b) {
    return *(const int32_t *)a - *(const int32_t *)b;
}

static bool has_failed(const rc_i32s *sorted, int32_t literal) {
    return bsearch(&literal, sorted->items, sorted->size, sizeof literal, compare_literals);
}

static void keep_cores(rc_smt_dialogue *dialogue, const assumptions *given, const recount_value *literals) {
    rc_smt_state *state = &dialogue->state;
    rc_smt_script *script = state->script;
    rc_i32s failed = {0};
    rc_reserve(dialogue->scratch, failed, 1);
    rc_append(dialogue->scratch, failed, recount_value_literals(literals), recount_value_size(literals));
    qsort(failed.items, failed.size, sizeof *failed.items, compare_literals);
    rc_chars text = {0};
    for (size_t i = 0; i < given->size; i++) {
        if (has_failed(&failed, given->items[i].literal)) {
            rc_append(dialogue->scratch, text, " ", text.size > 0);
            rc_smt_spell(script, dialogue->scratch, &text, given->items[i].token, SIZE_MAX);
        }
    }
    rc_assign(state->pool, state->failed_assumptions, text.items, text.size);
    for (size_t i = 0; i < state->asserted.size; i++) {
        if (has_failed(&failed, state->asserted.items[i].literal)) {
            rc_append(dialogue->scratch, text, " ", text.size > 0);
            rc_smt_write_name(script, &text, &script->bindings.items[state->asserted.items[i].name]);
        }
    }
    rc_assign(state->pool, state->core, text.items, text.size);
}

static rc_smt_answer give_up(rc_smt_state *state, const char *reason) {
    snprintf(state->reason, sizeof state->reason, "%s", strcmp(reason, "memory") == 0 ? "memout" : reason);
    return RC_SMT_UNKNOWN;
}

static rc_smt_answer decide(rc_smt_dialogue *dialogue, const assumptions *given, int32_t lasting) {
    rc_smt_state *state = &dialogue->state;
    bool whole = rc_smt_assume_assertions(dialogue);
    const recount_value *result = rc_smt_ask(dialogue, solve, 0);
    state->answer = RC_SMT_UNCHECKED;
    if (!rc_smt_flag(result, "complete"))
        return give_up(state, recount_value_text(recount_value_field(result, "reason")));
    if (!rc_smt_flag(result, "satisfiable")) {
        keep_cores(dialogue, given, recount_value_field(result, "failed"));
        return RC_SMT_UNSAT;
    }
    const char *reason = NULL;
    const recount_value *model = whole && state->switches[RC_SMT_RANDOM_MODELS]
                                     ? rc_smt_draw_model(dialogue, &reason)
                                     : recount_value_field(result, "model");
    if (reason)
        return give_up(state, reason);
    rc_smt_take_model(state->script, &state->model, recount_value_literals(model), recount_value_size(model),
                      lasting);
    return whole || guess_solution(dialogue, given) ? RC_SMT_SAT : give_up(state, "incomplete");
}

/* The gates of a name that is assumed stay, and with them what the solver learns about them. Those of other
 * terms would pile up. */
static bool is_literal(const rc_smt_script *script, uint32_t at) {
    return rc_smt_end(script, at) == at ||
           (rc_smt_end(script, at) == at + 3 && rc_smt_is(script, at + 1, "not"));
}

/* An element of an array that stayed would be counted from then on. */
static bool declares_something(const rc_smt_script *script, const rc_smt_mark *mark) {
    const rc_smt_encoding *encoding = &script->encoding;
    return encoding->elements.size > mark->elements || encoding->symbolic_reads.size > mark->symbolic_reads ||
           encoding->equations.size > mark->equations;
}

void rc_smt_check_sat(rc_smt_dialogue *dialogue) {
    static const char *const words[] = {
        [RC_SMT_SAT] = "sat", [RC_SMT_UNSAT] = "unsat", [RC_SMT_UNKNOWN] = "unknown"};
    rc_smt_script *script = dialogue->state.script;
    if (dialogue->state.switches[RC_SMT_RANDOM_MODELS]) {
        rc_smt_encode_weights(script);
        rc_smt_commit(dialogue);
    }
    int32_t lasting = dialogue->source.variables;
    assumptions given = {0};
    uint32_t at, end;
    for (rc_smt_find_assumptions(script, 0, &at, &end); at < end; at = rc_smt_next(script, at)) {
        rc_term term = rc_smt_read_formula(script, at);
        rc_push(dialogue->scratch, given, (assumption){at, term, rc_smt_literal_of(dialogue, term)});
        rc_smt_assume(dialogue, rc_last(given).literal);
        dialogue->trial = dialogue->trial || !is_literal(script, at);
    }
    rc_smt_declare_constants(script);
    dialogue->trial = dialogue->trial || declares_something(script, &dialogue->mark);
    rc_smt_commit(dialogue);
    dialogue->state.answer = decide(dialogue, &given, lasting);
    rc_smt_say(dialogue, words[dialogue->state.answer]);
}

/* ---- After `unsat` */

static void require_answer(const rc_smt_dialogue *dialogue, rc_smt_answer answer) {
    if (dialogue->state.answer != answer)
        rc_fail(RECOUNT_ERROR_ABSENT, "this needs a check-sat that said %s, and no assert, push or pop since",
                answer == RC_SMT_SAT ? "sat" : "unsat");
}

static void say_core(rc_smt_dialogue *dialogue, const rc_chars *core) {
    require_answer(dialogue, RC_SMT_UNSAT);
    rc_smt_say(dialogue, "(");
    rc_append(dialogue->scratch, dialogue->reply, core->items, core->size);
    rc_smt_say(dialogue, ")");
}

void rc_smt_get_unsat_assumptions(rc_smt_dialogue *dialogue) {
    say_core(dialogue, &dialogue->state.failed_assumptions);
}

void rc_smt_get_unsat_core(rc_smt_dialogue *dialogue) {
    if (!dialogue->state.switches[RC_SMT_PRODUCE_CORES])
        rc_fail(RECOUNT_ERROR_OPTION, "cores are kept only after (set-option :produce-unsat-cores true)");
    say_core(dialogue, &dialogue->state.core);
}

/* ---- After `sat` */

static void start_evaluation(rc_smt_dialogue *dialogue) {
    require_answer(dialogue, RC_SMT_SAT);
    dialogue->trial = true;
    rc_smt_start_evaluation(dialogue->state.script, &dialogue->state.model);
}

static void say_value_of(rc_smt_dialogue *dialogue, rc_smt_typed value) {
    value.term = rc_smt_evaluate(dialogue->state.script, &dialogue->state.model, value.term);
    rc_smt_say(dialogue, " ");
    rc_smt_write_value(dialogue->state.script, &dialogue->reply, value);
    rc_smt_say(dialogue, ")");
}

/* All terms are read first, since reading may start a pass of its own. */
void rc_smt_get_value(rc_smt_dialogue *dialogue) {
    rc_smt_script *script = dialogue->state.script;
    uint32_t count = rc_smt_length(script, 2);
    if (rc_smt_length(script, 0) != 2 || count == 0)
        rc_smt_refuse(script, RECOUNT_ERROR_SYNTAX, 0, "is not of the form (get-value (TERM...))");
    rc_smt_typed *values = rc_new(dialogue->scratch, rc_smt_typed, count);
    for (uint32_t i = 0, at = 3; i < count; i++, at = rc_smt_next(script, at))
        values[i] = rc_smt_read_term(script, at);
    start_evaluation(dialogue);
    for (uint32_t i = 0, at = 3; i < count; i++, at = rc_smt_next(script, at)) {
        rc_smt_say(dialogue, i == 0 ? "((" : " (");
        rc_smt_repeat(dialogue, at);
        say_value_of(dialogue, values[i]);
    }
    rc_smt_say(dialogue, ")");
}

void rc_smt_get_model(rc_smt_dialogue *dialogue) {
    rc_smt_script *script = dialogue->state.script;
    start_evaluation(dialogue);
    rc_smt_say(dialogue, "(");
    for (size_t i = 0; i < script->bindings.size; i++) {
        const rc_smt_binding *binding = &script->bindings.items[i];
        if (binding->role != RC_SMT_CONSTANT)
            continue;
        rc_smt_say(dialogue, "\n  (define-fun ");
        rc_smt_write_name(script, &dialogue->reply, binding);
        rc_smt_say(dialogue, " () ");
        rc_smt_say(dialogue, rc_smt_sort_text(script, binding->value.sort));
        say_value_of(dialogue, binding->value);
    }
    rc_smt_say(dialogue, "\n)");
}

void rc_smt_get_assignment(rc_smt_dialogue *dialogue) {
    rc_smt_script *script = dialogue->state.script;
    start_evaluation(dialogue);
    rc_smt_say(dialogue, "(");
    for (size_t i = 0; i < script->bindings.size; i++) {
        const rc_smt_binding *binding = &script->bindings.items[i];
        if (binding->role != RC_SMT_NAMED || !binding->value.sort.boolean ||
            binding->value.sort.index_width > 0)
            continue;
        rc_smt_say(dialogue, dialogue->reply.size > 1 ? " (" : "(");
        rc_smt_write_name(script, &dialogue->reply, binding);
        say_value_of(dialogue, binding->value);
    }
    rc_smt_say(dialogue, ")");
}
