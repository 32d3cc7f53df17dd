#include "session/session.h"

#include "session/value.h"

#include <stdlib.h>
#include <string.h>

typedef struct opening {
    rc_pool *pool;
    recount_session *session;
} opening;

static void open_session(void *context) {
    opening *call = context;
    recount_session *session = rc_new(call->pool, recount_session, 1);
    session->pool = call->pool;
    session->formula_pool = rc_pool_new(call->pool);
    session->formula = rc_formula_new(session->formula_pool);
    session->preferences.options = rc_options_default();
    session->preferences.tuning = rc_default_tuning;
    session->machine = rc_machine_measure();
    call->session = session;
}

recount_session *recount_open(void) {
    opening call = {rc_pool_root(), NULL};
    rc_error error;
    if (call.pool && rc_protect(open_session, &call, &error) != RECOUNT_OK)
        rc_pool_free(call.pool);
    return call.session;
}

void recount_close(recount_session *session) {
    if (session)
        rc_pool_free(session->pool);
}

void rc_drop_caches(recount_session *session) {
    rc_pool_free(session->portfolio_pool);
    session->portfolio_pool = NULL;
    session->portfolio = NULL;
}

/* ---- Calls */

typedef struct call {
    recount_session *session;
    rc_call_body body;
    void *arguments;
} call;

static void enter(void *context) {
    const call *current = context;
    current->body(current->session, current->arguments);
}

static void clear_warnings(recount_session *session) {
    while (session->warnings.size > 0)
        rc_free(rc_pop(session->warnings));
}

recount_status rc_call(recount_session *session, rc_call_body body, void *arguments) {
    if (!session)
        return RECOUNT_ERROR_SYNTAX;
    clear_warnings(session);
    recount_status status = rc_protect(enter, &(call){session, body, arguments}, &session->error);
    if (status != RECOUNT_OK) {
        clear_warnings(session);
        rc_formula_rollback(session->formula, session->grouped);
        if (session->journal && !session->grouped)
            rc_journal_forget(session->journal);
    }
    /* The caches are the memory that can be spared, so that trying again may succeed. */
    if (status == RECOUNT_ERROR_MEMORY)
        rc_drop_caches(session);
    rc_pool_free(session->scratch);
    session->scratch = NULL;
    return status;
}

typedef struct result_call {
    rc_call_body body;
    void *arguments;
    recount_value **result;
} result_call;

static void make_result(recount_session *session, void *arguments) {
    const result_call *current = arguments;
    rc_refuse_null(current->result, "the place for the result");
    session->result = rc_result_new();
    current->body(session, current->arguments);
    *current->result = session->result;
}

recount_status rc_call_for_result(recount_session *session, rc_call_body body, void *arguments,
                                  recount_value **result) {
    if (result)
        *result = NULL;
    if (!session)
        return RECOUNT_ERROR_SYNTAX;
    recount_status status = rc_call(session, make_result, &(result_call){body, arguments, result});
    if (status != RECOUNT_OK)
        recount_value_free(session->result);
    session->result = NULL;
    return status;
}

rc_pool *rc_scratch(recount_session *session) {
    if (!session->scratch)
        session->scratch = rc_pool_new(session->pool);
    return session->scratch;
}

void rc_warn(recount_session *session, const char *warning) {
    rc_push(session->pool, session->warnings, rc_duplicate_text(session->pool, warning, strlen(warning)));
}

const char *recount_message(const recount_session *session) {
    return session ? session->error.message : "there is no session";
}

const char *recount_warning(const recount_session *session, size_t index) {
    return session && index < session->warnings.size ? session->warnings.items[index] : NULL;
}

/* ---- Arguments */

void rc_refuse_null(const void *argument, const char *what) {
    if (!argument)
        rc_fail(RECOUNT_ERROR_SYNTAX, "%s is NULL", what);
}

void rc_refuse_in_group(const recount_session *session, const char *what) {
    if (session->grouped)
        rc_fail(RECOUNT_ERROR_SYNTAX, "%s cannot come between recount_begin and recount_commit", what);
}

static int compare_variables(const void *a, const void *b) {
    return (*(const int32_t *)a > *(const int32_t *)b) - (*(const int32_t *)a < *(const int32_t *)b);
}

rc_ranges rc_variable_set(rc_pool *pool, const int32_t *variables, size_t size) {
    bool sorted = true;
    for (size_t i = 0; i < size; i++) {
        if (variables[i] <= 0)
            rc_fail(RECOUNT_ERROR_SYNTAX, "%d is not a variable: they are 1, 2, ...", variables[i]);
        sorted = sorted && (i == 0 || variables[i - 1] <= variables[i]);
    }
    if (!sorted) {
        int32_t *copy = rc_duplicate(pool, variables, size, sizeof *variables);
        qsort(copy, size, sizeof *copy, compare_variables);
        variables = copy;
    }
    rc_ranges set = {0};
    for (size_t i = 0; i < size; i++) {
        uint64_t variable = (uint64_t)variables[i];
        if (set.size > 0 && rc_last(set).end >= variable)
            rc_last(set).end = variable + 1;
        else
            rc_push(pool, set, (rc_range){variable, variable + 1});
    }
    return set;
}
