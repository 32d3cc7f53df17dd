/* A conversation in SMT-LIB, in two pieces. Every reply is text, and after each `sat` the model satisfies the
 * assertions as terms, which pits the encoding against the evaluation. */
#include "fuzz/fuzz.h"
#include "proto/smt/conversation.h"
#include "session/smt/dialogue.h"

static void check_model(void *context) {
    rc_smt_state *state = context;
    rc_smt_script *script = state->script;
    rc_smt_start_evaluation(script, &state->model);
    for (size_t i = 0; i < script->assertions.size; i++)
        PROMISE(rc_smt_evaluate(script, &state->model, script->assertions.items[i].term) ==
                rc_term_number(&script->terms, 1, 1));
}

static bool say(void *context, const char *text, size_t size) {
    PROMISE(rc_utf8_is_valid(text, size));
    recount_session *session = context;
    if (size == strlen("sat") && memcmp(text, "sat", size) == 0 && session->smt->state.answer == RC_SMT_SAT) {
        rc_smt_script *script = session->smt->state.script;
        rc_terms_mark mark = rc_terms_position(&script->terms);
        rc_error error;
        script->reading->scratch = rc_pool_new(session->pool);
        rc_protect(check_model, &session->smt->state, &error);
        rc_pool_free(script->reading->scratch);
        rc_terms_restore(&script->terms, &mark);
    }
    return true;
}

static void warn(void *context, uint64_t line, const char *warning) {
    (void)context;
    PROMISE(line > 0 && is_text(warning));
}

static void watch(void *context, recount_query *query) {
    (void)context;
    if (query) {
        recount_query_set(query, "budget", "200");
        recount_query_set(query, "timeout", "0.05");
    }
}

static void close_session(void *slot) { recount_close(*(recount_session **)slot); }

static void converse(void *context) {
    const fuzz_input *input = context;
    recount_session **session = rc_allocate_owner(input->pool, sizeof *session, close_session);
    PROMISE(*session = recount_open());
    rc_smt_conversation *conversation =
        rc_smt_conversation_new(input->pool, *session, (rc_smt_host){*session, say, warn, watch});
    size_t half = input->size / 2;
    if (half > 0 && rc_smt_converse(conversation, input->bytes, half) &&
        rc_smt_converse(conversation, input->bytes + half, input->size - half))
        rc_smt_converse(conversation, NULL, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) { return fuzz_run(converse, data, size); }
