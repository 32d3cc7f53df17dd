/* What the library and a session say about themselves. */
#include "base/limits.h"
#include "session/query/factor.h"
#include "session/query/phases.h"
#include "session/session.h"
#include "session/value.h"

const char *recount_version(void) { return RECOUNT_VERSION; }

const char *recount_status_word(recount_status status) {
    static const char *const words[] = {"ok",   "syntax", "option", "variable",      "scope",       "absent",
                                        "file", "format", "limit",  "unsatisfiable", "unsupported", "memory"};
    return (size_t)status < RC_COUNT_OF(words) ? words[status] : "unknown";
}

static void put_limit(recount_value *limits, const char *name, double limit) {
    if (limit < 1)
        rc_put_real(limits, name, limit);
    else
        rc_put_integer(limits, name, (int64_t)limit);
}

static void describe(void *context) {
    recount_value **result = context;
    *result = rc_result_new();
    rc_put_word(*result, "version", recount_version());
    recount_value *limits = rc_put_record(*result, "limits");
#define PUT_LIMIT(name, limit) put_limit(limits, name, (double)(limit));
    RC_LIMITS(PUT_LIMIT)
#undef PUT_LIMIT
    rc_options_put_table(*result);
}

recount_status recount_describe(recount_value **result) {
    if (!result)
        return RECOUNT_ERROR_SYNTAX;
    rc_error error;
    *result = NULL;
    if (rc_protect(describe, result, &error) != RECOUNT_OK) {
        recount_value_free(*result);
        *result = NULL;
    }
    return error.status;
}

uint64_t recount_size(const recount_session *session, recount_size_kind kind) {
    if (!session)
        return 0;
    const rc_formula *formula = session->formula;
    switch (kind) {
    case RECOUNT_REVISION:
        return rc_formula_revision(formula);
    case RECOUNT_VARIABLES:
        return (uint64_t)rc_formula_variables(formula);
    case RECOUNT_CLAUSES:
        return rc_formula_count(formula, RC_CLAUSE) + rc_formula_count(formula, RC_TERM);
    case RECOUNT_XORS:
        return rc_formula_count(formula, RC_XOR);
    case RECOUNT_PROJECTED:
        return rc_ranges_count(rc_formula_projection(formula));
    case RECOUNT_SCOPES:
        return rc_formula_scopes(formula);
    case RECOUNT_WEIGHTS:
        return rc_formula_weights(formula);
    }
    return 0;
}

int32_t recount_find(const recount_session *session, const char *name, uint32_t *width) {
    rc_constant found = {0};
    if (session && name) {
        const rc_constant *constant = rc_formula_find_constant(session->formula, name);
        found = constant ? *constant
                         : (rc_constant){.first = rc_formula_find(session->formula, name), .width = 1};
    }
    if (width)
        *width = found.first != 0 ? found.width : 0;
    return found.first;
}

const char *recount_name_of(const recount_session *session, int32_t variable) {
    return session && variable > 0 ? rc_formula_name(session->formula, variable) : NULL;
}

static void get(recount_session *session, void *arguments) {
    (void)arguments;
    rc_options_put_values(session->result, &session->preferences.options, session->machine);
}

recount_status recount_get(recount_session *session, recount_value **result) {
    return rc_call_for_result(session, get, NULL, result);
}

static size_t bytes_in(const rc_pool *pool) { return pool ? rc_pool_bytes(pool) : 0; }

static void stats(recount_session *session, void *arguments) {
    static const char *const sizes[] = {"revision",  "variables", "clauses", "xors",
                                        "projected", "scopes",    "weights"};
    (void)arguments;
    recount_value *result = session->result;
    const rc_formula *formula = session->formula;
    for (size_t kind = 0; kind < RC_COUNT_OF(sizes); kind++)
        rc_put_size(result, sizes[kind], recount_size(session, (recount_size_kind)kind));
    rc_put_size(result, "literals", rc_formula_literals(formula));
    rc_put_word(result, "form", rc_formula_is_dnf(formula) ? "dnf" : "cnf");
    rc_put_word(result, "projection", rc_formula_has_projection(formula) ? "set" : "all");
    rc_put_boolean(result, "weighted", rc_formula_is_weighted(formula) || rc_factor_is_fraction(formula));
    rc_put_boolean(result, "signed", rc_formula_negative_literal(formula) != 0);
    rc_put_text(result, "factor", rc_factor_text(rc_scratch(session), formula));
    rc_put_word(result, "type", rc_task_word(rc_formula_task(formula)));
    rc_put_size(result, "queries", session->totals.queries);
    rc_put_size(result, "sat_calls", session->totals.statistics.sat_calls);
    rc_put_size(result, "reused", session->totals.statistics.reused);
    rc_put_size(result, "conflicts", session->totals.conflicts);
    rc_put_real(result, "seconds", session->totals.seconds);
    rc_put_size(result, "formula_bytes", bytes_in(session->formula_pool));
    rc_put_size(result, "cache_bytes", bytes_in(session->portfolio_pool));
    rc_put_phases(result, &session->totals.statistics);
}

recount_status recount_stats(recount_session *session, recount_value **result) {
    return rc_call_for_result(session, stats, NULL, result);
}
