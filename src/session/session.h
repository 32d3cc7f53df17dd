/* The inside of a session, and the one way in which public calls enter it. */
#ifndef RC_SESSION_SESSION_H
#define RC_SESSION_SESSION_H

#include "base/error.h"
#include "formula/edit.h"

#include "session/journal/journal.h"
#include "session/options.h"
#include "session/portfolio/portfolio.h"

typedef struct rc_totals {
    uint64_t queries, conflicts;
    rc_statistics statistics;
    double seconds;
} rc_totals;

/* Each part has a pool of its own below `pool`. The caches are made when first needed. */
struct recount_session {
    rc_pool *pool;
    rc_pool *formula_pool, *portfolio_pool;
    rc_formula *formula;
    rc_portfolio *portfolio;
    rc_journal *journal;
    struct rc_smt_dialogue *smt; /* NULL until recount_smt is first called */
    rc_preferences preferences;
    rc_machine machine;
    bool grouped;    /* between recount_begin and recount_commit */
    uint64_t serial; /* samplings and fresh queries so far */
    rc_totals totals;

    /* Each is NULL until it is first needed. */
    struct rc_history *history;     /* what recount_undo goes by */
    struct rc_explainer *explainer; /* what recount_why keeps from one question to the next */
    struct rc_importer *importer;   /* given to recount_on_import */

    /* Of the current or last call. */
    rc_pool *scratch;
    recount_value *result;
    RC_VECTOR(char *) warnings;
    rc_error error;
};

typedef void (*rc_call_body)(recount_session *session, void *arguments);

/* Runs a public call. If it fails, its edits are taken back. */
recount_status rc_call(recount_session *session, rc_call_body body, void *arguments);

/* The same for a call that fills `session->result`, which starts as an empty record. */
recount_status rc_call_for_result(recount_session *session, rc_call_body body, void *arguments,
                                  recount_value **result);

/* A pool that is freed when the call returns. */
rc_pool *rc_scratch(recount_session *session);

void rc_warn(recount_session *session, const char *warning);

/* Fails with `syntax` if a caller passed NULL for `what`. */
void rc_refuse_null(const void *argument, const char *what);

/* Fails with `syntax` between recount_begin and recount_commit. */
void rc_refuse_in_group(const recount_session *session, const char *what);

/* Fails with `file` if writing to `path` would destroy the session's journal. */
void rc_refuse_journal(const recount_session *session, const char *path);

/* The set of a caller's variables, in any order and with repeats. */
rc_ranges rc_variable_set(rc_pool *pool, const int32_t *variables, size_t size);

void rc_drop_caches(recount_session *session);

#endif
